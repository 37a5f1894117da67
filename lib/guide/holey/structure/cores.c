#include "guide/holey/structure/cores.h"

#define DIRECTIONS 24 /* in which the centre of an empty disc is tried */
#define FINEST_STEP 1e-4
#define MOST_MOVES 400

/* The distance from a point to the nearest interface. */
static double clearance(const struct holey *h, double complex point)
{
    double least = INFINITY;
    for (const struct holey_circle *c = h->interface; c < h->interface + h->interfaces; c++)
        least = smaller(fabs(magnitude(point - c->centre) - c->radius), least);
    return least;
}

/* Without rotational symmetry the disc's centre is moved uphill, but no farther than the disc first reached.
 */
static struct holey_circle empty_disc(const struct holey *h)
{
    double complex centre = h->centre;
    double first = clearance(h, centre), radius = first, step = first / 4;
    for (int move = 0; h->turns == 1 && step > FINEST_STEP * radius && move < MOST_MOVES; move++) {
        double complex from = centre;
        for (int i = 0; i < DIRECTIONS; i++) {
            double complex next = from + step * direction(2 * PI * i / DIRECTIONS);
            if (clearance(h, next) > radius) {
                centre = next;
                radius = clearance(h, next);
            }
        }
        step /= centre == from ? 2 : 1;
        if (magnitude(centre - h->centre) > first)
            return (struct holey_circle){h->centre, first, holey_medium_at(h, h->centre), true, 0};
    }
    return (struct holey_circle){centre, radius, holey_medium_at(h, centre), true, 0};
}

static bool is_raised(const struct holey *h, int inclusion)
{
    int circle = h->inclusion[inclusion].last;
    return !has_children(h, inclusion) && creal(holey_density(h, h->interface[circle].medium)) >
                                              creal(holey_density(h, medium_outside(h, inclusion, circle)));
}

void holey_find_cores(struct holey *h)
{
    h->cores = 0;
    for (const struct holey_circle *c = h->circle; c < h->circle + h->circles; c++)
        if (c->is_core)
            h->core[h->cores++] = *c;
    for (int i = 0, marked = h->cores; i < h->inclusions && !marked; i++)
        if (is_raised(h, i)) {
            int place = h->cores++;
            for (; place > 0 && h->core[place - 1].line > inner_circle(h, i)->line; place--)
                h->core[place] = h->core[place - 1];
            h->core[place] = *inner_circle(h, i);
        }
    if (!h->cores && clearance(h, h->centre) > 0)
        h->core[h->cores++] = empty_disc(h);
}
