#include "pipeline/track/frame.h"

#include "roots/truncated/converge.h"

#include <stdlib.h>

#define MOST_COPIES 8 /* of one multiple root in a frame */

/* A root's position is z over this: k² for a root in β², and otherwise 1. */
static double position_unit(const struct function *function)
{
    return function && is_of_beta(function) ? norm2(guide_of(function)->k) : 1;
}

static int count_factors(const struct function *function)
{
    return function && is_truncated(function) ? function->type->truncation->all_factors(function) : 0;
}

bool frame_add(struct frame *frame, const struct function *function, const struct root *root, size_t row)
{
    double unit = position_unit(function), rounding = 16 * DBL_EPSILON * magnitude(root->z);
    int members = root->order / copies_of(function, root);
    for (int i = 0; i == 0 || (i < members && i < MOST_COPIES); i++) {
        struct tracked_root *tracked =
            grow(frame->tracked, &frame->capacity, frame->count + 1, sizeof *tracked);
        if (!tracked)
            return false;
        frame->tracked = tracked;
        tracked[frame->count++] = (struct tracked_root){*root,
                                                        root->z / unit,
                                                        NAN,
                                                        (root->error + rounding) / unit + DBL_MIN,
                                                        .multiple = members > 1,
                                                        .factors = count_factors(function),
                                                        .row = row,
                                                        .curve = NO_CURVE};
    }
    return true;
}

static void take_signature(struct tracked_root *tracked, const struct mode *mode)
{
    int last = mode->landmarks - 1;
    double size = 0;
    for (int pass = 0; pass < 2; pass++)
        for (int i = 0; i < SIGNATURE_SIZE; i++) {
            int landmark = (i / FIELD_COMPONENTS * last + 1) / (SIGNATURE_LANDMARKS - 1);
            double complex value = mode->landmark[last > 0 ? landmark : 0][i % FIELD_COMPONENTS];
            if (pass)
                tracked->signature[i] = (float complex)(value / sqrt(size));
            else
                size += norm2(value);
        }
    tracked->has_signature = size > 1e-200 && isfinite(size);
}

void frame_take_signatures(struct frame *frame, const struct function *function)
{
    const struct mode_request request = {0};
    struct mode *mode = guide_of(function) ? guide_of(function)->type->mode_new(function, &request) : NULL;
    for (struct tracked_root *m = frame->tracked; m != frame->tracked + frame->count && mode; m++)
        if (!m->multiple && mode->type->solve(mode, &m->root))
            take_signature(m, mode);
    if (mode)
        mode->type->free(mode);
}

/*
 * The point for `function` that corresponds to a root of the nearby function `own`. It keeps its offset from
 * the branch point as that moves. For β² the offset kept is n_eff² − n_b², which changes far less with k than
 * the spacing of a wide guide's modes.
 */
static struct root carried_over(const struct function *function, const struct function *own, struct root root)
{
    bool carried = unfolds(own) && magnitude(root.offset) < 2 * magnitude(root.z);
    double stretch = position_unit(function) / position_unit(own);
    root.z =
        stretch * root.z + (carried ? function->domain.cut.branch - stretch * own->domain.cut.branch : 0);
    root.offset = carried ? stretch * root.offset : root.z - function->domain.cut.branch;
    root.log_offset += carried ? log(stretch) : 0;
    return root;
}

/* A truncated function's roots are converged outright, since its own values are too rough for a step. */
static double complex truncated_rate(const struct root *root, const struct function *const *functions,
                                     double share)
{
    double complex position[RATE_SAMPLES];
    for (int i = 0; i < RATE_SAMPLES; i++) {
        struct root guess = carried_over(functions[i], functions[0], *root);
        guess.factor = count_factors(functions[i]) == count_factors(functions[0]) ? guess.factor : 0;
        guess = converge_root(&(struct search){.function = functions[i]}, guess, 0, &(int){0});
        position[i] = isnan(guess.error) ? NAN : guess.z / position_unit(functions[i]);
    }
    return (4 * (position[1] - position[0]) - (position[2] - position[0])) / (2 * share);
}

/* Evaluates `function` at the point `*z` that a root is carried over to. The result's f/df is Newton's step
 * in z. */
static struct sample sample_at(const struct function *function, const struct function *own, struct root root,
                               double complex *z)
{
    root = carried_over(function, own, root);
    *z = root.z;
    struct chart chart = root_chart(function, &root);
    double complex x[2] = {root_coordinate(function, &chart, &root)};
    double apart = 1e-7 * (magnitude(x[0]) + 1e-3);
    struct sample s[2];
    x[1] = x[0] + apart;
    function->type->evaluate(function, &chart, function->has_slope ? 1 : 2, x,
                             function->has_slope ? WANT_SLOPE | WANT_VALUE : WANT_VALUE, s);
    s->df = function->has_slope ? s->df : (s[1].f * cexp(s[1].scale - s->scale) - s->f) / apart;
    s->f *= chart.logarithmic ? root.offset : chart.turn;
    return *s;
}

/*
 * The rate of a root's position. Newton's step from the old root grows in proportion to the root's move, and
 * so measures it, unless another root is as close as that move. The function is then a parabola, and its
 * three values over its first slope are used instead.
 */
static double complex rate_of(const struct root *root, const struct function *const *functions, double share)
{
    double complex z[RATE_SAMPLES], step[RATE_SAMPLES], value[RATE_SAMPLES], position[RATE_SAMPLES];
    struct sample s[RATE_SAMPLES];
    for (int i = 0; i < RATE_SAMPLES; i++) {
        s[i] = sample_at(functions[i], functions[0], *root, &z[i]);
        step[i] = s[i].f == 0 ? 0 : quotient(s[i].f, s[i].df);
        value[i] = s[i].f == 0 ? 0 : quotient(s[i].f, s->df) * cexp(s[i].scale - s->scale);
    }
    /*
     * Far from both roots of a close pair, Newton's step is linear again, but only half the move. That shows
     * as a slope that doubles between the samples.
     */
    double complex slopes = quotient(s[2].df, s[1].df) * cexp(s[2].scale - s[1].scale);
    bool straight = magnitude(step[2] - 2 * step[1] + step[0]) < 0.05 * magnitude(step[1] - step[0]) &&
                    magnitude(slopes - 2) > 0.5;
    for (int i = 0; i < RATE_SAMPLES; i++)
        position[i] = (z[i] - (straight ? step[i] : value[i])) / position_unit(functions[i]);
    return (4 * (position[1] - position[0]) - (position[2] - position[0])) / (2 * share);
}

/* Whether a fiber's mode with m = 0 is TE or TM, from its signature. Otherwise BOTH_POLARISATIONS. */
static enum polarisation polarisation_of(const struct tracked_root *tracked, const struct guide *guide)
{
    if (!tracked->has_signature || guide->m != 0 || guide->polarisation || !guide->type->factor)
        return BOTH_POLARISATIONS;
    return norm2(tracked->signature[E_Z]) + norm2(tracked->signature[H_PHI]) >
                   norm2(tracked->signature[H_Z]) + norm2(tracked->signature[E_PHI])
               ? ONLY_TM
               : ONLY_TE;
}

/*
 * A TE and a TM root can lie too close for their rates to be told apart in one function, so each root uses
 * only the factor of the function for its own polarisation.
 */
void frame_take_rates(struct frame *frame, const struct function *const *functions, double share)
{
    struct function *factor[ONLY_TM + 1][RATE_SAMPLES] = {{NULL}};
    for (struct tracked_root *m = frame->tracked; m != frame->tracked + frame->count; m++) {
        enum polarisation only = polarisation_of(m, guide_of(functions[0]));
        const struct function *chosen[RATE_SAMPLES];
        for (int i = 0; i < RATE_SAMPLES; i++) {
            if (only && !factor[only][i])
                factor[only][i] = guide_of(functions[i])->type->factor(functions[i], only);
            chosen[i] = factor[only][i] ? factor[only][i] : functions[i];
        }
        double complex rate =
            m->multiple ? NAN
                        : (is_truncated(functions[0]) ? truncated_rate : rate_of)(&m->root, chosen, share);
        m->exact_rate = is_finite(rate);
        m->rate = m->exact_rate ? rate : m->rate;
    }
    for (int i = 0; i < RATE_SAMPLES; i++) {
        function_free(factor[ONLY_TE][i]);
        function_free(factor[ONLY_TM][i]);
    }
}

double field_likeness(const struct tracked_root *a, const struct tracked_root *b)
{
    double complex sum = 0;
    if (a->factors == b->factors && a->root.factor && b->root.factor && a->root.factor != b->root.factor)
        return 0;
    if (!a->has_signature || !b->has_signature)
        return 1;
    for (int i = 0; i < SIGNATURE_SIZE; i++)
        sum += conj(a->signature[i]) * (double complex)b->signature[i];
    return norm2(sum);
}
