#include "guide/holey/relation/series.h"

#include <stdlib.h>

static int remainder_of(int m, int n)
{
    return (m % n + n) % n;
}

/* A central inclusion has only the orders that equal p, modulo N. */
static struct orders orders_of(const struct series *s, int inclusion, int highest)
{
    int turns = s->holey->turns, p = s->class.p;
    if (!s->holey->inclusion[inclusion].central)
        return (struct orders){-highest, 1, 2 * highest + 1, highest};
    if (!turns)
        return (struct orders){p, 1, 1, abs(p)};
    highest = highest > abs(p) ? highest : abs(p);
    int first = -highest + remainder_of(p + highest, turns);
    return (struct orders){first, turns, (highest - first) / turns + 1, highest};
}

void series_init(struct series *s, const struct holey *h, struct symmetry_class class, const int *highest)
{
    s->holey = h;
    s->class = class;
    s->unknowns = s->nudged = 0;
    s->shift = s->nudge = 0;
    for (int i = 0; i < h->inclusions; i++) {
        s->part[i] = (struct series_part){orders_of(s, i, highest[i]), s->unknowns, 0};
        s->unknowns += h->inclusion[i].original == i ? 2 * s->part[i].orders.count : 0;
    }
    for (int i = 0; i < h->inclusions; i++)
        s->part[i].end =
            h->inclusion[i].end < h->inclusions ? s->part[h->inclusion[i].end].start : s->unknowns;
}

double complex image_phase(const struct series *s, int inclusion, int m)
{
    int turn = s->holey->inclusion[inclusion].turn, turns = s->holey->turns;
    return turn ? direction(2 * PI * remainder_of((s->class.p - m) * turn, turns) / turns) : 1;
}

/* A mirror at the angle α takes the wave (m, σ) to e^{2imα} times the wave (−m, −σ) of the mirrored
 * inclusion. */
int mirror_partner(const struct series *s, int inclusion, int index, double complex *ratio)
{
    const struct holey *h = s->holey;
    int image = h->inclusion[inclusion].mirrored, m = order_at(s->part[inclusion].orders, index);
    const struct series_part *part = &s->part[h->inclusion[image].original];
    *ratio = s->class.parity * direction(2 * m * h->mirror_angle) * conj(image_phase(s, image, -m));
    return part->start + 2 * part->orders.count - 1 - index;
}
