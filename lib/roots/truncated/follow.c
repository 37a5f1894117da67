/*
 * Roots that are closer together than they may have to move cannot be moved one by one: two might end on the
 * same root. So they are moved as a cluster, to as many roots as are nearest to its centre.
 */
#include "roots/truncated/follow.h"

#include "roots/matrix/nearest.h"
#include "roots/moments/point.h"

#define MOST_ROUNDS 24
#define MOST_PASSES 4 /* to part roots that have met */
#define ROUNDINGS 4   /* of z − branch and of the span, by which rounding moves a root at best */
#define MET 1e3       /* times that: two roots this near may be one. A step across them must leave no doubt */
#define ERROR_PER_NOISE 4
#define NOISY 1e4 /* times that: a step this short that has stopped shrinking is rounding too */

/* A cluster takes in every root within this many times its members' distances from the first, and doubts. */
#define CLEARANCE 2.5

/*
 * A step d from the linear problem is off by about d·(SLOPE_ERROR + CURVATURE·d/scale), where the scale is
 * the distance over which the matrix changes. The first term is that of a difference quotient.
 */
#define SLOPE_ERROR 1e-4
#define CURVATURE 10

/* The second term is capped by a power of this in each round, so that a wide cluster parts even if it is
 * overrated. */
#define LOOSENING 0.25
#define ROUNDS_TO_STALL 3

#define LONGEST_STEP 0.7 /* of the distance to the branch point, in a flat chart */

double roots_apart(const struct root *a, const struct root *b)
{
    double apart = magnitude(a->log_offset - b->log_offset);
    return apart < NEAR_IN_LOG && moderate(norm2(a->offset))
               ? magnitude(quotient(a->offset - b->offset, a->offset))
               : apart;
}

double root_noise(const struct function *function, const struct root *root)
{
    struct search search = {.function = function, .chart = root_chart(function, root)};
    double complex x = root_coordinate(function, &search.chart, root);
    return ROUNDINGS * resolution(&search, x) / (search.chart.logarithmic ? 1 : magnitude(root->offset));
}

struct cluster {
    int count;
    struct follower *member[MOST_NEAREST];
};

static bool holds(const struct cluster *cluster, const struct follower *follower)
{
    for (int i = 0; i < cluster->count; i++)
        if (cluster->member[i] == follower)
            return true;
    return false;
}

/* The cluster round one follower. If there are too many for one, the farther ones are left out. */
static struct cluster gather(struct follower *all, size_t count, struct follower *first)
{
    struct cluster cluster = {1, {first}};
    double reach = first->doubt;
    while (cluster.count < MOST_NEAREST) {
        struct follower *nearest = NULL;
        double least = INFINITY;
        for (struct follower *f = all; f < all + count; f++) {
            double apart = roots_apart(&first->root, &f->root);
            if (apart < least && apart <= CLEARANCE * (reach + f->doubt) && !holds(&cluster, f)) {
                least = apart;
                nearest = f;
            }
        }
        if (!nearest)
            break;
        cluster.member[cluster.count++] = nearest;
        reach = larger(least + nearest->doubt, reach);
    }
    return cluster;
}

/* Gives each member the nearest of the places, after their common shift is taken off. */
static void assign(const double complex *from, double complex *to, int count)
{
    double complex shift = 0;
    for (int i = 0; i < count; i++)
        shift += (to[i] - from[i]) / count;
    for (int i = 0; i < count; i++)
        for (int j = i + 1; j < count; j++)
            if (norm2(to[j] - shift - from[i]) < norm2(to[i] - shift - from[i])) {
                double complex nearer = to[j];
                to[j] = to[i];
                to[i] = nearer;
            }
}

/* Puts a follower at x. `step` is how far from there the matrix was evaluated. */
static void arrive(const struct search *chart, struct follower *f, double complex x, double step, int round)
{
    const struct function *function = chart->function;
    f->root = root_from_chart(chart, (struct point){x, 1, 0, 0});
    double noise = root_noise(function, &f->root);
    double scale = smaller(exp(function->domain.log_scale - creal(f->root.log_offset)), 1);
    step /= chart->chart.logarithmic ? 1 : magnitude(f->root.offset);
    double doubt = step * (SLOPE_ERROR + smaller(CURVATURE * step / scale, pow(LOOSENING, round)));
    f->doubt = doubt <= noise || (round >= ROUNDS_TO_STALL && step <= NOISY * noise) ? 0 : doubt;
}

static void step_cluster(struct search *search, const struct determinant *function, const struct cluster *c,
                         int round)
{
    struct search chart = {&function->function,
                           .chart = root_chart(&function->function, &c->member[0]->root)};
    double complex x[MOST_NEAREST], to[MOST_NEAREST], centre = 0;
    double extent = 0, unit = chart.chart.logarithmic ? INFINITY : magnitude(c->member[0]->root.offset);
    for (int i = 0; i < c->count; i++)
        centre += (x[i] = root_coordinate(chart.function, &chart.chart, &c->member[i]->root)) / c->count;
    for (int i = 0; i < c->count; i++)
        extent = larger(magnitude(x[i] - centre), extent);
    /* A point that is far nearer to one member than to the others would leave the others' steps no digits. */
    centre += c->count > 1 ? I * (extent / 4 + resolution(&chart, centre)) : 0;
    struct pencil pencil;
    bool sound = pencil_at(&pencil, function, &chart.chart, centre, true) &&
                 pencil_nearest(&pencil, &function->dense, c->count, INFINITY, to);
    pencil_free(&pencil);
    search->evaluations++;
    for (int i = 0; i < c->count; i++)
        c->member[i]->move = search->evaluations;
    for (int i = 0; i < c->count && sound; i++)
        to[i] = centre + to[i] * smaller(LONGEST_STEP * unit / magnitude(to[i]), 1);
    if (sound)
        assign(x, to, c->count);
    for (int i = 0; i < c->count; i++)
        if (sound)
            arrive(&chart, c->member[i], to[i], magnitude(to[i] - centre), round);
        else
            c->member[i]->doubt = NAN;
}

/*
 * Two roots may have moved farther than their doubts, and onto the same root. So those that have met are
 * moved once more as a cluster, which parts them unless the root is truly double.
 */
static bool doubt_those_that_met(const struct function *function, struct follower *all, size_t count)
{
    bool any = false;
    for (size_t i = 0; i < count; i++) {
        double near = MET * root_noise(function, &all[i].root);
        for (size_t j = 0; j < i; j++)
            if (all[i].move != all[j].move && !isnan(all[i].doubt + all[j].doubt) &&
                roots_apart(&all[i].root, &all[j].root) < near) {
                all[i].doubt = all[j].doubt = near;
                any = true;
            }
    }
    return any;
}

/* One step for each cluster that has a doubt. False if none has. */
static bool step_all(struct search *search, const struct determinant *function, struct follower *all,
                     size_t count, int round)
{
    size_t before = search->evaluations;
    for (size_t i = 0; i < count; i++)
        if (all[i].doubt > 0 && all[i].move <= before) {
            struct cluster cluster = gather(all, count, &all[i]);
            step_cluster(search, function, &cluster, round);
        }
    return search->evaluations > before;
}

void follow_roots(struct search *search, const struct determinant *function, struct follower *followers,
                  size_t count)
{
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        for (int round = 0; round < MOST_ROUNDS && step_all(search, function, followers, count, round);)
            round++;
        if (!doubt_those_that_met(&function->function, followers, count))
            break;
    }
    for (size_t i = 0; i < count; i++)
        followers[i].doubt = followers[i].doubt == 0 ? 0 : NAN;
}

void append_followers(struct search *search, const struct follower *followers, size_t count)
{
    for (const struct follower *f = followers; f < followers + count; f++) {
        struct root root = f->root;
        size_t same = 0;
        root.log_error = ERROR_PER_NOISE * root_noise(search->function, &root);
        root.error = root.log_error * magnitude(root.offset);
        while (same < search->root_count && !(roots_apart(&search->roots[same], &root) < 2 * root.log_error))
            same++;
        if (!isnan(f->doubt) && same < search->root_count)
            search->roots[same].order++;
        else if (!isnan(f->doubt))
            search_append(search, root);
    }
}
