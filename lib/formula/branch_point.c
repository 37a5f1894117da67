/*
 * Close to a branch point b, with t = log(z − b), F is A + B·exp(αt) or (A + Bt)/(C + t). Along a line, F″/F′
 * at two places tells which; then Newton's step in exp(αt), or in 1/(C + t), lands on the root.
 */
#include "formula/branch_point.h"

#include "contour/fence.h"

#define LINES 8
#define APART 6.0 /* the ratio of one distance to the next */

#define FLAT 1e-3   /* a smaller α is zero */
#define MISFIT 0.03 /* in α; t·exp(αt) fits well within this */
#define STEADY 1e-4 /* if F′/F is below this, F is too nearly constant for a misfit to hide a root */

double reach_above_rounding(const struct code *code, double complex branch, double least, double most)
{
    double reach = least;
    while (reach < most) {
        double complex z = branch + reach * CMPLX(0.6, 0.8);
        struct wide f = code_at(code, (struct dual){z, 1});
        if (f.x.v != 0 && !(code_value_error(code, z) > HOLE_NOISE / 4 * magnitude(f.x.v)))
            break;
        reach *= 4;
    }
    return reach;
}

/* Whether A is zero. If b is exact, F there says; in 0·log 0 it cannot, and the law is only roughly true. */
static bool vanishes(const struct code *code, double complex branch, struct wide beside, double share_of_a)
{
    struct wide at = code_at(code, (struct dual){branch, 1});
    if (is_finite(at.x.v) && !is_finite(at.x.d))
        return magnitude(narrow(wide_div(at, beside)).v) < 1e-9;
    return share_of_a < (is_finite(at.x.v) ? 1e-3 : 0.05);
}

struct estimate {
    double complex t; /* of the root; −∞ for b itself */
    double complex power;
    double misfit, doubt; /* in α, and in t */
};

/* For F′ = K/(C + t)², two values of F′ give u = C + t. The root is at C + t = u²/(u + F/F′). */
static double complex ratio_law(double complex alpha, double complex apart)
{
    return apart / (cexp(-alpha * apart / 2) - 1);
}

static struct estimate extrapolate(const struct code *code, double complex branch, double complex offset)
{
    double complex t[3], alpha[2];
    struct wide f[3];
    for (int i = 0; i < 3; i++) {
        double complex exact = (branch + offset * pow(APART, 1 - i)) - branch;
        f[i] = code_at(code, (struct dual){branch + exact, exact});
        t[i] = clog(exact);
        if (i > 0)
            alpha[i - 1] = (clog(quotient(f[i].x.d, f[i - 1].x.d)) + (f[i].twos - f[i - 1].twos) * LOG_2) /
                           (t[i] - t[i - 1]);
    }
    double complex step = quotient(f[1].x.v, f[1].x.d), mean = (alpha[0] + alpha[1]) / 2;
    double as_power = magnitude(alpha[1] - alpha[0]),
           as_ratio = magnitude(alpha[1] - alpha[0] - mean * mean / 2 * (t[1] - t[0]));
    struct estimate e = {-INFINITY, mean, smaller(as_power, as_ratio), 0};
    if (magnitude(f[2].x.d) < STEADY * magnitude(f[2].x.v) && !(e.misfit < MISFIT))
        return (struct estimate){INFINITY, 0, 0, 0};
    if (magnitude(mean) < FLAT)
        return (struct estimate){t[1] - step, 0, e.misfit, 0};
    if (as_ratio < as_power && magnitude(mean) < 0.5) {
        double complex u = ratio_law(alpha[0], t[0] - t[1]), again = ratio_law(alpha[1], t[2] - t[1]);
        if (!vanishes(code, branch, f[1], magnitude(1 + step / u))) {
            e.t = t[1] - u * step / (u + step);
            e.doubt = magnitude(t[1] - again * step / (again + step) - e.t);
        }
    } else if (!(creal(mean) > FLAT && vanishes(code, branch, f[1], magnitude(1 - mean * step)))) {
        e.t = t[1] + quotient(clog(1 - mean * step), mean);
        if (fabs(cimag(mean)) > MISFIT && creal(e.t) > creal(t[1])) /* the next of a spiral of roots */
            e.t -= copysign(2 * PI, cimag(mean)) * I / mean;
    }
    return e;
}

enum beside root_beside(const struct code *code, double complex branch, double reach, struct root *root)
{
    enum beside found = NO_ROOT;
    for (int line = 0; line < LINES; line++) {
        double angle = 2 * PI * (line + 0.5) / LINES - PI;
        struct estimate e = extrapolate(code, branch, reach * direction(angle));
        bool at_branch = creal(e.t) == -INFINITY,
             inside = creal(e.t) < log(reach) + 0.4 &&
                      fabs(cimag(e.t) - angle) <= PI / LINES + 1e-3 + smaller(4 * e.doubt, PI);
        bool several = creal(e.power) > 1 + MISFIT || fabs(cimag(e.power)) > MISFIT;
        if (!(e.misfit < MISFIT) || (inside && several && !at_branch))
            return UNSURE;
        if (found == ONE_ROOT || !(at_branch || inside))
            continue;
        double complex offset = at_branch ? 0 : cexp(e.t);
        double order = rint(creal(e.power));
        *root = (struct root){
            .z = branch + offset,
            .order = at_branch && order > 1 && magnitude(e.power - order) < 1e-2 ? (int)order : 1,
            .error = 1e-3 * reach + (1e-3 + 30 * e.misfit) * magnitude(offset)};
        found = ONE_ROOT;
    }
    return found;
}
