#include "guide/holey/structure/extent.h"

/*
 * A dielectric's modes lie within the span of the branch point, so a few times that is safe. A plasmon's
 * decay rate is only estimated, and is multiplied by as much before it is squared.
 */
#define SAFETY 4.0

#define LEAST_RESONANCE 1.001 /* a lower resonance_between comes from loss alone */
#define HALVINGS 40

double resonance_between(const struct holey *h, int medium, int other)
{
    double complex a = holey_density(h, medium), b = holey_density(h, other);
    return (magnitude(a) + magnitude(b)) / magnitude(a + b);
}

bool is_plasmonic(const struct holey *h, int medium, int other)
{
    return resonance_between(h, medium, other) > LEAST_RESONANCE;
}

static double largest_contrast(const struct holey *h, double most_for_metal)
{
    double contrast = 0;
    for (int i = 1; i < h->media; i++) {
        double own = magnitude(holey_density(h, i) - holey_density(h, 0));
        contrast = larger(creal(holey_density(h, i)) < 0 ? smaller(own, most_for_metal) : own, contrast);
    }
    return h->k * h->k * contrast;
}

/* Fields only graze a metal, so rounding in its ε moves a root no more than that in the background's does. */
double holey_span(const struct holey *h)
{
    return largest_contrast(h, magnitude(holey_density(h, 0)));
}

/* The distance from a circle to the nearest other one. */
static double narrowest_gap(const struct holey *h, const struct holey_circle *own)
{
    double least = INFINITY;
    for (const struct holey_circle *c = h->interface; c < h->interface + h->interfaces; c++) {
        double apart = magnitude(c->centre - own->centre);
        if (c != own)
            least = smaller(larger(apart - c->radius - own->radius, fabs(c->radius - own->radius) - apart),
                            least);
    }
    return larger(least, 0);
}

/*
 * A flat interface binds a plasmon by its contrast, and a curved one by its radius. Two interfaces a distance
 * d apart share one while exp(−decay·d)·resonance exceeds 1.
 */
double holey_reach(const struct holey *h)
{
    double decay = 0;
    for (int i = 0; i < h->inclusions; i++)
        for (int c = h->inclusion[i].first; c <= h->inclusion[i].last; c++) {
            const struct holey_circle *own = &h->interface[c];
            int outside = medium_outside(h, i, c);
            if (!is_plasmonic(h, own->medium, outside))
                continue;
            double resonance = resonance_between(h, own->medium, outside);
            double contrast = magnitude(holey_density(h, own->medium) - holey_density(h, outside));
            decay = larger(h->k * sqrt(contrast * resonance) + (2 + resonance) / own->radius, decay);
            decay = larger(log(resonance) / narrowest_gap(h, own), decay);
        }
    return SAFETY *
           larger(SAFETY * decay * decay, larger(largest_contrast(h, INFINITY), 1 / (h->radius * h->radius)));
}

bool holey_cannot_guide(const struct holey *h)
{
    for (int i = 1; i < h->media; i++)
        if (creal(holey_density(h, i)) > creal(holey_density(h, 0)) || is_plasmonic(h, i, 0))
            return false;
    return true;
}

static double excess_of(const struct holey *h, int medium, double beta2)
{
    return larger(h->k * h->k * creal(holey_density(h, medium)) - beta2, 0);
}

double holey_modes_above(const struct holey *h, double beta2)
{
    double count = 0;
    for (int i = 0; i < h->inclusions; i++)
        for (int c = h->inclusion[i].first; c <= h->inclusion[i].last; c++) {
            const struct holey_circle *own = &h->interface[c];
            count += own->radius * own->radius / 2 *
                     (excess_of(h, own->medium, beta2) - excess_of(h, medium_outside(h, i, c), beta2));
        }
    return count;
}

double complex holey_level(const struct holey *h, double count)
{
    int densest = 0;
    for (int i = 1; i < h->media; i++)
        densest = creal(holey_density(h, i)) > creal(holey_density(h, densest)) ? i : densest;
    double complex top = h->k * h->k * holey_density(h, densest);
    double low = h->k * h->k * creal(holey_density(h, 0)), high = creal(top);
    for (int i = 0; i < HALVINGS && count > 0; i++) {
        double middle = (low + high) / 2;
        *(holey_modes_above(h, middle) > count ? &low : &high) = middle;
    }
    return CMPLX(high, cimag(top));
}
