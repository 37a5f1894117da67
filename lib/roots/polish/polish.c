#include "roots/polish/polish.h"

#include "roots/moments/newton.h"
#include "roots/moments/small_circles.h"

#include <stdlib.h>

/*
 * A real or imaginary part below this share of |x| is set to zero and recomputed by the next step, which
 * gives it a relative accuracy of its own.
 */
#define TINY_PART 1e-14

#define PROBES 3 /* evaluations for each root: the root, and a point on each side to show the rounding */
#define NOISY 64 /* a root whose error is more roundings than this is probed a second time */
#define MOST_PASSES 5
#define GROUP (MAX_BATCH / PROBES) /* roots that are probed in one batch */

/* Roundings from a root to its probes. A secant needs the longer base, for a slope good to seven digits. */
#define NEWTON_BASE 300
#define SECANT_BASE 1e7
#define BRANCH_SHARE 1e-4 /* probes may go this share of the way to a branch point */
#define ROOM_SHARE 1e-3   /* a secant's error may be this share of the distance to the next root */

/*
 * The first circle round a converged root has a radius of CIRCLE_SHARE of the region's size, plus
 * CIRCLE_ERRORS times the root's error.
 */
#define CIRCLE_SHARE 1e-5
#define CIRCLE_ERRORS 1e6

#define SCALE_ERRORS 1e8  /* with no region, a guess may be this many of its errors from its root */
#define NEARLY_THERE 1e-9 /* a relative error with which a root that does not converge is still probed */
#define SAME_SHEET 1e-3   /* radians by which arg(z − branch) may change if the root is off the sheet */

static bool same_chart(const struct chart *a, const struct chart *b)
{
    return a->logarithmic == b->logarithmic && a->origin == b->origin && a->theta == b->theta;
}

static double complex without_tiny_parts(double complex x, double error)
{
    double tiny = TINY_PART * magnitude(x) + error;
    return CMPLX(fabs(creal(x)) < tiny ? 0 : creal(x), fabs(cimag(x)) < tiny ? 0 : cimag(x));
}

/*
 * Places the three probes: the root with its tiny parts set to zero, and a point to each side that is just
 * far enough off to round differently.
 */
static void place_probes(const struct search *search, struct point point, double complex *at)
{
    const struct chart *chart = &search->chart;
    at[0] = without_tiny_parts(point.x, chart->logarithmic ? 0 : point.error / 4);
    double apart =
        (search->derivative_free ? SECANT_BASE : NEWTON_BASE) * resolution(search, at[0]) + 64 * point.error;
    if (unfolds(search->function)) /* stay well away from the branch point */
        apart =
            smaller(apart, BRANCH_SHARE * magnitude(chart->logarithmic ? at[0] : from_branch(search, at[0])));
    at[1] = at[0] + apart;
    at[2] = at[0] - apart;
}

/* Where one step of Newton's method, or of the secant method, from each probe ends. */
static void step_from_probes(const struct search *search, const double complex *at, const struct sample *s,
                             double complex *ends)
{
    double complex f[PROBES];
    for (int p = 0; p < PROBES; p++)
        f[p] = search->derivative_free ? s[p].f * cexp(s[p].scale - s[0].scale) : s[p].f;
    for (int p = 0; p < PROBES; p++) {
        double complex slope = search->derivative_free ? (f[1] - f[2]) / creal(at[1] - at[2]) : s[p].df;
        ends[p] = at[p] - (f[p] == 0 ? 0 : quotient(f[p], slope));
    }
}

/* What probes show: the root is not here; it needs another pass; or it has its final value and error. */
enum progress { ELSEWHERE, AGAIN, SETTLED };

static enum progress judge_probes(const struct search *search, const double complex *at,
                                  const struct sample *samples, struct point *point)
{
    double complex ends[PROBES];
    step_from_probes(search, at, samples, ends);
    double scatter = magnitude(ends[1] - ends[0]) + magnitude(ends[2] - ends[0]),
           apart = creal(at[1] - at[0]);
    if (!(magnitude(ends[0] - at[0]) <= 2 * apart + 16 * scatter))
        return ELSEWHERE;
    /* Wider probes will rise above rounding noise. Near a multiple root they would scatter all the more. */
    point->error = scatter > apart / 4 ? scatter : 4 * (scatter + resolution(search, ends[0]));
    if (scatter > apart / 4)
        return AGAIN;
    point->x = ends[0];

    /* If this step has made a part tiny, that part still has the step's rounding, and needs another pass. */
    double complex cleaned = without_tiny_parts(ends[0], 0);
    return (cimag(cleaned) == 0 && cimag(at[0]) != 0) || (creal(cleaned) == 0 && creal(at[0]) != 0) ? AGAIN
                                                                                                    : SETTLED;
}

/* One more step for each of n ≥ 1 points that are at simple roots. The scatter of its probes is its error. */
static void probe_points(struct search *search, struct point *points, size_t n, enum progress *progress)
{
    double complex x[GROUP * PROBES];
    struct sample samples[GROUP * PROBES];
    place_probes(search, points[0], x);
    for (size_t i = 1; i < n; i++)
        place_probes(search, points[i], &x[PROBES * i]);
    search_evaluate(search, PROBES * n, x, samples);
    for (size_t i = 0; i < n; i++)
        progress[i] = judge_probes(search, &x[PROBES * i], &samples[PROBES * i], &points[i]);
}

/*
 * Probes the point until it settles, and leaves it unchanged if it does not. The first probes allow for an
 * error of `noise`. `room` is the distance to the nearest other root or singularity.
 */
static bool settle(struct search *search, struct point *point, double noise, double room)
{
    struct point moved = {point->x, 1, noise, 0};
    enum progress progress = AGAIN;
    for (int pass = 0; pass < MOST_PASSES && progress == AGAIN; pass++)
        probe_points(search, &moved, 1, &progress);
    /* A secant's probes are so far apart that they take another root close by for noise. */
    if (search->derivative_free && !(moved.error < ROOM_SHARE * room))
        return false;
    if (progress == SETTLED)
        *point = moved;
    return progress == SETTLED;
}

/* The distance to the nearest other estimate. */
static double room_for(const struct root *roots, size_t count, size_t i)
{
    double nearest = INFINITY;
    for (size_t j = 0; j < count; j++)
        if (fabs(creal(roots[j].offset - roots[i].offset)) < nearest && roots[j].offset != roots[i].offset)
            nearest = smaller(magnitude(roots[j].offset - roots[i].offset), nearest);
    return nearest;
}

/* Contours round the point give its order, and an error that allows for rounding inside the function. */
static bool verify(struct search *search, struct point *point, bool converged, double scale, double room)
{
    /* Wide circles are best for a multiple root. For a simple one they only pick up its neighbours. */
    const double radii[] = {converged ? CIRCLE_SHARE * scale + CIRCLE_ERRORS * point->error : 0, scale / 4,
                            1.0 / 4};
    for (size_t i = !converged; i < COUNT(radii); i++) {
        struct point seen = *point;
        struct isolation how = {smaller(radii[i], room / 3), converged || point->order > 1,
                                16 * resolution(search, seen.x)};
        if (!isolate(search, &seen, how) || seen.order < 1 ||
            (point->order > 1 && seen.order != point->order))
            continue;
        double apart = magnitude(seen.x - point->x);
        if (converged && seen.order == 1 && apart < 8 * (seen.error + point->error))
            seen = (struct point){point->x, 1, 2 * seen.error + apart, 0};
        else
            seen = (struct point){without_tiny_parts(seen.x, seen.error), seen.order, 4 * seen.error,
                                  seen.width};
        *point = seen;
        return true;
    }
    return false;
}

/* The general path, for a rough guess, a multiple root or an opaque function. */
static bool polish_point(struct search *search, struct point *point, double size, double room)
{
    double scale = search->chart.logarithmic ? 1
                   : size > 0                ? size
                                             : larger(magnitude(point->x), SCALE_ERRORS * point->error);
    scale = scale > 0 ? scale : 1;
    bool converged = point->order == 1 && settle(search, point, 0, room), settled = converged;
    if (point->order <= 1 && !converged) {
        struct point moved = {without_tiny_parts(point->x, 0), 1, 0, 0};
        newton(search, &moved, 1,
               (struct newton_limits){smaller(scale, room), INFINITY, NEWTON_ROUNDS, false});
        converged = !isnan(moved.error);
        *point = converged ? moved : *point;
        settled = converged && settle(search, point, 0, room);
    }
    if (settled && !search->function->type->opaque)
        return true;
    if (verify(search, point, converged, scale, room))
        return true;
    /*
     * Rounding noise that changes in steps is invisible to close probes, yet it stops Newton's method and the
     * small circles. So try probes that are spaced for the estimate's own error.
     */
    if (!converged && point->order == 1 && point->error < NEARLY_THERE * magnitude(point->x) &&
        !search->function->type->opaque && settle(search, point, point->error, room))
        return true;
    /*
     * A second root a few hundred roundings away defeats both probes and contours, but not Newton's method. A
     * secant that spans a second cut has a huge slope, so its short steps prove nothing.
     */
    point->error *= 4;
    return converged && !search->function->type->opaque &&
           !(search->derivative_free && search->function->domain.second.exists);
}

/*
 * The error to add for what probes and rings cannot see: the width of a multiple root, the rounding of the
 * function's constants, and any other rounding that they missed.
 */
static double unseen_error(const struct search *search, struct point point)
{
    const struct function *function = search->function;
    if (!function->type->rounding)
        return point.width;
    double shift = function->type->rounding(function, &search->chart, point.x + point.width), n = point.order;
    if (point.order == 1)
        return shift;
    /*
     * At a distance w from a root of order n, F = c·wⁿ. A change in F that gives a Newton step of `shift`
     * there is n·c·wⁿ⁻¹·shift, which splits the root by w·(n·shift/w)^(1/n).
     */
    double spread = point.width * pow(n * shift / point.width, 1 / n);
    return point.width + (isfinite(spread) ? spread : 0);
}

/* One set of probes may by chance show too little of the noise, so a noisy root gets a wider set too. */
static double confirmed_error(struct search *search, struct point point)
{
    struct point again = point;
    enum progress progress = ELSEWHERE;
    if (point.order == 1 && !search->derivative_free && !search->function->type->opaque &&
        point.error > NOISY * resolution(search, point.x))
        probe_points(search, &again, 1, &progress);
    return progress == SETTLED ? larger(again.error, point.error) : point.error;
}

/* The point as a root, with every source of error added up. */
static struct root finished_root(struct search *search, struct point point)
{
    const struct function *function = search->function;
    point.error = confirmed_error(search, point);
    struct root root = root_from_chart(search, point);
    double unseen = unseen_error(search, point);
    if (isfinite(unseen))
        root.error += unseen * (search->chart.logarithmic ? magnitude(root.offset) : 1);
    root.error += DBL_EPSILON * magnitude(root.z);
    double branch = has_remote_branch(function) ? 0 : magnitude(function->domain.cut.branch);
    if (unfolds(function))
        root.error += 4 * DBL_EPSILON * (chart_span(search) + branch);
    return root;
}

/* Whether two roots are the same, on the same sheet, to within their errors. */
static bool repeats(const struct function *function, const struct root *a, const struct root *b)
{
    if (!(fabs(creal(a->z - b->z)) <= a->error + b->error && magnitude(a->z - b->z) <= a->error + b->error))
        return false;
    return !unfolds(function) ||
           magnitude(a->log_offset - b->log_offset) <= (a->log_error + b->log_error) / 4 + 4 * DBL_EPSILON;
}

/*
 * The quick path: probes roots[first] and the simple roots after it that share its chart, in one batch.
 * Returns the index at which to go on.
 */
static size_t polish_group(struct search *search, const struct root *given, struct root *roots, size_t first,
                           size_t count)
{
    struct point points[GROUP];
    enum progress progress[GROUP];
    size_t n = 0;
    search->chart = root_chart(search->function, &given[first]);
    for (; n < GROUP && first + n < count && given[first + n].order == 1; n++) {
        struct chart chart = root_chart(search->function, &given[first + n]);
        if (!same_chart(&chart, &search->chart))
            break;
        root_in_chart(search, &given[first + n], &points[n]);
        points[n].error = 0;
    }
    if (n > 0)
        probe_points(search, points, n, progress);
    for (size_t i = 0; i < n; i++)
        if (progress[i] == SETTLED)
            roots[first + i] = finished_root(search, points[i]);
    return first + (n ? n : 1);
}

/* Whether a guess has wandered out of its region, or off the function's sheet. */
static bool has_strayed(const struct function *function, const struct root *guess, const struct root *root,
                        const struct shape *region)
{
    double theta = cimag(root->log_offset);
    if (magnitude(root->z - guess->z) <= 16 * (root->error + guess->error))
        return false;
    if (is_half_plane(region))
        return !root_in_half_plane(root);
    if (unfolds(function) && fabs(theta - function->domain.cut.angle - PI) > PI &&
        fabs(theta - cimag(guess->log_offset)) > SAME_SHEET)
        return true;
    return region && !shape_holds(region, root->z, 2 * root->error);
}

void polish_root(const struct polishing *p, size_t i, const struct function *function, double room)
{
    struct search *search = p->search;
    const struct function *whole = search->function;
    double size = p->region && !is_half_plane(p->region) ? magnitude(box_half(p->region->box)) : 0;
    struct point point;
    size_t declared = search->root_count;
    search->function = function;
    search->chart = root_chart(function, &p->given[i]);
    root_in_chart(search, &p->given[i], &point);
    point.error = search->chart.logarithmic ? 0 : point.error;
    search->near_count = 0;
    if (!function->pole_free)
        gather_neighbours(search, (struct box){point.x, point.x}, INFINITY);
    for (size_t j = 0; j < p->count && p->apart; j++) {
        struct point other;
        if (!isnan(p->roots[j].error) && root_in_chart(search, &p->roots[j], &other))
            admit(search, other);
    }
    bool found =
        polish_point(search, &point, size,
                     smaller(room, search->chart.logarithmic ? INFINITY : room_for(p->given, p->count, i)));
    search->root_count = declared;
    struct root root = finished_root(search, point);
    if (found && !has_strayed(function, &p->given[i], &root, p->region))
        p->roots[i] = root;
    search->function = whole;
}

static void polish_one(const struct polishing *p, size_t i)
{
    const struct function *function = p->search->function;
    if (function->domain.type->polish)
        function->domain.type->polish(p, i);
    else
        polish_root(p, i, function, INFINITY);
}

static bool repeats_any(const struct function *function, const struct root *roots, size_t i)
{
    for (size_t j = 0; j < i; j++)
        if (repeats(function, &roots[i], &roots[j]))
            return true;
    return false;
}

/* First the quick path; then the general one; then a retry for guesses that met on one root. */
static void polish_each(const struct polishing *p)
{
    struct polishing apart = *p;
    apart.apart = true;
    for (size_t i = 0; i < p->count && !p->search->function->type->opaque;)
        i = polish_group(p->search, p->given, p->roots, i, p->count);
    for (size_t i = 0; i < p->count; i++)
        if (isnan(p->roots[i].error))
            polish_one(p, i);
    for (size_t i = 0; i < p->count; i++)
        for (int tries = 0; repeats_any(p->search->function, p->roots, i); tries++) {
            p->roots[i] = p->given[i];
            p->roots[i].error = NAN;
            if (tries == 0 && p->given[i].order == 0)
                polish_one(&apart, i);
        }
}

void search_polish(struct search *search, struct root *roots, size_t count, const struct shape *region)
{
    struct root *given = malloc((count + 1) * sizeof *given);
    search->out_of_memory |= !given;
    for (size_t i = 0; i < count; i++) {
        if (given)
            given[i] = roots[i];
        roots[i].error = NAN;
    }
    if (!given || search->function->why_unsolvable)
        count = 0;
    const struct domain_type *domain = search->function->domain.type;
    (domain->polish_all ? domain->polish_all
                        : polish_each)(&(struct polishing){search, given, roots, count, region, false});
    for (size_t i = 0; i < count && search->function->type->refine; i++)
        if (!isnan(roots[i].error))
            search->function->type->refine(search->function, &roots[i]);
    free(given);
}
