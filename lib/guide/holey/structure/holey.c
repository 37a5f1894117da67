#include "guide/holey/structure/holey.h"

/* The helical fields nE ± iH cannot tell E from H if n is far from 1, and lose a digit for each power of ten
 * in it. */
#define MOST_PERMITTIVITY 1e6

bool holey_medium_set(struct holey_medium *medium, double complex permittivity, struct complaint *complaint)
{
    medium_set(&medium->medium, false, permittivity);
    medium_set(&medium->medium, true, 1);
    return (magnitude(permittivity) <= MOST_PERMITTIVITY &&
            magnitude(permittivity) >= 1 / MOST_PERMITTIVITY) ||
           complain(complaint, "in a holey fiber |eps| must be from %g to %g", 1 / MOST_PERMITTIVITY,
                    MOST_PERMITTIVITY);
}

static bool is_same(const struct holey_medium *a, const struct holey_medium *b)
{
    return media_are_equal(&a->medium, &b->medium) && a->change[0] == b->change[0] &&
           a->change[1] == b->change[1];
}

int holey_add_medium(struct holey *h, const struct holey_medium *medium)
{
    int index = 0;
    while (index < h->media && !is_same(&h->medium[index], medium))
        index++;
    if (index == h->media)
        h->medium[h->media++] = *medium;
    return index;
}

int holey_medium_at(const struct holey *h, double complex point)
{
    int medium = 0;
    for (const struct holey_circle *c = h->interface; c < h->interface + h->interfaces; c++)
        if (magnitude(point - c->centre) < c->radius)
            medium = c->medium;
    return medium;
}

int holey_parts(const struct holey *h)
{
    int last = 0;
    for (const struct holey_circle *c = h->circle; c < h->circle + h->circles; c++)
        last = c->part > last ? c->part : last;
    return last + 1;
}

int holey_part_at(const struct holey *h, double complex point)
{
    const struct holey_circle *innermost = NULL;
    for (const struct holey_circle *c = h->circle; c < h->circle + h->circles; c++)
        if (norm2(point - c->centre) < c->radius * c->radius &&
            (!innermost || c->radius <= innermost->radius))
            innermost = c;
    return innermost ? innermost->part : 0;
}

enum loss holey_loss(const struct holey *h)
{
    enum loss worst = LOSSLESS;
    for (int i = 0; i < h->media; i++) {
        enum loss own = medium_loss(&h->medium[i].medium);
        worst = own > worst ? own : worst;
    }
    return worst;
}
