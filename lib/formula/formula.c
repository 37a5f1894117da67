#include "formula/formula.h"

#include "formula/code.h"

#include <stdlib.h>

#define CHUNK 8

struct expression {
    struct function function;
    struct code code;
};

static const struct code *code_of(const struct function *function)
{
    return &((const struct expression *)function)->code;
}

static void run(const struct code *code, size_t n, const struct dual *z, struct sample *out)
{
    struct dual stack[STACK][CHUNK];
    size_t top = 0;
    for (size_t i = 0; i < n; i++)
        stack[0][i] = z[i];
    for (const struct instruction *step = code->step; step < code->step + code->length; step++) {
        bool push = step->operation <= PUSH_Z, binary = step->operation >= ADD;
        top = top + push - binary;
        for (size_t i = 0; i < n; i++) {
            if (push)
                stack[top][i] = step->operation == PUSH_Z ? z[i] : (struct dual){step->number, 0};
            else
                stack[top][i] = instruction_apply(step, stack[top][i], stack[top + binary][i]);
        }
    }
    for (size_t i = 0; i < n; i++)
        out[i] = (struct sample){stack[top][i].v, stack[top][i].d, 0};
}

static void evaluate(const struct function *function, const struct chart *chart, size_t n,
                     const double complex *x, unsigned want, struct sample *out)
{
    (void)want;
    for (size_t done = 0; done < n; done += CHUNK) {
        struct dual z[CHUNK];
        size_t count = n - done < CHUNK ? n - done : CHUNK;
        for (size_t i = 0; i < count; i++)
            z[i] = (struct dual){chart_z(chart, x[done + i]), chart->turn};
        run(code_of(function), count, z, out + done);
    }
}

static double rounding(const struct function *function, const struct chart *chart, double complex x)
{
    return code_rounding(code_of(function), chart_z(chart, x));
}

static void release(struct function *function)
{
    free(code_of(function)->step);
}

/* Takes over the code. */
static struct function *from_code(const struct function_type *type, struct code code)
{
    struct expression *self = malloc(sizeof *self);
    if (!self) {
        free(code.step);
        return NULL;
    }
    *self = (struct expression){{.type = type, .has_slope = true, .pole_free = code.entire}, code};
    return &self->function;
}

/* A divisor's own divisors are among the whole formula's. */
static struct function *divisor(const struct function *function, int index)
{
    static const struct function_type part = {
        .evaluate = evaluate, .opaque = true, .rounding = rounding, .release = release};
    struct code code;
    return code_divisor(code_of(function), index, &code) ? from_code(&part, code) : NULL;
}

struct function *expression_function(const char *text, struct values *values, bool collect,
                                     struct complaint *complaint)
{
    static const struct function_type whole = {
        .evaluate = evaluate, .opaque = true, .divisor = divisor, .rounding = rounding, .release = release};
    struct code code;
    if (!code_parse(&code, text, values, collect, complaint))
        return NULL;
    struct function *function = from_code(&whole, code);
    if (!function)
        complain_of_memory(complaint);
    return function;
}
