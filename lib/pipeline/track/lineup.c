#include "pipeline/track/lineup.h"

#include "base/arith.h"
#include "pipeline/filter/output.h"

#include <stdlib.h>

static int by_place(const void *first, const void *second)
{
    const struct lineup_entry *a = first, *b = second;
    return a->place != b->place ? COMPARE(a->place, b->place) : COMPARE(a->item, b->item);
}

struct lineup lineup_of(const double *place, size_t count)
{
    struct lineup l = {allocate(count, sizeof *l.entry), 0, count};
    for (size_t i = 0; i < count; i++) {
        l.entry[i] = (struct lineup_entry){isfinite(place[i]) ? place[i] : INFINITY, i};
        l.placed += isfinite(place[i]) != 0;
    }
    qsort(l.entry, count, sizeof *l.entry, by_place);
    return l;
}

struct walk walk_from(const struct lineup *l, double place)
{
    size_t low = 0, high = l->placed;
    if (!isfinite(place))
        return (struct walk){l, place, 0, high, 0};
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (l->entry[middle].place < place)
            low = middle + 1;
        else
            high = middle;
    }
    return (struct walk){l, place, low, low, l->placed};
}

bool walk_next(struct walk *w, double reach, size_t *item)
{
    const struct lineup_entry *entry = w->lineup->entry;
    double down = w->low > 0 ? w->from - entry[w->low - 1].place : INFINITY,
           up = w->high < w->lineup->placed ? entry[w->high].place - w->from : INFINITY;
    if (smaller(down, up) < reach + 4 * DBL_EPSILON * fabs(w->from))
        *item = entry[down < up ? --w->low : w->high++].item;
    else if (w->rest < w->lineup->count)
        *item = entry[w->rest++].item;
    else
        return false;
    return true;
}
