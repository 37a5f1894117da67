#include "formula/formula.h"

#include <stdlib.h>

struct expression {
    struct function function;
    struct code code;
};

static const struct code *code_of(const struct function *function)
{
    return &((const struct expression *)function)->code;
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
        code_run(code_of(function), count, z, z);
        for (size_t i = 0; i < count; i++)
            out[done + i] = (struct sample){z[i].v, z[i].d, 0};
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

struct function *code_function(struct code code)
{
    static const struct function_type whole = {
        .evaluate = evaluate, .opaque = true, .divisor = divisor, .rounding = rounding, .release = release};
    return from_code(&whole, code);
}

struct function *expression_function(const char *text, struct values *values, bool collect,
                                     struct complaint *complaint)
{
    struct code code;
    if (!code_parse(&code, text, "z", values, collect, complaint))
        return NULL;
    if (code.length == 1 && code.step->operation == PUSH) {
        complain(complaint, "the expression does not depend on z");
        free(code.step);
        return NULL;
    }
    struct function *function = code_function(code);
    if (!function)
        complain_of_memory(complaint);
    return function;
}
