#include "guide/medium/medium.h"

/* εμ at a corner of the rectangle that holds every ε of the medium. */
static double complex corner(const struct medium *m, int which)
{
    const struct grading *g = m->grading;
    return m->mu *
           (g ? CMPLX(creal(which & 1 ? g->high : g->low), cimag(which & 2 ? g->high : g->low)) : m->eps);
}

double medium_densest(const struct medium *m)
{
    double densest = -INFINITY;
    for (int which = 0; which < (m->grading ? 4 : 1); which++)
        densest = larger(creal(corner(m, which)), densest);
    return densest;
}

double medium_contrast(const struct medium *m, double complex density)
{
    double contrast = 0;
    for (int which = 0; which < (m->grading ? 4 : 1); which++)
        contrast = larger(magnitude(corner(m, which) - density), contrast);
    return contrast;
}

enum loss medium_loss(const struct medium *m)
{
    if (cimag(m->grading ? m->grading->low : m->eps) < 0 || cimag(m->mu) < 0)
        return ACTIVE;
    return cimag(m->grading ? m->grading->high : m->eps) > 0 || cimag(m->mu) > 0 ? PASSIVE : LOSSLESS;
}
