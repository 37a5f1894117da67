#include "roots/polish/polish.h"

#include "roots/moments/newton.h"
#include "roots/moments/small_circles.h"

#include <stdlib.h>

/*
 * A part this much smaller than the whole is recomputed from zero, which gives it its own relative accuracy.
 */
#define TINY_PART 1e-14

#define ROUGH 1e-11 /* of |z|; a root beside a branch point that is known no better is polished too */

#define PROBES 3    /* evaluations for each root: the root, and a point on each side to show the rounding */
#define NOISY 64    /* roundings */
#define ON_CUT 1e-8 /* radians */
#define MOST_PASSES 5
#define GROUP (MAX_BATCH / PROBES)

static bool same_chart(const struct chart *a, const struct chart *b)
{
    return a->logarithmic == b->logarithmic && a->origin == b->origin && a->theta == b->theta;
}

static double complex without_tiny_parts(double complex x, double error)
{
    double tiny = TINY_PART * magnitude(x) + error;
    return CMPLX(fabs(creal(x)) < tiny ? 0 : creal(x), fabs(cimag(x)) < tiny ? 0 : cimag(x));
}

/* The root, with no tiny parts, and a point to each side: just far enough off to round differently. */
static void place_probes(const struct search *search, struct point point, double complex *at)
{
    const struct chart *chart = &search->chart;
    at[0] = without_tiny_parts(point.x, chart->logarithmic ? 0 : point.error / 4);
    /* A secant needs a longer base, for a slope good to seven digits. */
    double apart = (search->derivative_free ? 1e7 : 300) * resolution(search, at[0]) + 64 * point.error;
    if (search->function->unfolding) /* stay well away from the branch point */
        apart = smaller(apart, 1e-4 * magnitude(chart->logarithmic
                                                    ? at[0]
                                                    : chart->origin - search->function->cut.branch + at[0]));
    at[1] = at[0] + apart;
    at[2] = at[0] - apart;
}

/* Where one step from each probe ends. */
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

enum progress { ELSEWHERE, AGAIN, SETTLED };

static enum progress take_step(const struct search *search, const double complex *at,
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

    /* Without another pass, a part that has only now become tiny would keep this one's rounding. */
    double complex cleaned = without_tiny_parts(ends[0], 0);
    return (cimag(cleaned) == 0 && cimag(at[0]) != 0) || (creal(cleaned) == 0 && creal(at[0]) != 0) ? AGAIN
                                                                                                    : SETTLED;
}

/* One more step for each point that is already at a simple root. The scatter of its probes is its error. */
static void finish(struct search *search, struct point *points, size_t n, enum progress *progress)
{
    double complex x[GROUP * PROBES] = {0};
    struct sample samples[GROUP * PROBES];
    for (size_t i = 0; i < n; i++)
        place_probes(search, points[i], &x[PROBES * i]);
    search_evaluate(search, PROBES * n, x, samples);
    for (size_t i = 0; i < n; i++)
        progress[i] = take_step(search, &x[PROBES * i], &samples[PROBES * i], &points[i]);
}

/* Leaves the point alone unless it settles. The first probes allow for this much noise. */
static bool settle(struct search *search, struct point *point, double noise, double room)
{
    struct point moved = {point->x, 1, noise, 0};
    enum progress progress = AGAIN;
    for (int pass = 0; pass < MOST_PASSES && progress == AGAIN; pass++)
        finish(search, &moved, 1, &progress);
    /* A secant's probes are so far apart that they take another root close by for noise. */
    if (search->derivative_free && !(moved.error < 1e-3 * room))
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
    const double radii[] = {converged ? 1e-5 * scale + 1e6 * point->error : 0, scale / 4, 0.25};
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
static bool refine(struct search *search, struct point *point, double size, double room)
{
    double scale = search->chart.logarithmic ? 1
                   : size > 0                ? size
                                             : larger(magnitude(point->x), 1e8 * point->error);
    scale = scale > 0 ? scale : 1;
    bool converged = point->order == 1 && settle(search, point, 0, room), settled = converged;
    if (point->order <= 1 && !converged) {
        struct point moved = {without_tiny_parts(point->x, 0), 1, 0, 0};
        newton(search, &moved, 1, (struct newton_limits){smaller(scale, room), INFINITY, NEWTON_ROUNDS});
        converged = !isnan(moved.error);
        *point = converged ? moved : *point;
        settled = converged && settle(search, point, 0, room);
    }
    if (settled && !search->function->type->opaque)
        return true;
    if (verify(search, point, converged, scale, room))
        return true;
    /* Noise that changes only in steps is hidden from close probes, and stops Newton's method and small
     * contours. */
    if (!converged && point->order == 1 && point->error < 1e-9 * magnitude(point->x) &&
        !search->function->type->opaque && settle(search, point, point->error, room))
        return true;
    /*
     * A second root a few hundred roundings away defeats both probes and contours, but not Newton's method.
     * A secant that spans a second cut has a huge slope, so its short steps prove nothing.
     */
    point->error *= 4;
    return converged && !search->function->type->opaque &&
           !(search->derivative_free && search->function->second.exists);
}

/* The probes and rings cannot see the rounding of the function's constants, and may miss other rounding. */
static double unseen_error(const struct search *search, struct point point)
{
    const struct function *function = search->function;
    if (!function->type->rounding)
        return point.width;
    double shift = function->type->rounding(function, &search->chart, point.x + point.width), n = point.order;
    if (point.order == 1)
        return shift;
    /*
     * F is c·wⁿ at a distance w, so a change that moves a simple root there by `shift` spreads this one by:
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
        finish(search, &again, 1, &progress);
    return progress == SETTLED ? larger(again.error, point.error) : point.error;
}

static struct root conclude(struct search *search, struct point point)
{
    const struct function *function = search->function;
    point.error = confirmed_error(search, point);
    struct root root = root_from_chart(search, point);
    double unseen = unseen_error(search, point);
    if (isfinite(unseen))
        root.error += unseen * (search->chart.logarithmic ? magnitude(root.offset) : 1);
    root.error += DBL_EPSILON * magnitude(root.z);
    if (function->unfolding)
        root.error +=
            4 * DBL_EPSILON *
            (chart_span(search) + (has_remote_branch(function) ? 0 : magnitude(function->cut.branch)));
    return root;
}

static bool repeats(const struct function *function, const struct root *a, const struct root *b)
{
    if (!(fabs(creal(a->z - b->z)) <= a->error + b->error && magnitude(a->z - b->z) <= a->error + b->error))
        return false;
    return !function->unfolding ||
           magnitude(a->log_offset - b->log_offset) <= (a->log_error + b->log_error) / 4 + 4 * DBL_EPSILON;
}

/* Takes roots[first] and those after it that share its chart through the quick path. Returns where it
 * stopped. */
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
        finish(search, points, n, progress);
    for (size_t i = 0; i < n; i++)
        if (progress[i] == SETTLED)
            roots[first + i] = conclude(search, points[i]);
    return first + (n ? n : 1);
}

/* Whether a guess has wandered out of its region, or off the function's sheet. */
static bool has_strayed(const struct function *function, const struct root *guess, const struct root *root,
                        const struct shape *region)
{
    double theta = cimag(root->log_offset);
    if (magnitude(root->z - guess->z) <= 16 * (root->error + guess->error))
        return false;
    if (is_guided_shape(region))
        return !root_is_guided(root);
    if (function->unfolding && fabs(theta - function->cut.angle - PI) > PI &&
        fabs(theta - cimag(guess->log_offset)) > 1e-3)
        return true;
    return region && !shape_holds(region, root->z, 2 * root->error);
}

/* Polishes given[i] by the general path. With `apart`, the roots already settled are deflated too. */
static void polish_as_it_is(struct search *search, const struct root *given, struct root *roots, size_t count,
                            size_t i, const struct shape *region, bool apart)
{
    double size = region && !is_guided_shape(region) ? magnitude(box_half(region->box)) : 0;
    struct point point;
    size_t declared = search->root_count;
    search->chart = root_chart(search->function, &given[i]);
    root_in_chart(search, &given[i], &point);
    point.error = search->chart.logarithmic ? 0 : point.error;
    search->near_count = 0;
    if (!search->function->pole_free)
        gather_neighbours(search, (struct box){point.x, point.x}, INFINITY);
    for (size_t j = 0; j < count && apart; j++) {
        struct point other;
        if (!isnan(roots[j].error) && root_in_chart(search, &roots[j], &other))
            admit(search, other);
    }
    double room = search->chart.logarithmic ? INFINITY : room_for(given, count, i);
    bool found = refine(search, &point, size,
                        search->function->room > 0 ? smaller(search->function->room, room) : room);
    search->root_count = declared;
    struct root root = conclude(search, point);
    if (found && !has_strayed(search->function, &given[i], &root, region))
        roots[i] = root;
}

/*
 * A root may lie on a cut, so it is polished in each continuation of the function, and the nearest is kept.
 */
static void polish_across_cuts(struct search *search, const struct root *given, struct root *roots,
                               size_t count, size_t i, const struct shape *region, bool apart)
{
    const struct function *whole = search->function;
    const struct root unpolished = roots[i];
    struct root best = unpolished;
    struct function *local;
    for (int index = 0; (local = whole->type->local(whole, &given[i], index)); index++) {
        local->cut = whole->cut;
        search->function = local;
        polish_as_it_is(search, given, roots, count, i, region, apart);
        if (!isnan(roots[i].error) && !local->type->is_spurious(local, &roots[i]) &&
            (isnan(best.error) || magnitude(roots[i].z - given[i].z) < magnitude(best.z - given[i].z)))
            best = roots[i];
        roots[i] = unpolished;
        search->function = whole;
        function_free(local);
    }
    roots[i] = best;
}

/* On a second cut the function jumps, so such a root is polished with that cut turned aside, one way or the
 * other. */
static void polish_on_second_cut(struct search *search, const struct root *given, struct root *roots,
                                 size_t count, size_t i, const struct shape *region, bool apart)
{
    const struct function *whole = search->function;
    const struct root unpolished = roots[i];
    double complex from = whole->second.branch, z = given[i].z;
    double near = ON_CUT * magnitude(z - from);
    if (magnitude(z - ray_nearest(from, direction(whole->second.angle), z)) > near)
        return;
    for (int side = 0; side < 2 && isnan(roots[i].error); side++) {
        double angle =
            from == whole->cut.branch ? whole->cut.angle + 2 * PI * side : whole->second.angle + side - 0.5;
        struct function *turned = whole->type->recut(whole, false, angle);
        search->out_of_memory |= !turned;
        search->function = turned ? turned : whole;
        polish_as_it_is(search, given, roots, count, i, region, apart);
        z = roots[i].z;
        if (!(magnitude(z - given[i].z) < near &&
              magnitude(z - ray_nearest(from, direction(whole->second.angle), z)) <= roots[i].error))
            roots[i] = unpolished;
        search->function = whole;
        function_free(turned);
    }
}

static void polish_one(struct search *search, const struct root *given, struct root *roots, size_t count,
                       size_t i, const struct shape *region, bool apart)
{
    const struct function *function = search->function;
    struct root beside = given[i];
    bool vouched = function->type->local && function->type->vouches(function, &beside);
    if (!function->type->local)
        polish_as_it_is(search, given, roots, count, i, region, apart);
    else if (!vouched || beside.error > ROUGH * magnitude(beside.z))
        polish_across_cuts(search, given, roots, count, i, region, apart);
    if (vouched && !(roots[i].error < beside.error && magnitude(roots[i].z - beside.z) <= beside.error))
        roots[i] = beside;
    if (function->second.exists && isnan(roots[i].error))
        polish_on_second_cut(search, given, roots, count, i, region, apart);
}

static bool repeats_any(const struct function *function, const struct root *roots, size_t i)
{
    for (size_t j = 0; j < i; j++)
        if (repeats(function, &roots[i], &roots[j]))
            return true;
    return false;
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
    if (!given || search->function->obstacle)
        count = 0;
    for (size_t i = 0; i < count && !search->function->type->opaque;)
        i = polish_group(search, given, roots, i, count);
    for (size_t i = 0; i < count; i++)
        if (isnan(roots[i].error))
            polish_one(search, given, roots, count, i, region, false);
    for (size_t i = 0; i < count; i++)
        for (int tries = 0; repeats_any(search->function, roots, i); tries++) {
            roots[i] = given[i];
            roots[i].error = NAN;
            if (tries == 0 && given[i].order == 0)
                polish_one(search, given, roots, count, i, region, true);
        }
    for (size_t i = 0; i < count && search->function->type->refine; i++)
        if (!isnan(roots[i].error))
            search->function->type->refine(search->function, &roots[i]);
    free(given);
}
