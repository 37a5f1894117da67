#include "formula/cuts/branch.h"

#include "roots/domain/domains.h"

#include <stdlib.h>

#define DIRECTIONS 16
#define NOISE 0.3 /* a value whose error may be this share of it says nothing of its phase */

/* the least distance from a root at which is_spurious looks, even at an exact zero */
#define LEAST_STEP 1e-300

/*
 * The accuracy to ask for at z. Beside a hole, the count already allows for the noise that the fence
 * predicts, so the value need be no better than that.
 */
static struct tolerance tolerance_at(const struct function *function, double complex z)
{
    struct tolerance tolerance = usual_tolerance(z);
    struct clearance c = function->domain.fence ? fence_clearance(function->domain.fence, (struct box){z, z})
                                                : (struct clearance){0, 0};
    if (c.noise > USUAL_SHARE / 16)
        tolerance = (struct tolerance){larger(c.noise, USUAL_SHARE),
                                       smaller(c.noise * c.distance, tolerance.shift), false};
    return tolerance;
}

static void evaluate(const struct function *function, const struct chart *chart, size_t n,
                     const double complex *x, unsigned want, struct sample *out)
{
    struct program *program = program_of(function);
    for (size_t done = 0; done < n; done += CHUNK) {
        struct dual z[CHUNK];
        struct bounded f[CHUNK];
        size_t count = n - done < CHUNK ? n - done : CHUNK;
        for (size_t i = 0; i < count; i++)
            z[i] = (struct dual){chart_z(chart, x[done + i]), chart->turn};
        program_run(program, count, z, f);
        for (size_t i = 0; i < count; i++) {
            if (!(f[i].error < USUAL_SHARE * fabs(creal(f[i].value.x.v)))) {
                f[i] = program_improve(program, z[i], f[i], tolerance_at(function, z[i].v));
                double shift = larger(program->shift_at_zero, usual_tolerance(z[i].v).shift);
                if (want & WANT_SURE && !is_within(f[i], (struct tolerance){NOISE, shift, false}))
                    f[i].value.x.v = NAN;
            }
            out[done + i] = (struct sample){f[i].value.x.v, f[i].value.x.d, f[i].value.twos * LOG_2};
        }
    }
}

double branch_rounding(const struct function *function, double complex z)
{
    struct bounded f = program_at(program_of(function), z, tolerance_at(function, z));
    return f.error / magnitude(f.value.x.d);
}

static double rounding(const struct function *function, const struct chart *chart, double complex x)
{
    return branch_rounding(function, chart_z(chart, x));
}

static void release(struct function *function)
{
    struct branch *self = (struct branch *)function;
    for (int i = 0; self->argument && i < self->program->count; i++)
        program_free(self->argument[i]);
    free(self->argument);
    program_free(self->program);
    free(self->code.step);
}

static struct function *divisor(const struct function *function, int index)
{
    struct code code;
    return code_divisor(code_of(function), index, &code)
               ? branch_function(code, function->domain.fence, function->domain.singularities)
               : NULL;
}

bool branch_is_principal(const struct function *function, double complex z)
{
    const struct branch *self = (const struct branch *)function;
    for (int i = 0; i < self->program->count; i++) {
        const struct instruction *step = &self->program->node[i].step;
        if (!step->across.side)
            continue;
        struct wide g = program_at(self->argument[i], z, rough_tolerance(z)).value;
        double angle = carg(g.x.v * conj(instruction_rays(step)[step->across.ray].along));
        if (!(step->across.side * angle_near(angle, step->across.centre) > 0))
            return false;
    }
    return true;
}

/*
 * A root of a continued branch is spurious unless the branch is the principal one there. A root on one or
 * more cuts is kept if, from some direction, every step has its principal value.
 */
static bool is_spurious(const struct function *function, const struct root *root)
{
    double step = 8 * larger(root->error, 0) + 64 * DBL_EPSILON * magnitude(root->z) + LEAST_STEP;
    bool principal = branch_is_principal(function, root->z);
    double moved = principal ? 0 : branch_rounding(function, root->z);
    if (!(moved < step))
        step += 8 * larger(moved, 0);
    for (int i = 0; i < DIRECTIONS && !principal; i++)
        principal =
            branch_is_principal(function, root->z + step * direction(2 * PI * (i + 0.5) / DIRECTIONS));
    return !principal;
}

/* Builds the branch's programs. False if memory runs out. */
static bool prepare(struct branch *self)
{
    struct program *p = self->program = program_new(self->code);
    bool sound = p && (self->argument = calloc((size_t)p->count, sizeof *self->argument));
    for (int i = 0; sound && i < p->count; i++)
        sound = !p->node[i].step.across.side ||
                (self->argument[i] = argument_program(p->node[i].source, p->node[i].step.across.ray));
    self->function.shortfall = p ? &p->shortfall : NULL;
    return sound;
}

static const struct function_type type = {
    .evaluate = evaluate, .opaque = true, .divisor = divisor, .rounding = rounding, .release = release};

struct function *branch_function(struct code code, const struct fence *fence,
                                 singularity_finder *singularities)
{
    struct branch *self = code.step ? malloc(sizeof *self) : NULL;
    if (!self) {
        free(code.step);
        return NULL;
    }
    *self = (struct branch){{&self->type,
                             {&plain_domain, .singularities = singularities, .is_spurious = is_spurious},
                             .has_slope = true,
                             .pole_free = !code_divides(&code) && (fence || !code_has_cut(&code))},
                            .type = type,
                            .code = code};
    if (fence) {
        self->fence = *fence;
        self->function.domain.fence = &self->fence;
    }
    if (prepare(self))
        return &self->function;
    function_free(&self->function);
    return NULL;
}
