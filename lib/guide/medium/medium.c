#include "guide/medium/medium.h"

/* Below this cosine of the angle of ε_z/ε, the guided modes are too many to be told from an endless number.
 */
#define LEAST_COSINE 1e-9

static bool has_axial_grading(const struct medium *m)
{
    return m->grading && grading_has_axial(m->grading);
}

struct medium medium_at(const struct medium *m, double r)
{
    return (struct medium){.eps = m->grading ? grading_at(m->grading, r) : m->eps,
                           .mu = m->mu,
                           .eps_z =
                               has_axial_grading(m) ? grading_value(m->grading, CHANNEL_AXIAL, r) : m->eps_z};
}

struct medium medium_mirrored(const struct medium *m)
{
    struct medium mirrored = *m;
    if (m->grading) {
        mirrored.grading = m->grading->mirror;
        struct medium first = medium_at(&mirrored, mirrored.grading->segment->from);
        mirrored.eps = first.eps;
        mirrored.eps_z = first.eps_z;
    }
    return mirrored;
}

/* The rectangle that holds every ε of the medium, or every ε_z. */
static struct box range_of(const struct medium *m, bool axial)
{
    axial &= medium_is_anisotropic(m);
    if (axial ? has_axial_grading(m) : m->grading != NULL)
        return m->grading->range[axial];
    return axial ? (struct box){m->eps_z, m->eps_z} : (struct box){m->eps, m->eps};
}

static int corners(const struct medium *m)
{
    return m->grading ? 4 : 1;
}

static double complex corner(const struct medium *m, bool axial, int which)
{
    struct box range = range_of(m, axial);
    return CMPLX(creal(which & 1 ? range.hi : range.lo), cimag(which & 2 ? range.hi : range.lo));
}

double medium_densest(const struct medium *m)
{
    double densest = -INFINITY;
    for (int which = 0; which < corners(m); which++)
        densest = larger(creal(m->mu * corner(m, false, which)), densest);
    return densest;
}

double medium_contrast(const struct medium *m, double complex density)
{
    double contrast = 0;
    for (int axial = 0; axial <= medium_is_anisotropic(m); axial++)
        for (int which = 0; which < corners(m); which++)
            contrast = larger(magnitude(m->mu * corner(m, axial, which) - density), contrast);
    return contrast;
}

double medium_storage(const struct medium *m, double r, bool axial, double complex k)
{
    struct medium here = medium_at(m, r);
    const struct law *law = m->law[axial && medium_is_anisotropic(m) ? AXIAL : ELECTRIC];
    return creal((axial ? medium_axial(&here) : here.eps) + (law ? k * law->at(law, k).d : 0));
}

double medium_magnetic_storage(const struct medium *m, double complex k)
{
    const struct law *law = m->law[MAGNETIC];
    return creal(m->mu + (law ? k * law->at(law, k).d : 0));
}

struct anisotropy medium_anisotropy(const struct medium *m)
{
    if (!medium_is_anisotropic(m))
        return (struct anisotropy){1, 1, 1};
    struct anisotropy bounds = {INFINITY, 0, 1};
    for (int pair = 0; pair < corners(m) * corners(m); pair++) {
        double complex ratio = corner(m, true, pair % 4) / corner(m, false, pair / 4);
        bounds.least = smaller(magnitude(ratio), bounds.least);
        bounds.most = larger(magnitude(ratio), bounds.most);
        bounds.cosine = smaller(creal(ratio) / magnitude(ratio), bounds.cosine);
    }
    return bounds;
}

bool medium_is_hyperbolic(const struct medium *m)
{
    return medium_anisotropy(m).cosine < LEAST_COSINE;
}

enum loss medium_loss(const struct medium *m)
{
    struct box range = box_union(range_of(m, false), range_of(m, true));
    if (cimag(range.lo) < 0 || cimag(m->mu) < 0)
        return ACTIVE;
    return cimag(range.hi) > 0 || cimag(m->mu) > 0 ? PASSIVE : LOSSLESS;
}

bool medium_is_plain(const struct medium *m)
{
    struct box range = m->grading ? m->grading->range[false] : (struct box){m->eps, m->eps};
    return m->mu == 1 && !medium_is_anisotropic(m) &&
           3 * larger(cimag(range.hi), -cimag(range.lo)) < creal(range.lo);
}
