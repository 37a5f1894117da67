/*
 * A medium: a permittivity ε and a permeability μ, each of which may vary with the position or the frequency.
 * Only this file and the engine read the two numbers; tests/check-layers holds to that. Everything else asks
 * a question below, which says what it needs of them. `magnetic` picks μ in place of ε.
 */
#pragma once

#include "guide/medium/grading.h"
#include "guide/medium/law.h"

#define MAX_LAYERS 200
#define MAX_MEDIA (MAX_LAYERS + 2) /* with a slab's substrate, and the background */

struct medium {
    double complex eps, mu;
    const struct grading *grading; /* NULL if it is uniform; otherwise `eps` is the value where it begins */
    const struct law *law[2]; /* NULL, or ε or μ as a function of an unknown k, typified by the value above */
};

static inline void medium_set(struct medium *m, bool magnetic, double complex value)
{
    *(magnetic ? &m->mu : &m->eps) = value;
}

/* The component of ε or μ that is normal to an interface: times the normal field, it is continuous there. */
static inline double complex medium_normal(const struct medium *m, bool magnetic)
{
    return magnetic ? m->mu : m->eps;
}

/* |ε| or |μ|, for an estimate. */
static inline double medium_size(const struct medium *m, bool magnetic)
{
    return magnitude(medium_normal(m, magnetic));
}

/* εμ, the square of the index. */
static inline double complex medium_density(const struct medium *m)
{
    return m->eps * m->mu;
}

/*
 * Re ε/|ε|, or the same of μ if that is less: 1 in a clear dielectric, near 0 in a conductor, negative in a
 * metal.
 */
static inline double medium_clarity(const struct medium *m)
{
    return smaller(creal(m->mu) / magnitude(m->mu), m->eps == 0 ? 1 : creal(m->eps) / magnitude(m->eps));
}

static inline bool media_are_equal(const struct medium *a, const struct medium *b)
{
    return !a->grading && !b->grading && a->eps == b->eps && a->mu == b->mu;
}

/* The uniform medium that it is at a radius. */
static inline struct medium medium_at(const struct medium *m, double r)
{
    return (struct medium){.eps = m->grading ? grading_at(m->grading, r) : m->eps, .mu = m->mu};
}

/* The largest Re εμ anywhere in it, and the largest distance of εμ from a given value. */
double medium_densest(const struct medium *m);
double medium_contrast(const struct medium *m, double complex density);

enum loss { LOSSLESS, PASSIVE, ACTIVE };
enum loss medium_loss(const struct medium *m);
