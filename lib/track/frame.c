#include "track/frame.h"

#include "relation/mode.h"
#include "relation/stack_function.h"

#include <stdlib.h>

#define MOST_MARKS 8 /* for one multiple root */

static double unit_of(const struct function *function)
{
    return function && is_of_beta(function) ? norm2(stack_of(function)->k) : 1;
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
    int last = mode->stack.layers - 1;
    double size = 0;
    for (int pass = 0; pass < 2; pass++)
        for (int i = 0; i < PRINT_SIZE; i++) {
            int interface = (i / FIELD_COMPONENTS * last + 1) / (PRINT_INTERFACES - 1);
            double complex value = mode->interface[last > 0 ? interface : 0][i % FIELD_COMPONENTS];
            if (pass)
                mark->print[i] = (float complex)(value / sqrt(size));
            else
                size += norm2(value);
        }
    mark->has_print = size > 1e-200 && isfinite(size);
}

void frame_take_prints(struct frame *frame, const struct function *function)
{
    struct mode mode = {.station = NULL};
    for (struct mark *m = frame->mark; m != frame->mark + frame->count && stack_of(function); m++)
        if (m->root.order <= 1 && mode_open(&mode, stack_of(function), function, &m->root))
            take_print(m, &mode);
    mode_free(&mode);
}

/* One of Newton's steps on from the root, which keeps its place about a branch point that moves. */
static double complex stepped(const struct function *function, const struct function *own, struct root root)
{
    bool carried = own->unfolding && magnitude(root.offset) < 2 * magnitude(root.z);
    root.z += carried ? function->cut.branch - own->cut.branch : 0;
    root.offset = carried ? root.offset : root.z - function->cut.branch;
    struct chart chart = root_chart(function, &root);
    double complex x[2] = {root_coordinate(function, &chart, &root)};
    double apart = 1e-7 * (magnitude(x[0]) + 1e-3);
    struct sample s[2];
    x[1] = x[0] + apart;
    function->type->evaluate(function, &chart, function->has_slope ? 1 : 2, x,
                             function->has_slope ? WANT_SLOPE : WANT_VALUE, s);
    double complex slope =
        function->has_slope ? s[0].df : (s[1].f * cexp(s[1].scale - s[0].scale) - s[0].f) / apart;
    double complex step = s[0].f == 0 ? 0 : quotient(s[0].f, slope);
    return (root.z - (chart.logarithmic ? root.offset : chart.turn) * step) / unit_of(function);
}

void frame_take_rates(struct frame *frame, const struct function *function, const struct function *later,
                      double share)
{
    for (struct mark *m = frame->mark; m != frame->mark + frame->count; m++) {
        double complex rate =
            m->root.order > 1
                ? NAN
                : (stepped(later, function, m->root) - stepped(function, function, m->root)) / share;
        m->exact_rate = is_finite(rate);
        m->rate = m->exact_rate ? rate : m->rate;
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
