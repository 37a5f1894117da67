/*
 * Along each line towards b we follow L = F′/F, with the derivative in t. Far from any root L is a constant
 * α, where F goes as (z − b)^α. Near a root t₀ of order n it is α + n/(t − t₀). So the steps shorten wherever
 * L changes, three samples give t₀, and Newton's method confirms it. Past the deepest sample, the same law is
 * taken to hold.
 */
#include "formula/cuts/descent.h"

#include "formula/value/evaluate.h"
#include "formula/value/precise.h"

#include <stdlib.h>

#define LINES 4
#define DEPTH 200.0      /* how far each line runs in t, inwards from the hole's edge */
#define MOST_CHANGE 0.15 /* the most for |ΔL|·step; a step is then at most 0.4 of the distance to a root */
#define MOST_SAMPLES 400 /* on one line */
#define SHORTEST_STEP 1e-4
#define STRAIGHT 1e-7 /* a change in L, times the step, that is only rounding */
#define WHOLE 2e-3    /* how near to a whole number n must be, where it cannot be confirmed */
#define FLAT 1e-3     /* a smaller α is zero */
#define ASIDE 1e-7    /* Newton's method keeps this far to the line's side of a root, which may be on a cut */
#define NEWTON_STEPS 12
#define CONFIRMED 1e-12 /* the error in t that Newton's method leaves */
#define BRANCH_BITS 400 /* bits of b below the hole's size: enough for DEPTH and a derivative */

#define FIRST_ASIDE 0.02   /* in t: how far to the line's side Newton's method starts */
#define SAME_ESTIMATE 0.05 /* in t: an estimate this near to the last one is not tried again */
#define LINE_REACH 2.4     /* how far to its side a line looks for roots, in half-spacings of the lines */
#define CAUTION 0.75       /* the share of the longest step that is taken */
#define ROUGH_ORDER 0.1    /* how near to a whole number the order of an argument's root must be */

struct descent {
    struct program *program;
    struct balls *balls;
    ball *branch, *z, *offset;
    double complex near; /* the branch point as a double */
    double edge;         /* the hole's edge, in t */
    struct hole_roots found;
};

/*
 * Whether a step may branch as a logarithm does. An elementary function that is finite at the end of its cut,
 * as asin is, branches as a square root instead.
 */
static bool may_have_logarithm(const struct instruction *step, const struct ray *ray, bool at_pole)
{
    const struct builtin *f = &builtins[step->which];
    if (step->operation == CALL && f->kind == ELEMENTARY && !at_pole)
        return !is_finite(f->at(ray->from).v);
    return step->operation == CALL && f->in_balls != b_sqrt &&
           !(f->kind == CYLINDRICAL && (f->bessel_kind == BESSEL_J || f->bessel_kind == BESSEL_I));
}

/*
 * If g, a step's argument less the end of its cut, goes as (z − b)^n, then g/g′ = (z − b)/n. So its values at
 * two places give n and b.
 */
struct branching branching_at(const struct program *p, double complex place, double reach)
{
    struct branching found = {0};
    const double complex z[2] = {place + reach * 8 * OBLIQUE, place + reach * 16 * OBLIQUE};
    for (const struct node *node = p->node; node < p->node + p->count; node++) {
        const struct ray *rays = instruction_rays(&node->step);
        if (!rays || !p->node[node_argument(node)].varies)
            continue;
        for (const struct ray *ray = rays; ray < rays + MOST_RAYS && ray->along != 0; ray++) {
            struct program *argument = argument_program(node->source, (int)(ray - rays));
            double complex run[2];
            for (int i = 0; i < 2; i++) {
                struct wide g = program_at(argument, z[i], rough_tolerance(z[i])).value;
                run[i] = quotient(g.x.v, g.x.d);
            }
            program_free(argument);
            double complex order = quotient(z[1] - z[0], run[1] - run[0]), at = z[0] - order * run[0];
            if (!(magnitude(run[0]) < 1000 * reach && magnitude(at - place) < 4 * reach))
                continue;
            found.at = found.branches ? found.at : at;
            found.branches = true;
            found.logarithmic |= may_have_logarithm(&node->step, ray, creal(order) < 0);
            if (!found.step && magnitude(order - rint(creal(order))) < ROUGH_ORDER &&
                magnitude(order) > 0.5 && magnitude(order) < 100 &&
                builtins[node->step.which].kind != LAMBERT)
                found = (struct branching){
                    true, node->source, at, ray->from, (int)rint(creal(order)), found.logarithmic};
        }
    }
    return found;
}

/* Refines the branch point to BRANCH_BITS by Newton's method. False if that fails. */
static bool place_branch_point(struct descent *d, struct branching b, double reach)
{
    struct code code = code_extended(code_argument(b.step), "", b.from);
    struct program *argument = program_new(code);
    double size = log2(reach), scale = log2(larger(magnitude(b.at), reach)), known = size;
    bool placed = argument && precise_open(argument);
    d->balls->arb.acb_set_d_d(d->branch, creal(b.at), cimag(b.at));
    for (int round = 0; placed && known > size - BRANCH_BITS; round++) {
        double step =
            precise_newton(argument, d->branch, b.order, scale, smaller(known, scale - DBL_MANT_DIG));
        placed = step < size + 2 && round < 2 * NEWTON_STEPS;
        known = step;
    }
    program_free(argument);
    free(code.step);
    d->near = narrow(ball_rounded(d->balls, d->branch)).v;
    return placed;
}

/* Sets d->offset to exp(t), and d->z to the branch point plus that. */
static void move_to(struct descent *d, double complex t)
{
    struct balls *b = d->balls;
    struct wide offset = wide_exp((struct dual){t, 0});
    b->arb.acb_set(d->offset, b_ldexp(b, b_exact(b, offset.x.v), offset.twos));
    b->arb.acb_set(d->z, b_exact_sum(b, d->branch, d->offset));
}

static double complex log_slope(struct descent *d, double complex t)
{
    move_to(d, t);
    struct wide f = precise_sample(d->program, d->z, d->offset, 0).value;
    return quotient(f.x.d, f.x.v);
}

/* L = power + order/(t − t₀), where the member `t` is t₀. */
struct law_of_slope {
    double complex power, order, t;
};

/* α, n and t₀ from three samples. */
static struct law_of_slope law_through(const double complex *t, const double complex *slope)
{
    double complex first = (slope[1] - slope[0]) / (t[1] - t[0]),
                   second = (slope[2] - slope[1]) / (t[2] - t[1]);
    double complex root = quotient(first * t[0] - second * t[2], first - second);
    double complex order = -first * (t[0] - root) * (t[1] - root);
    return (struct law_of_slope){slope[1] - quotient(order, t[1] - root), order, root};
}

/* Adds the root at t, which is −∞ for a root past the lines' ends. Roots that round to one double are one. */
static void add_root(struct descent *d, double complex t, int order)
{
    double complex offset = isfinite(creal(t)) ? cexp(t) : 0;
    double error = 2 * DBL_EPSILON * magnitude(d->near) + CONFIRMED * magnitude(offset) + DBL_MIN;
    struct root root = {d->near + offset, order, .error = error};
    for (int i = 0; i < d->found.count; i++)
        if (magnitude(d->found.root[i].z - root.z) <= 4 * root.error)
            return;
    /* Im z is only noise so far */
    if (fabs(cimag(root.z)) < CONFIRMED * magnitude(offset) + exp(d->edge - DEPTH))
        root.z = creal(root.z);
    if (offset != 0 && order == 1) {
        move_to(d, t);
        precise_root(d->program, d->z, creal(t) / LOG_2, creal(t) / LOG_2 + log2(CONFIRMED), &root.z);
    }
    if (d->found.count == MOST_IN_HOLE)
        d->found.doubt = CROWDED_AT_BRANCH;
    else
        d->found.root[d->found.count++] = root;
}

/*
 * Confirms the law's root by Newton's method, and adds it. If that fails, the root lies across a cut from the
 * line, on another sheet.
 */
static void confirm(struct descent *d, struct law_of_slope law, double angle)
{
    double order = rint(creal(law.order)), moved = FIRST_ASIDE;
    double complex t = law.t, aside = CMPLX(0, angle > cimag(t) ? 1 : -1);
    for (int i = 0; i < NEWTON_STEPS && magnitude(t - law.t) < 1; i++) {
        double complex from = t + larger(moved, ASIDE) * aside,
                       next = from - quotient(order, log_slope(d, from) - law.power);
        bool settled = moved <= ASIDE && magnitude(next - t) <= ASIDE;
        moved = magnitude(next - t) / 2;
        t = next;
        if (settled && creal(t) < d->edge + BEYOND_EDGE)
            add_root(d, t, (int)order);
        if (settled)
            return;
    }
}

/*
 * If F is (t − t₀)/(t − t₁), then 1/L is a parabola whose slope is 1 at t₀ and −1 at t₁. Returns t₀, or NaN
 * if the samples do not fit that.
 */
static double complex root_of_ratio(const double complex *t, const double complex *slope)
{
    double complex y[3] = {reciprocal(slope[0]), reciprocal(slope[1]), reciprocal(slope[2])};
    double complex first = (y[1] - y[0]) / (t[1] - t[0]), second = (y[2] - y[1]) / (t[2] - t[1]);
    double complex bend = (second - first) / (t[2] - t[0]), rise = second + bend * (t[2] - t[1]);
    bool fits = magnitude(rise * rise - 4 * bend * y[2] - 1) < WHOLE;
    return fits ? t[2] + quotient(1 - rise, 2 * bend) : NAN;
}

/* What lies past the last three samples: F may tend to zero, or have a root that only the law shows. */
static void judge_tail(struct descent *d, const double complex *t, const double complex *slope, double angle)
{
    bool straight = magnitude((slope[2] - slope[1]) * (t[2] - t[1])) < STRAIGHT;
    struct law_of_slope law = straight ? (struct law_of_slope){slope[2], 0, INFINITY} : law_through(t, slope);
    if (!(magnitude(law.order - rint(creal(law.order))) < WHOLE) && is_finite(root_of_ratio(t, slope)))
        law = (struct law_of_slope){0, 1, root_of_ratio(t, slope)};
    double order = rint(creal(law.order));
    bool whole = magnitude(law.order - order) < WHOLE;
    if (creal(law.power) > FLAT || (whole && order < 0 && creal(law.power) > -FLAT))
        add_root(d, -INFINITY, order_of_limit(law.power));
    else if (!whole)
        d->found.doubt = CROWDED_AT_BRANCH;
    else if (order > 0 && creal(law.t) < creal(t[2]) && fabs(cimag(law.t) - angle) <= PI / LINES + WHOLE)
        add_root(d, -INFINITY, (int)order);
}

static void follow_line(struct descent *d, double angle)
{
    double complex t[3] = {0, 0, CMPLX(d->edge + 2 * BEYOND_EDGE, angle)},
                   slope[3] = {0, 0, log_slope(d, t[2])}, tried = INFINITY;
    double step = 0.5;
    for (int samples = 0, taken = 1; creal(t[2]) > d->edge - DEPTH; samples++) {
        double complex next = log_slope(d, t[2] - step);
        double change = magnitude(next - slope[2]) * step;
        if (samples == MOST_SAMPLES || step < SHORTEST_STEP || !is_finite(next)) {
            d->found.doubt = d->program->shortfall ? d->program->shortfall : CROWDED_AT_BRANCH;
            return;
        }
        if (change > MOST_CHANGE) {
            step *= larger(CAUTION * sqrt(MOST_CHANGE / change), 1.0 / 4);
            continue;
        }
        for (int i = 0; i < 3; i++) {
            t[i] = i < 2 ? t[i + 1] : t[2] - step;
            slope[i] = i < 2 ? slope[i + 1] : next;
        }
        step *= smaller(CAUTION * sqrt(MOST_CHANGE / change), 2);
        struct law_of_slope law = law_through(t, slope);
        if (++taken >= 3 && creal(law.order) > 0.5 && creal(law.order) < 100 && creal(law.t) <= creal(t[0]) &&
            creal(law.t) >= creal(t[2]) && fabs(cimag(law.t) - angle) < LINE_REACH * PI / LINES &&
            !(magnitude(law.t - tried) < SAME_ESTIMATE)) {
            tried = law.t;
            confirm(d, law, angle);
        }
    }
    judge_tail(d, t, slope, angle);
}

struct hole_roots descend(struct program *program, struct branching branching, double reach)
{
    struct balls *b = precise_open(program);
    struct descent d = {program, b, ball_new(b), ball_new(b), ball_new(b), .edge = log(reach)};
    d.found.doubt = place_branch_point(&d, branching, reach) ? NULL : CROWDED_AT_BRANCH;
    for (int line = 0; line < LINES && !d.found.doubt; line++)
        follow_line(&d, 2 * PI * (line + 0.5) / LINES - PI);
    ball_free(b, d.branch);
    ball_free(b, d.z);
    ball_free(b, d.offset);
    return d.found;
}
