#include "formula/cuts/crossings.h"

#include "formula/value/evaluate.h"

#define STRIDE 0.2     /* the most that the logarithm of the argument changes between two samples */
#define SLACK 0.15     /* radians, for what lies between them */
#define SURPRISE 0.005 /* radians by which a stride may differ from the trapezoid rule */
#define MOST_SAMPLES 4000

/* What the argument does along a cell's edge, as seen from the end of a cut. */
struct range {
    double low, high; /* the range of its angle from the cut */
    double closest;   /* its least distance from the cut's end */
    double distance;  /* its distance from the cut's end at the sample whose angle is nearest the cut */
    double nearest;   /* that sample's angle from the cut */
};

/* The argument less the ray's end, without its scale, and turned so that the ray is the positive axis. */
static struct dual from_ray(struct program *argument, const struct ray *ray, double complex z, double *size)
{
    struct wide g = program_at(argument, z, rough_tolerance(z)).value;
    *size = magnitude(g.x.v) * exp2(g.twos);
    return dual_times(conj(ray->along), g.x);
}

static void include(struct range *range, double angle, double size)
{
    range->closest = smaller(size, range->closest);
    range->low = smaller(angle, range->low);
    range->high = larger(angle, range->high);
    if (fabs(angle_near(angle, 0)) < range->nearest) {
        range->nearest = fabs(angle_near(angle, 0));
        range->distance = size;
    }
}

/* Follows the argument's angle once round the cell. False if it cannot be followed, or does not come back. */
static bool follow_edge(struct program *argument, const struct ray *ray, const struct fence *fence,
                        struct range *range, size_t *evaluations)
{
    struct box cell = fence->cell;
    const double complex corner[] = {cell.lo, CMPLX(creal(cell.hi), cimag(cell.lo)), cell.hi,
                                     CMPLX(creal(cell.lo), cimag(cell.hi)), cell.lo};
    double size;
    double complex z = cell.lo;
    struct dual g = from_ray(argument, ray, z, &size);
    double angle = carg(g.v), first = angle;
    int samples = 0;
    *range = (struct range){angle, angle, size, size, INFINITY};
    for (int edge = 0; edge < 4; edge++) {
        double length = magnitude(corner[edge + 1] - corner[edge]), stride = length;
        double complex along = (corner[edge + 1] - corner[edge]) / length;
        for (; z != corner[edge + 1]; ++*evaluations) {
            if (!is_finite(g.v) || g.v == 0 || ++samples > MOST_SAMPLES + 100 * (int)fence->hole_count)
                return false;
            /* Near a root or pole of the argument, its logarithmic derivative is one over the distance. */
            double complex rate = quotient(g.d, g.v);
            double least = 4 * DBL_EPSILON * magnitude(z);
            stride = smaller(
                smaller(STRIDE / magnitude(rate), fence_clearance(fence, (struct box){z, z}).distance / 2),
                smaller(stride, length / 16));
            stride = larger(stride, least);
            double complex next =
                stride < magnitude(corner[edge + 1] - z) ? z + stride * along : corner[edge + 1];
            struct dual there = from_ray(argument, ray, next, &size);
            double turned = angle_near(carg(there.v), angle);
            double expected = cimag((rate + quotient(there.d, there.v)) / 2 * (next - z));
            if (fabs(turned - angle - expected) > SURPRISE && stride > least) {
                stride /= 4;
                continue;
            }
            z = next;
            g = there;
            include(range, angle = turned, size);
            stride *= 2;
        }
    }
    return fabs(angle - first) < 1;
}

/* Continued half a turn past its cut, a hypergeometric function meets a second branch point, at zero. */
static bool turns_too_far(const struct ray *rays, double low, double high)
{
    return rays[0].from == 1 && rays[1].along == 0 && larger(-low, high) > PI - 2 * SLACK;
}

enum crossing crossing_in(const struct instruction *step, const struct fence *fence,
                          struct continuation *across, size_t *evaluations)
{
    const struct ray *rays = instruction_rays(step);
    enum crossing found = CROSSES_NONE;
    for (int i = 0; i < MOST_RAYS && rays[i].along != 0; i++) {
        struct range range;
        struct program *argument = argument_program(step, i);
        bool followed = follow_edge(argument, &rays[i], fence, &range, evaluations),
             imprecise = argument && argument->shortfall;
        program_free(argument);
        if (!followed || range.high - range.low > 2 * PI - 4 * SLACK)
            return imprecise ? CROSSES_UNKNOWN : CROSSES_MORE;
        double turn = 2 * PI * ceil((range.low - SLACK) / (2 * PI));
        if (turn > range.high + SLACK)
            continue;
        /* acosh has two cuts along one line. Its jump between their ends differs from that beyond both. */
        double between = rays[1].along == rays[0].along ? magnitude(rays[1].from - rays[0].from) : 0,
               opposite = angle_near(PI, (range.low + range.high) / 2);
        bool meets_between =
            range.low - SLACK < opposite && range.high + SLACK > opposite && 2 * range.closest < 3 * between;
        if ((found == CROSSES_ONE && (between == 0 || meets_between)) ||
            turns_too_far(rays, range.low - turn, range.high - turn))
            return CROSSES_MORE;
        *across = (struct continuation){0, i, (range.low + range.high) / 2 - turn,
                                        i == 0 && between > 0 ? between / 2 : range.distance,
                                        larger(turn - range.low, range.high - turn) < PI - SLACK};
        found = CROSSES_ONE;
    }
    return found;
}

double crossing_near(const struct instruction *step, double complex z, struct continuation *across,
                     double *room)
{
    const struct ray *rays = instruction_rays(step);
    double nearest = INFINITY;
    *across = (struct continuation){0};
    for (int i = 0; i < MOST_RAYS && rays[i].along != 0; i++) {
        double size;
        struct program *argument = argument_program(step, i);
        struct dual g = from_ray(argument, &rays[i], z, &size);
        program_free(argument);
        double angle = carg(g.v), distance = fabs(angle) * magnitude(quotient(g.v, g.d));
        *room = smaller(magnitude(quotient(g.v, g.d)), *room);
        if (fabs(angle) < 1) { /* where two cuts overlap, the later one in the table applies */
            nearest = distance;
            *across = (struct continuation){
                angle > 0 || (angle == 0 && creal(rays[i].along) + cimag(rays[i].along) > 0) ? 1 : -1, i, 0,
                size, false};
        }
    }
    return nearest;
}

bool share_cuts(const struct instruction *a, const struct instruction *b)
{
    const struct ray *rays[] = {instruction_rays(a), instruction_rays(b)};
    if (!rays[0] || !rays[1])
        return false;
    bool same = (a->operation == CALL && builtins[a->which].branches_at) ==
                (b->operation == CALL && builtins[b->which].branches_at);
    for (int i = 0; i < MOST_RAYS; i++)
        same &= rays[0][i].from == rays[1][i].from && rays[0][i].along == rays[1][i].along;
    return same && code_is_same(code_argument(a), code_argument(b));
}
