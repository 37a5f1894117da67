#include "formula/cuts/essential.h"

#include "formula/value/evaluate.h"
#include "roots/count/cover.h"

/*
 * Roots are crowded at a distance r from a point if an exponent g has |g′|·r above this many radians. Some
 * two hundred roots are found before that is reached.
 */
#define CROWDED_PHASE 300.0
#define WIDEST (1.0 / 256) /* the largest box round a singularity, over the region's diagonal */

/*
 * The box round an exponent's pole is at least these shares of |z| and of the region's diagonal, so that
 * rounding cannot close it.
 */
#define LEAST_OF_PLACE 1e-9
#define LEAST_OF_REGION 1e-15

/*
 * The operand in which a step grows or oscillates exponentially: a power's exponent, or the argument of exp,
 * sin, a Bessel function and the like. Its length is 0 if there is none.
 */
static struct code exponent_of(const struct instruction *step)
{
    if (step->operation == POWER)
        return code_operand(step, 1);
    const struct builtin *f = &builtins[step->which];
    bool oscillates =
        step->operation == CALL && *f->name != ' ' &&
        (f->ray->along == 0 || f->kind == CYLINDRICAL || (f->kind == IN_BALLS && f->ray->from == 0));
    return oscillates ? code_argument(step) : (struct code){0};
}

static bool is_crowded(const struct code *code, double complex z, double reach)
{
    double complex offset = reach * OBLIQUE;
    for (const struct instruction *step = code->step; step < code->step + code->length; step++) {
        struct code exponent = exponent_of(step);
        if (exponent.length <= 1 || code_is_constant(exponent))
            continue;
        struct program *program = program_new(exponent);
        struct dual g = narrow(program_at(program, z + offset, rough_tolerance(z + offset)).value);
        program_free(program);
        if (!(magnitude(g.d) * reach < CROWDED_PHASE))
            return true;
    }
    return false;
}

double crowded_reach(const struct code *code, double complex z, double least, double most)
{
    double reach = least;
    if (!is_crowded(code, z, reach))
        return 0;
    while (2 * reach < most && is_crowded(code, z, reach))
        reach *= 2;
    return reach;
}

int essential_singularities(const struct function *function, double complex lo, double complex hi,
                            struct singularity *out)
{
    const struct code *code = code_of(function);
    const struct fence *fence = function->domain.fence;
    int count = 0;
    for (const struct instruction *step = code->step; step < code->step + code->length; step++) {
        struct code exponent = exponent_of(step);
        if (!code_divides(&exponent))
            continue;
        struct function *inner =
            branch_function(code_extended(exponent, "", 0), fence, essential_singularities);
        struct search search = {.function = inner, .budget = WORK_BASE / 10};
        if (inner)
            count_in_cells(&search, &(struct shape){SHAPE_BOX, {lo, hi}});
        for (const struct root *r = search.roots; r != search.roots + search.root_count; r++) {
            double least =
                LEAST_OF_PLACE * magnitude(r->z) + LEAST_OF_REGION * magnitude(hi - lo) + 16 * r->error;
            bool fresh = r->order < 0 && count < MOST_SINGULARITIES; /* any more are left to the count */
            for (int i = 0; i < count; i++)
                fresh &= magnitude(out[i].z - r->z) > out[i].reach;
            if (!fresh)
                continue;
            double widest = WIDEST * magnitude(hi - lo), reach = crowded_reach(code, r->z, least, widest);
            if (fence) /* cuts crowd there too, and each costs far more than a root */
                reach = smaller(8 * reach, widest);
            out[count++] = (struct singularity){r->z, larger(reach, least), ESSENTIAL};
        }
        search_free(&search);
        function_free(inner);
        if (!inner || search.out_of_memory)
            return -1;
    }
    return count;
}
