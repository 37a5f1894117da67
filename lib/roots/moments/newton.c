#include "roots/moments/newton.h"

#include <string.h>

#define NOISE_ALLOWED 256.0 /* roundings; a noisier root is left to the small contours */

#define NEGLIGIBLE 1e-3 /* a step's ratio to the last step, or to the distance from a branch point */

#define PARTED 0.1 /* two iterates whose steps are below this share of their distance have a root each */

/*
 * A secant's base is the distance between its two points. The first is FIRST_BASE of the contour's size plus
 * BASE_ROUNDINGS roundings. The last, at convergence, may be at most LONGEST_BASE of the contour's size.
 */
#define FIRST_BASE 1e-7
#define BASE_ROUNDINGS 1e3
#define LONGEST_BASE 1e-5

struct iterate {
    struct point *point;
    double complex x, before;
    struct sample sample_before;
    double last_step;
    bool done;
};

double complex secant_step(struct sample here, struct sample before, double complex apart,
                           double complex log_known)
{
    double complex other = before.f * cexp(before.scale - here.scale + log_known);
    return here.f == 0 ? 0 : apart * quotient(here.f, here.f - other);
}

/*
 * Aberth's correction (Math. Comp. 27 (1973) 339): for each iterate that is not done, what the others
 * contribute to F′/F, or without the derivative to the change in log F.
 */
static void repel(const struct search *search, const struct iterate *all, int count, double complex *rivals)
{
    for (int i = 0; i < count; i++) {
        double complex sum = 0;
        for (int j = 0; j < i; j++) {
            const struct iterate *a = &all[i], *b = &all[j];
            double complex apart = a->x - b->x;
            if ((a->done && b->done) || apart == 0 || !is_finite(apart))
                continue;
            if (search->derivative_free) {
                sum += a->done ? 0 : clog(quotient(apart, a->before - b->x));
                rivals[j] += b->done ? 0 : clog(quotient(-apart, b->before - a->x));
            } else {
                sum += reciprocal(apart);
                rivals[j] -= reciprocal(apart);
            }
        }
        rivals[i] = sum;
    }
}

static inline double complex next_step(const struct search *search, const struct iterate *it,
                                       const struct sample *sample, double complex rivals)
{
    if (search->derivative_free)
        return secant_step(*sample, it->sample_before, it->x - it->before,
                           rivals + known_log_ratio(search, it->x, it->before));
    return sample->f == 0
               ? 0
               : quotient(sample->f, sample->df - sample->f * (rivals + known_slope(search, it->x)));
}

/*
 * Aberth's steps part two close roots only slowly. So this replaces those of two iterates by the steps to the
 * roots of the one quadratic P that has the same P/P′ at both. With d = x₁ − x₂, P′(x₁) − P′(x₂) = 2d, and
 * P(x₁) − P(x₂) = d·(P′(x₁) − d).
 */
static void step_as_pair(double complex apart, double complex steps[2])
{
    if (norm2(steps[0]) + norm2(steps[1]) < PARTED * PARTED * norm2(apart))
        return;
    double complex ratio[2] = {quotient(steps[0] * apart, apart + steps[0]),
                               quotient(steps[1] * apart, apart - steps[1])};
    double complex first = quotient(apart * (apart + 2 * ratio[1]), apart - ratio[0] + ratio[1]),
                   second = first - 2 * apart;
    double complex spread = sqrt_facing(first * (first - 4 * ratio[0]), apart);
    double complex joint[2] = {quotient(2 * ratio[0] * first, first + spread),
                               quotient(2 * ratio[1] * second, second - spread)};
    if (is_finite(joint[0] + joint[1]))
        memcpy(steps, joint, sizeof joint);
}

/* The step itself must be down to rounding. Beside a second root, how fast steps shrink proves nothing. */
static bool has_converged(const struct search *search, const struct iterate *it, const struct sample *sample,
                          double step, double rounding, double scale)
{
    if (!(step <= 4 * rounding || (step <= NOISE_ALLOWED * rounding && step < NEGLIGIBLE * it->last_step)))
        return false;
    /* Steps also shrink beside another iterate, on the way into a branch point, and along a long secant. */
    if (unfolds(search->function) && !search->chart.logarithmic &&
        step > NEGLIGIBLE * magnitude(from_branch(search, it->x)))
        return false;
    if (search->derivative_free && it->last_step > LONGEST_BASE * scale + NOISE_ALLOWED * rounding &&
        sample->f != 0)
        return false;
    return magnitude(next_step(search, it, sample, 0)) <= 2 * step + 4 * rounding;
}

static void start_secants(struct search *search, struct iterate *iterates, int count, double scale)
{
    double complex x[MOST_ITERATES];
    struct sample samples[MOST_ITERATES];
    for (int i = 0; i < count; i++)
        x[i] = iterates[i].before =
            iterates[i].x + FIRST_BASE * scale + BASE_ROUNDINGS * resolution(search, iterates[i].x);
    search_evaluate(search, (size_t)count, x, samples);
    for (int i = 0; i < count; i++)
        iterates[i].sample_before = samples[i];
}

void newton(struct search *search, struct point *points, int count, struct newton_limits limits)
{
    double scale = limits.scale;
    struct iterate iterates[MOST_ITERATES];
    for (int i = 0; i < count; i++) {
        iterates[i] = (struct iterate){.point = &points[i], .x = points[i].x};
        points[i].error = NAN;
    }
    if (search->derivative_free && count > 0)
        start_secants(search, iterates, count, scale);

    for (int round = 0; round < limits.rounds; round++) {
        struct iterate *active[MOST_ITERATES];
        double complex x[MOST_ITERATES], steps[MOST_ITERATES], rivals[MOST_ITERATES];
        struct sample samples[MOST_ITERATES];
        size_t n = 0;
        for (struct iterate *it = iterates; it < iterates + count; it++)
            if (!it->done) {
                active[n] = it;
                x[n++] = it->x;
            }
        if (n == 0)
            return;
        search_evaluate(search, n, x, samples);
        repel(search, iterates, count, rivals);
        for (size_t i = 0; i < n; i++)
            steps[i] = next_step(search, active[i], &samples[i], rivals[active[i] - iterates]);
        for (size_t i = 0; i + 1 < n && limits.in_pairs; i++)
            if ((active[i] - iterates) % 2 == 0 && active[i + 1] == active[i] + 1)
                step_as_pair(x[i] - x[i + 1], steps + i);
        for (size_t i = 0; i < n; i++) {
            struct iterate *it = active[i];
            /* The second term is for a root at the origin, where relative precision never ends. */
            double step = magnitude(steps[i]),
                   rounding = resolution(search, it->x) + NEGLIGIBLE * DBL_EPSILON * scale;
            bool converged = has_converged(search, it, &samples[i], step, rounding, scale);
            it->before = it->x;
            it->sample_before = samples[i];
            it->x -= steps[i];
            it->done = true;
            /* A step this short would leave the next secant's two points too close together. */
            bool stuck = search->derivative_free && !converged && step <= 4 * rounding;
            if (stuck || !(magnitude(it->x - it->point->x) <= limits.reach))
                it->x = NAN;
            else if (converged)
                *it->point = (struct point){it->x, 1, rounding + smaller(step, 4 * rounding), 0};
            else
                it->done = false;
            it->last_step = step;
        }
    }
}
