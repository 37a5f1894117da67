#include "formula/branch.h"

#include <stdlib.h>

#define DIRECTIONS 16

static void evaluate(const struct function *function, const struct chart *chart, size_t n,
                     const double complex *x, unsigned want, struct sample *out)
{
    (void)want;
    for (size_t done = 0; done < n; done += CHUNK) {
        struct dual z[CHUNK];
        struct wide f[CHUNK];
        size_t count = n - done < CHUNK ? n - done : CHUNK;
        for (size_t i = 0; i < count; i++)
            z[i] = (struct dual){chart_z(chart, x[done + i]), chart->turn};
        code_run(code_of(function), count, z, f);
        for (size_t i = 0; i < count; i++)
            out[done + i] = (struct sample){f[i].x.v, f[i].x.d, f[i].twos * LOG_2};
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

static struct function *divisor(const struct function *function, int index)
{
    struct code code;
    return code_divisor(code_of(function), index, &code)
               ? branch_function(code, function->fence, function->type->singularities)
               : NULL;
}

static bool is_principal_at(const struct code *code, double complex z)
{
    for (const struct instruction *step = code->step; step < code->step + code->length; step++)
        if (step->across.side) {
            struct code argument = code_operand(step, 0);
            struct wide g = code_at(&argument, (struct dual){z, 0});
            if (!(step->across.side *
                      continuation_angle(step, instruction_rays(step)->from == 0 ? g.x.v : narrow(g).v) >
                  0))
                return false;
        }
    return true;
}

/* A root on one or more cuts counts if from some direction every step has its principal value. */
static bool is_spurious(const struct function *function, const struct root *root)
{
    const struct code *code = code_of(function);
    double step = 8 * larger(root->error, 0) + 64 * DBL_EPSILON * magnitude(root->z) + 1e-300;
    bool principal = is_principal_at(code, root->z);
    if (!principal && !(code_rounding(code, root->z) < step))
        step += 8 * larger(code_rounding(code, root->z), 0);
    for (int i = 0; i < DIRECTIONS && !principal; i++)
        principal = is_principal_at(code, root->z + step * direction(2 * PI * (i + 0.5) / DIRECTIONS));
    return !principal;
}

static const struct function_type type = {.evaluate = evaluate,
                                          .opaque = true,
                                          .divisor = divisor,
                                          .rounding = rounding,
                                          .is_spurious = is_spurious,
                                          .release = release};

struct function *branch_function(struct code code, const struct fence *fence,
                                 singularity_finder *singularities)
{
    struct branch *self = code.step ? malloc(sizeof *self) : NULL;
    if (!self) {
        free(code.step);
        return NULL;
    }
    *self = (struct branch){{.type = &self->type,
                             .has_slope = true,
                             .pole_free = !code_divides(&code) && (fence || !code_has_cut(&code))},
                            type,
                            code,
                            {{0, 0}, NULL, 0}};
    self->type.singularities = singularities;
    if (fence) {
        self->fence = *fence;
        self->function.fence = &self->fence;
    }
    return &self->function;
}
