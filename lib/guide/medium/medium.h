/*
 * A medium: a permittivity ε and a permeability μ, each of which may vary with the position or the frequency.
 * In an anisotropic medium ε is the component normal to the interfaces, and ε_z that along the guide. A wave
 * with E_z then has the decay rate q, where q² = (ε_z/ε)(β² − k²εμ).
 *
 * Only this file and the engine read these numbers; tests/check-layers holds to that. Everything else asks
 * a question below, which says what it needs of them.
 */
#pragma once

#include "guide/medium/grading.h"
#include "guide/medium/law.h"

#define MAX_LAYERS 200
#define MAX_MEDIA (MAX_LAYERS + 2) /* with a slab's substrate, and the background */

/* What an operand can say of a layer: its medium's ε, μ or ε_z, or the conductivity of a sheet on it. */
enum property { ELECTRIC, MAGNETIC, AXIAL, SHEET, PROPERTIES };

struct medium {
    double complex eps, mu;
    const struct grading *grading; /* NULL if it is uniform; otherwise `eps` is the value where it begins */
    const struct law
        *law[SHEET];      /* NULL, or a property as a function of an unknown k, typified by its value */
    double complex eps_z; /* 0 if it is isotropic */
};

static inline void medium_set(struct medium *m, enum property property, double complex value)
{
    *(property == ELECTRIC ? &m->eps : property == MAGNETIC ? &m->mu : &m->eps_z) = value;
}

static inline bool medium_is_anisotropic(const struct medium *m)
{
    return m->eps_z != 0;
}

/*
 * The component of ε, or if `magnetic` of μ, that is normal to an interface: times the normal field, it is
 * continuous there.
 */
static inline double complex medium_normal(const struct medium *m, bool magnetic)
{
    return magnetic ? m->mu : m->eps;
}

/* The component of ε along the guide. */
static inline double complex medium_axial(const struct medium *m)
{
    return medium_is_anisotropic(m) ? m->eps_z : m->eps;
}

/* The ε or μ by which an interface reflects a field that falls off much faster than k: sqrt(ε ε_z). */
static inline double complex medium_static(const struct medium *m, bool magnetic)
{
    return magnetic || !medium_is_anisotropic(m) ? medium_normal(m, magnetic)
                                                 : m->eps * csqrt(m->eps_z / m->eps);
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
 * The least of Re ε/|ε| and the same of μ and ε_z: 1 in a clear dielectric, near 0 in a conductor, negative
 * in a metal.
 */
static inline double medium_clarity(const struct medium *m)
{
    double clarity =
        smaller(creal(m->mu) / magnitude(m->mu), m->eps == 0 ? 1 : creal(m->eps) / magnitude(m->eps));
    return medium_is_anisotropic(m) ? smaller(creal(m->eps_z) / magnitude(m->eps_z), clarity) : clarity;
}

/* The factor n² of the Kerr effect: the square of Re sqrt(ε/μ). */
static inline double medium_kerr_weight(const struct medium *m)
{
    return pow(creal(csqrt(m->eps / m->mu)), 2);
}

static inline bool media_are_equal(const struct medium *a, const struct medium *b)
{
    return !a->grading && !b->grading && a->eps == b->eps && a->mu == b->mu &&
           medium_axial(a) == medium_axial(b);
}

/* The uniform medium that it is at a radius. */
struct medium medium_at(const struct medium *m, double r);

/* The same medium in a slab that is turned upside down. A graded one needs grading_mirror() first. */
struct medium medium_mirrored(const struct medium *m);

/* The largest Re εμ anywhere in it, and the largest distance of εμ or ε_z μ from a given value. */
double medium_densest(const struct medium *m);
double medium_contrast(const struct medium *m, double complex density);

/* Re d(kε)/dk at the height or radius r, which times |E|² is the stored energy; with `axial`, that of ε_z. */
double medium_storage(const struct medium *m, double r, bool axial, double complex k);

/* Re d(kμ)/dk. */
double medium_magnetic_storage(const struct medium *m, double complex k);

/* Bounds on ε_z/ε anywhere in it. All three are 1 if it is isotropic. */
struct anisotropy {
    double least, most; /* of its magnitude */
    double cosine;      /* the least cosine of its angle, which is negative in a hyperbolic medium */
};

struct anisotropy medium_anisotropy(const struct medium *m);

/* Whether it is isotropic and not magnetic, with |Im ε| under a third of Re ε throughout. */
bool medium_is_plain(const struct medium *m);

/* Whether waves of any β, however large, travel in it. */
bool medium_is_hyperbolic(const struct medium *m);

enum loss { LOSSLESS, PASSIVE, ACTIVE };
enum loss medium_loss(const struct medium *m);
