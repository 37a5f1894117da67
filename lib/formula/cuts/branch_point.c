/*
 * Close to a branch point b, with t = log(z − b), F follows one of two laws:
 *
 *     the power law   F = A + B·exp(αt)
 *     the ratio law   F = (A + Bt)/(C + t)
 *
 * On each of several lines out of b, F″/F′ at two places tells which. Then one step of Newton's method in
 * exp(αt), or in 1/(C + t), lands on the root.
 */
#include "formula/cuts/branch_point.h"

#include "formula/value/evaluate.h"
#include "formula/value/precise.h"
#include "roots/contour/fence.h"

#define LINES 8
#define APART 6.0 /* the ratio of one sample's distance from b to the next one's */

#define FLAT 1e-3   /* a smaller α is zero */
#define MISFIT 0.03 /* the most that α may vary along a line; t·exp(αt) fits well within this */
#define STEADY 1e-4 /* if F′/F is below this, F is too nearly constant for a misfit to hide a root */

#define NOTHING 1e-9 /* F(b) is zero if it is below this share of F at the hole's edge */

#define MOST_WIDENING 64 /* a hole may be widened this many times before Arb is used instead */

/* the relative error in a law's constant term, or in its root, where the law fits well */
#define FIT_ERROR 1e-3
#define ROUGH_FIT 0.05 /* the same where F has no finite value at b to check the law by */

double reach_above_rounding(struct program *program, double complex branch, double least, double most)
{
    double reach = least;
    while (reach < most) {
        struct bounded f = program_in_doubles(program, (struct dual){branch + reach * OBLIQUE, 1});
        if (f.value.x.v != 0 && f.error <= HOLE_NOISE / 4 * magnitude(f.value.x.v))
            break;
        reach *= 4;
        if (reach > MOST_WIDENING * least && precise_open(program))
            return least;
    }
    return reach;
}

/* F at b + offset, with its derivative in t. */
static struct wide sample(struct program *program, double complex branch, double complex offset)
{
    return wide_chain(
        program_at(program, branch + offset, (struct tolerance){APART * HOLE_NOISE, 0, false}).value, offset);
}

/* What the samples on one line show. */
struct estimate {
    double complex t;     /* of the root; −∞ for b itself */
    double complex power; /* α */
    double misfit, doubt; /* the uncertainties in α and in t */
    /* F follows the power law with α ≠ 0 and is far from constant, so a factor of log(z − b) could hide. */
    bool power_law;
    bool unsure; /* the limit of F at b is small, and double precision cannot show whether it is zero */
};

/*
 * F at b. Each argument that all but reaches the end of its cut is put exactly there, and *moved is set if
 * that changes any.
 */
static struct bounded value_at_branch(struct program *p, double complex branch, double reach, bool *moved)
{
    for (int i = 0; i < p->count; i++) {
        const struct node *node = &p->node[i];
        const struct ray *rays = node->varies ? instruction_rays(&node->step) : NULL;
        struct bounded *argument = rays ? &p->value[node_argument(node)] : NULL, kept = {{{0, 0}, 0}, 0};
        bool at_end = false;
        for (int k = 0; rays && k < MOST_RAYS && rays[k].along != 0 && !at_end; k++) {
            struct dual g = narrow(argument->value);
            at_end = g.v == rays[k].from || (is_finite(g.d) && p->node[node_argument(node)].varies &&
                                             magnitude(g.v - rays[k].from) < reach * magnitude(g.d) / 64);
            *moved |= at_end && g.v != rays[k].from;
            kept = *argument;
            if (at_end)
                *argument = (struct bounded){wide_of((struct dual){rays[k].from, g.d}, 0), 0};
        }
        if (node->step.operation == PUSH_Z)
            p->value[i] = (struct bounded){wide_of((struct dual){branch, 1}, 0), 0};
        else if (node->varies)
            program_run_node(p, i);
        if (at_end && is_finite(p->value[i].value.x.v))
            p->value[i].error = 4 * DBL_EPSILON * magnitude(p->value[i].value.x.v);
        if (at_end)
            *argument = kept;
    }
    return p->value[p->count - 1];
}

/*
 * Whether F tends to zero at b. The value at b decides, unless it is noise or 0·log 0. Then the fitted law
 * must: share_of_a is the size of its limit at b, relative to the value `beside` at the hole's edge.
 */
static bool vanishes(struct program *program, double complex branch, double reach, struct wide beside,
                     double share_of_a, bool *unsure)
{
    bool moved = false;
    if (share_of_a > 0.5)
        return false;
    struct bounded at = value_at_branch(program, branch, reach, &moved);
    double unit = exp2(at.value.twos - beside.twos) / magnitude(beside.x.v);
    double size = magnitude(at.value.x.v) * unit, error = at.error * unit;
    if (size + error < NOTHING || (size - error > NOTHING && !moved))
        return size < NOTHING;
    *unsure = share_of_a < ROUGH_FIT;
    return share_of_a < (is_finite(at.value.x.v) ? FIT_ERROR : ROUGH_FIT);
}

/*
 * In the ratio law F′ = K/(C + t)², so two values of F′, `apart` in t, give u = C + t, which this returns.
 * The root is then at C + t = u²/(u + F/F′).
 */
static double complex ratio_law(double complex alpha, double complex apart)
{
    return apart / (cexp(-alpha * apart / 2) - 1);
}

/* Fits both laws to three samples on the line through b + offset, and gives the root of the better one. */
static struct estimate extrapolate(struct program *program, double complex branch, double complex offset)
{
    double complex t[3], alpha[2];
    struct wide f[3];
    for (int i = 0; i < 3; i++) {
        double complex exact = (branch + offset * pow(APART, 1 - i)) - branch;
        f[i] = sample(program, branch, exact);
        t[i] = clog(exact);
        if (i > 0)
            alpha[i - 1] = (clog(quotient(f[i].x.d, f[i - 1].x.d)) + (f[i].twos - f[i - 1].twos) * LOG_2) /
                           (t[i] - t[i - 1]);
    }
    double complex step = quotient(f[1].x.v, f[1].x.d), mean = (alpha[0] + alpha[1]) / 2;
    double as_power = magnitude(alpha[1] - alpha[0]),
           as_ratio = magnitude(alpha[1] - alpha[0] - mean * mean / 2 * (t[1] - t[0]));
    struct estimate e = {-INFINITY, mean, smaller(as_power, as_ratio), 0, false, false};
    if (magnitude(f[2].x.d) < STEADY * magnitude(f[2].x.v) && !(e.misfit < MISFIT))
        return (struct estimate){.t = INFINITY};
    if (magnitude(mean) < FLAT)
        return (struct estimate){.t = t[1] - step, .misfit = e.misfit};
    if (as_ratio < as_power && magnitude(mean) < 0.5) {
        double complex u = ratio_law(alpha[0], t[0] - t[1]), again = ratio_law(alpha[1], t[2] - t[1]);
        if (!vanishes(program, branch, magnitude(offset), f[1], magnitude(1 + step / u), &e.unsure)) {
            e.t = t[1] - u * step / (u + step);
            e.doubt = magnitude(t[1] - again * step / (again + step) - e.t);
        }
        return e;
    }
    e.power_law = magnitude(f[2].x.d) >= STEADY * magnitude(f[2].x.v);
    if (!(creal(mean) > FLAT &&
          vanishes(program, branch, magnitude(offset), f[1], magnitude(1 - mean * step), &e.unsure))) {
        e.t = t[1] + quotient(clog(1 - mean * step), mean);
        if (fabs(cimag(mean)) > MISFIT && creal(e.t) > creal(t[1])) /* the next of a spiral of roots */
            e.t -= copysign(2 * PI, cimag(mean)) * I / mean;
    }
    return e;
}

/* What the lines show together. */
struct fit {
    double least_power; /* the least Re α on the lines that follow the power law, or infinity */
    bool unsure;        /* some line's estimate is unsure */
    bool off_branch;    /* there is a root that is not b itself */
};

static struct hole_roots fitted(struct program *program, double complex branch, double reach, struct fit *fit)
{
    struct hole_roots found = {0};
    for (int line = 0; line < LINES; line++) {
        double angle = 2 * PI * (line + 0.5) / LINES - PI;
        struct estimate e = extrapolate(program, branch, reach * direction(angle));
        bool at_branch = creal(e.t) == -INFINITY,
             inside = creal(e.t) < log(reach) + BEYOND_EDGE &&
                      fabs(cimag(e.t) - angle) <= PI / LINES + FIT_ERROR + smaller(4 * e.doubt, PI);
        bool several = creal(e.power) > 1 + MISFIT || fabs(cimag(e.power)) > MISFIT;
        if (!(e.misfit < MISFIT) || (inside && several && !at_branch))
            return (struct hole_roots){.doubt = program->shortfall ? program->shortfall : CROWDED_AT_BRANCH};
        fit->least_power = smaller(e.power_law ? creal(e.power) : INFINITY, fit->least_power);
        fit->unsure |= e.unsure;
        if (found.count || !(at_branch || inside))
            continue;
        fit->off_branch = !at_branch;
        double complex offset = at_branch ? 0 : cexp(e.t);
        found.root[found.count++] =
            (struct root){.z = branch + offset,
                          .order = at_branch ? order_of_limit(e.power) : 1,
                          .error = FIT_ERROR * reach + (FIT_ERROR + 30 * e.misfit) * magnitude(offset)};
    }
    return found;
}

/*
 * The fit in double precision is enough if it finds no root but b itself. Any other root gets its digits from
 * Arb. Arb is also used if a power may be multiplied by a logarithm, as in a fiber's equation: a power times
 * a polynomial in t fits the power law well enough to hide the polynomial's roots.
 */
struct hole_roots roots_in_hole(struct program *program, double complex branch, double reach)
{
    struct fit fit = {.least_power = INFINITY};
    struct hole_roots found = fitted(program, branch, reach, &fit);
    if (!found.doubt && !fit.unsure && !fit.off_branch && isinf(fit.least_power))
        return found;
    struct branching branching = branching_at(program, branch, reach);
    bool untrusted = found.doubt || fit.unsure || (branching.logarithmic && isfinite(fit.least_power));
    if (!branching.step || !(untrusted || fit.off_branch))
        return found;
    if (precise_open(program)) {
        struct hole_roots precise = descend(program, branching, reach);
        return untrusted || (!precise.doubt && precise.count) ? precise : found;
    }
    return found.doubt || (fit.least_power < 0 && branching.logarithmic)
               ? (struct hole_roots){.doubt = program->shortfall}
               : found;
}
