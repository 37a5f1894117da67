#include "roots/truncated/converge.h"

#include <stdlib.h>

/*
 * With no tolerance given, a root has converged when one more level changes z by under FULL_TOLERANCE of it,
 * and z − branch and Im z by under PART_TOLERANCE of them. That level is then itself far better.
 */
#define FULL_TOLERANCE 1e-12
#define PART_TOLERANCE 3e-7

/* How far a root is first expected to move, as a share of the distance over which the function changes. */
#define FIRST_DOUBT 1e-3

#define LUCK 1e-3 /* a change may be small by chance, so this share of the one before it counts too */

/*
 * A root that has not converged at the last level that fits is kept, with its error, if its changes shrink by
 * at least SLOWEST_RATE from level to level and the error is below ROUGHEST of |z|.
 */
#define SLOWEST_RATE 0.6
#define ROUGHEST 1e-7

/* From this many rows on, a root is given up if LEVELS_AHEAD more at its present rate would not bring it
 * within ROUGHEST. */
#define COSTLY_ROWS 300
#define LEVELS_AHEAD 4

#define ROUGH_GUESS 1e-9 /* relative: a guess this far from its root may belong to any factor */

struct progress {
    struct root given;
    double change, before; /* its moves at the last level and the one before it; infinite if there was none */
    bool on_level;         /* it is a root of the last level, and no longer an estimate */
    bool done;
};

struct shape region_round(const struct root *roots, size_t count)
{
    struct box box = {roots->z, roots->z};
    for (size_t i = 1; i < count; i++)
        box = box_union(box, (struct box){roots[i].z, roots[i].z});
    return (struct shape){SHAPE_BOX, box};
}

/* The distance in t = log(z − branch) that corresponds to a distance in z. */
static double in_log(const struct root *root, double distance)
{
    return distance / (magnitude(root->offset) + DBL_MIN);
}

static bool has_converged(const struct function *function, const struct root *now, const struct root *before,
                          double tolerance)
{
    double change = roots_apart(now, before), noise = 4 * root_noise(function, now);
    if (tolerance > 0)
        return change <= smaller(in_log(now, tolerance * magnitude(now->z)), NEAR_IN_LOG) + noise;
    double imaginary = fabs(cimag(now->offset - before->offset)) - PART_TOLERANCE * fabs(cimag(now->z));
    return change <= noise + smaller(in_log(now, FULL_TOLERANCE * magnitude(now->z)),
                                     PART_TOLERANCE * larger(fabs(creal(now->log_offset)) / 10, 1)) &&
           in_log(now, imaginary) <= noise;
}

/* Where a root starts from at the next level: its given place, if that is better known than the last level's.
 */
static struct follower start_of(const struct function *function, const struct root *root,
                                const struct progress *p)
{
    double first = FIRST_DOUBT * smaller(in_log(root, exp(function->domain.log_scale)), 1);
    double given = in_log(&p->given, p->given.error);
    if (p->done)
        return (struct follower){*root, isnan(root->error) ? NAN : 0, 0};
    return (struct follower){given > 0 && given < smaller(p->change, first) ? p->given : *root,
                             smaller(p->change / 4, first) + root_noise(function, root), 0};
}

/* Sets a root's errors from its last changes. If they shrink by r < 1 a level, the rest add up to r/(1 − r).
 */
static void set_error(const struct function *function, struct root *root, const struct progress *p)
{
    double rate = p->change / p->before, noise = root_noise(function, root);
    double rest = p->change > 4 * noise && rate < 1 ? larger(rate / (1 - rate), 1) : 1;
    root->log_error =
        rest * p->change + 4 * noise + (isfinite(p->before) ? LUCK * p->before * smaller(rate, 1) : 0);
    root->error = root->log_error * magnitude(root->offset) +
                  4 * DBL_EPSILON * (magnitude(root->z) + magnitude(function->domain.cut.branch));
    if (!p->done &&
        !(rate < SLOWEST_RATE && isfinite(p->before) && root->error < ROUGHEST * magnitude(root->z)))
        root->error = NAN;
}

static bool is_hopeless(const struct root *root, const struct progress *p)
{
    return p->change * pow(p->change / p->before, LEVELS_AHEAD) > in_log(root, ROUGHEST * magnitude(root->z));
}

/* Moves the roots to one more level. False if all are done. */
static bool next_level(struct search *search, const struct determinant *level, const struct convergence *how,
                       struct root *roots, struct progress *progress, struct follower *followers,
                       size_t count)
{
    bool more = false;
    for (size_t i = 0; i < count; i++)
        followers[i] = start_of(search->function, &roots[i], &progress[i]);
    follow_roots(search, level, followers, count);
    for (size_t i = 0; i < count; i++) {
        struct progress *p = &progress[i];
        const struct root *now = &followers[i].root;
        if (p->done)
            continue;
        if (p->on_level && !isnan(followers[i].doubt)) {
            p->before = p->change;
            p->change = roots_apart(now, &roots[i]);
            p->done = has_converged(search->function, now, &roots[i], how->tolerance);
        }
        p->on_level = true;
        roots[i] = isnan(followers[i].doubt) ? roots[i] : *now;
        roots[i].error =
            !p->done && level->size >= COSTLY_ROWS && is_hopeless(now, p) ? NAN : followers[i].doubt;
        p->done |= isnan(roots[i].error);
        more |= !p->done;
    }
    return more;
}

void converge_roots(struct search *search, struct convergence *how, struct root *roots, size_t count)
{
    const struct function *function = search->function;
    const struct truncation *truncation = function->type->truncation;
    struct progress *progress = malloc((count + 1) * sizeof *progress);
    struct follower *followers = malloc((count + 1) * sizeof *followers);
    struct shape region = how->region ? *how->region : count ? region_round(roots, count) : (struct shape){0};
    bool more = count > 0 && progress && followers;
    search->out_of_memory |= !progress || !followers;
    for (size_t i = 0; i < count && more; i++) {
        progress[i] = (struct progress){roots[i], INFINITY, INFINITY, how->region != NULL, false};
        progress[i].given.error = how->region ? 0 : roots[i].error;
    }
    for (int level = how->level;
         more && level <= LAST_LEVEL && truncation->size(function, how->factor, level, &region) <= MOST_ROWS;
         level++) {
        struct determinant *made = truncation->make(function, how->factor, level, &region);
        search->out_of_memory |= !made;
        more = made && next_level(search, made, how, roots, progress, followers, count);
        function_free(made ? &made->function : NULL);
        how->level = level;
    }
    for (size_t i = 0; i < count; i++) {
        roots[i].factor = how->factor;
        if (search->out_of_memory || isnan(roots[i].error))
            roots[i].error = NAN;
        else
            set_error(function, &roots[i], &progress[i]);
    }
    free(progress);
    free(followers);
}

/* The factor that has the nearest root to a guess, among those whose order suits it; or 0. */
static int nearest_factor(struct search *search, const struct root *guess)
{
    const struct function *function = search->function;
    struct shape region = region_round(guess, 1);
    double least = INFINITY;
    int best = 0;
    for (int factor = 1, last = function->type->truncation->factors(function, &region); factor <= last;
         factor++) {
        struct root root = *guess;
        if (guess->order % function->type->truncation->copies(function, factor))
            continue;
        converge_roots(search, &(struct convergence){factor, FIRST_FULL_LEVEL, ROUGH_GUESS, NULL}, &root, 1);
        if (!isnan(root.error) && roots_apart(guess, &root) < least) {
            least = roots_apart(guess, &root);
            best = factor;
        }
    }
    return best;
}

struct root converge_root(struct search *search, struct root guess, double tolerance, int *level)
{
    struct convergence how = {guess.factor ? guess.factor : nearest_factor(search, &guess), FIRST_FULL_LEVEL,
                              tolerance, NULL};
    if (how.factor)
        converge_roots(search, &how, &guess, 1);
    else
        guess.error = NAN;
    guess.order = copies_of(search->function, &guess);
    *level = how.level;
    return guess;
}
