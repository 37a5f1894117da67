#include "pipeline/track/frame.h"

#include <stdlib.h>

#define MOST_MARKS 8 /* for one multiple root */

static double unit_of(const struct function *function)
{
    return function && is_of_beta(function) ? norm2(guide_of(function)->k) : 1;
}

bool frame_add(struct frame *frame, const struct function *function, const struct root *root, size_t row)
{
    double unit = unit_of(function), rounding = 16 * DBL_EPSILON * magnitude(root->z);
    for (int i = 0; i == 0 || (i < root->order && i < MOST_MARKS); i++) {
        struct mark *mark = grow(frame->mark, &frame->capacity, frame->count + 1, sizeof *mark);
        if (!mark)
            return false;
        frame->mark = mark;
        mark[frame->count++] =
            (struct mark){*root,      root->z / unit,   NAN, (root->error + rounding) / unit + DBL_MIN,
                          .row = row, .curve = NO_CURVE};
    }
    return true;
}

static void take_print(struct mark *mark, const struct mode *mode)
{
    int last = mode->landmarks - 1;
    double size = 0;
    for (int pass = 0; pass < 2; pass++)
        for (int i = 0; i < PRINT_SIZE; i++) {
            int interface = (i / FIELD_COMPONENTS * last + 1) / (PRINT_INTERFACES - 1);
            double complex value = mode->landmark[last > 0 ? interface : 0][i % FIELD_COMPONENTS];
            if (pass)
                mark->print[i] = (float complex)(value / sqrt(size));
            else
                size += norm2(value);
        }
    mark->has_print = size > 1e-200 && isfinite(size);
}

void frame_take_prints(struct frame *frame, const struct function *function)
{
    const struct mode_request request = {0};
    struct mode *mode = guide_of(function) ? guide_of(function)->type->mode_new(function, &request) : NULL;
    for (struct mark *m = frame->mark; m != frame->mark + frame->count && mode; m++)
        if (m->root.order <= 1 && mode->type->solve(mode, &m->root))
            take_print(m, mode);
    if (mode)
        mode->type->free(mode);
}

/*
 * The function at a root of `own`, which keeps its place about a branch point that moves. For β² that place
 * is n_eff² − n_b², which changes far less with k than the spacing of a wide guide's modes. The slope is in
 * z.
 */
static struct sample sample_at(const struct function *function, const struct function *own, struct root root,
                               double complex *z)
{
    bool carried = unfolds(own) && magnitude(root.offset) < 2 * magnitude(root.z);
    double stretch = unit_of(function) / unit_of(own);
    *z = root.z =
        stretch * root.z + (carried ? function->domain.cut.branch - stretch * own->domain.cut.branch : 0);
    root.offset = carried ? stretch * root.offset : root.z - function->domain.cut.branch;
    root.log_offset += carried ? log(stretch) : 0;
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
 * Newton's step from the root grows in proportion to the move, unless another root is as close as that. The
 * function itself is then a parabola, whose slope three values give.
 */
static double complex rate_of(const struct root *root, const struct function *const *functions, double share)
{
    double complex z[RATE_SAMPLES], step[RATE_SAMPLES], value[RATE_SAMPLES], place[RATE_SAMPLES];
    struct sample s[RATE_SAMPLES];
    for (int i = 0; i < RATE_SAMPLES; i++) {
        s[i] = sample_at(functions[i], functions[0], *root, &z[i]);
        step[i] = s[i].f == 0 ? 0 : quotient(s[i].f, s[i].df);
        value[i] = s[i].f == 0 ? 0 : quotient(s[i].f, s->df) * cexp(s[i].scale - s->scale);
    }
    /* Far from both of a close pair, the step is straight again, but half as long. The slope then doubles. */
    double complex slopes = quotient(s[2].df, s[1].df) * cexp(s[2].scale - s[1].scale);
    bool straight = magnitude(step[2] - 2 * step[1] + step[0]) < 0.05 * magnitude(step[1] - step[0]) &&
                    magnitude(slopes - 2) > 0.5;
    for (int i = 0; i < RATE_SAMPLES; i++)
        place[i] = (z[i] - (straight ? step[i] : value[i])) / unit_of(functions[i]);
    return (4 * (place[1] - place[0]) - (place[2] - place[0])) / (2 * share);
}

static enum polarisation polarisation_of(const struct mark *mark, const struct guide *guide)
{
    if (!mark->has_print || guide->m != 0 || guide->polarisation)
        return BOTH_POLARISATIONS;
    return norm2(mark->print[E_Z]) + norm2(mark->print[H_PHI]) >
                   norm2(mark->print[H_Z]) + norm2(mark->print[E_PHI])
               ? ONLY_TM
               : ONLY_TE;
}

/* TE and TM roots lie too close to move apart in one function, so each takes its own factor. */
void frame_take_rates(struct frame *frame, const struct function *const *functions, double share)
{
    struct function *factor[ONLY_TM + 1][RATE_SAMPLES] = {{NULL}};
    for (struct mark *m = frame->mark; m != frame->mark + frame->count; m++) {
        enum polarisation only = polarisation_of(m, guide_of(functions[0]));
        const struct function *chosen[RATE_SAMPLES];
        for (int i = 0; i < RATE_SAMPLES; i++) {
            if (only && !factor[only][i])
                factor[only][i] = guide_of(functions[i])->type->factor(functions[i], only);
            chosen[i] = factor[only][i] ? factor[only][i] : functions[i];
        }
        double complex rate = m->root.order > 1 ? NAN : rate_of(&m->root, chosen, share);
        m->exact_rate = is_finite(rate);
        m->rate = m->exact_rate ? rate : m->rate;
    }
    for (int i = 0; i < RATE_SAMPLES; i++) {
        function_free(factor[ONLY_TE][i]);
        function_free(factor[ONLY_TM][i]);
    }
}

double mark_likeness(const struct mark *a, const struct mark *b)
{
    double complex sum = 0;
    if (!a->has_print || !b->has_print)
        return 1;
    for (int i = 0; i < PRINT_SIZE; i++)
        sum += conj(a->print[i]) * (double complex)b->print[i];
    return norm2(sum);
}
