/*
 * Let u and w be the two arguments, moved and turned so that each cut is the positive real axis. We treat the
 * case u = c w + d. If the cell's centre is not on both chosen sides but some point is, then on the way there
 * one cut is crossed on the other's chosen side. The cuts are straight in w, so c and d say if that can
 * happen.
 */
#include "formula/cuts/opposite_sides.h"

#include "formula/value/evaluate.h"

#define PLACES 4                     /* points of the cell at which du/dw must be the same */
#define ROUNDINGS (64 * DBL_EPSILON) /* the relative difference allowed in du/dw */

/* u or w, at each of the places. The first is the cell's centre. */
struct turned {
    struct dual at[PLACES];
    double error; /* of the first value */
};

static struct turned argument_in(const struct instruction *step, struct box cell)
{
    static const double complex place[PLACES] = {0, 0.83 + 0.31 * I, -0.47 + 0.91 * I, -0.71 - 0.59 * I};
    const struct ray *ray = &instruction_rays(step)[step->across.ray];
    struct program *argument = argument_program(step, step->across.ray);
    double complex half = box_half(cell);
    struct turned t = {.error = 0};
    for (int i = 0; i < PLACES; i++) {
        double complex z =
            box_centre(cell) + CMPLX(creal(half) * creal(place[i]), cimag(half) * cimag(place[i]));
        struct bounded g = program_at(argument, z, rough_tolerance(z));
        t.at[i] = dual_times(conj(ray->along), narrow(g.value));
        t.error = i == 0 ? g.error * exp2(g.value.twos) + ROUNDINGS * magnitude(t.at[i].v) : t.error;
    }
    program_free(argument);
    return t;
}

/* Whether side·Im(c t + d) may be positive for some t ≥ 0, given d's error. */
static bool ray_reaches_side(int side, double complex c, double complex d, double error)
{
    return side * cimag(d) > -error || side * cimag(c) > ROUNDINGS * magnitude(c);
}

bool sides_exclude_each_other(const struct instruction *first, const struct instruction *second,
                              struct box cell)
{
    if (!first->across.within_half_turn || !second->across.within_half_turn)
        return false;
    struct turned u = argument_in(first, cell), w = argument_in(second, cell);
    double complex c = quotient(u.at->d, w.at->d), d = u.at->v - c * w.at->v;
    double error = u.error + magnitude(c) * w.error;
    bool linear = is_finite(d) && c != 0 && isfinite(error);
    for (int i = 1; i < PLACES; i++)
        linear &= magnitude(quotient(u.at[i].d, w.at[i].d) - c) <= ROUNDINGS * magnitude(c);
    int u_side = first->across.side, w_side = second->across.side;
    if (!linear)
        return false;
    if (fabs(cimag(c)) <= ROUNDINGS * magnitude(c) && fabs(cimag(d)) <= error) /* the cuts are on one line */
        return u_side * w_side * creal(c) < 0;
    return !(u_side * cimag(u.at->v) >= -u.error && w_side * cimag(w.at->v) >= -w.error) &&
           !ray_reaches_side(u_side, c, d, error) &&
           !ray_reaches_side(w_side, reciprocal(c), -quotient(d, c), error / magnitude(c));
}
