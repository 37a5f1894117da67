#include "plot/curves.h"

#include <stdlib.h>
#include <string.h>

#define MOST_SLIP 3

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

static int by_step(const void *first, const void *second)
{
    const struct dot *a = first, *b = second;
    int order = ORDER(a->group, b->group);
    order = order ? order : strcmp(a->label, b->label);
    order = order ? order : ORDER(a->sweep, b->sweep);
    return order ? order : ORDER(a->index, b->index);
}

static int by_curve(const void *first, const void *second)
{
    const struct dot *a = first, *b = second;
    return a->curve != b->curve ? ORDER(a->curve, b->curve) : ORDER(a->sweep, b->sweep);
}

static bool same_series(const struct dot *a, const struct dot *b)
{
    return a->group == b->group && !strcmp(a->label, b->label);
}

/* The shift in rank under which the roots of one step lie nearest to those of the step before. */
static long best_slip(const struct dot *before, long before_count, const struct dot *now, long count)
{
    long best = 0;
    double least = INFINITY;
    for (long slip = -MOST_SLIP; slip <= MOST_SLIP; slip++) {
        double sum = 0, pairs = 0;
        for (long i = slip < 0 ? -slip : 0; i < count && i + slip < before_count; i++) {
            sum += sqrt(magnitude(now[i].z - before[i + slip].z)); /* the root discounts one runaway mode */
            pairs++;
        }
        if (pairs > 0 && sum / (pairs * pairs) < least) {
            least = sum / (pairs * pairs);
            best = slip;
        }
    }
    return best;
}

void join_curves(struct dot *dots, size_t count, bool fixed)
{
    size_t curves = 0;
    qsort(dots, count, sizeof *dots, by_step);
    for (struct dot *now = dots, *before = dots, *end; now < dots + count; before = now, now = end) {
        for (end = now + 1; end < dots + count && same_series(end, now) && end->sweep == now->sweep;)
            end++;
        long earlier = same_series(before, now) ? now - before : 0;
        long slip = fixed ? 0 : best_slip(before, earlier, now, end - now);
        for (long i = 0; i < end - now; i++)
            now[i].curve = i + slip >= 0 && i + slip < earlier ? before[i + slip].curve : curves++;
    }
    qsort(dots, count, sizeof *dots, by_curve);
}
