#include "formula/cuts/essential.h"

#include "formula/value/evaluate.h"
#include "roots/count/cover.h"

#define CROWDED_PHASE 300.0 /* radians; some two hundred roots are found before it is reached */
#define WIDEST (1.0 / 256)  /* of the region's diagonal */

/* A pole's least box has these shares of |z| and of the region's diagonal, so that rounding cannot close it.
 */
#define LEAST_OF_PLACE 1e-9
#define LEAST_OF_REGION 1e-15

/* The operand that a step takes to an exponent, in effect; its length is 0 if there is none. */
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
    int count = 0;
    for (const struct instruction *step = code->step; step < code->step + code->length; step++) {
        struct code exponent = exponent_of(step);
        struct function *inner = code_divides(&exponent)
                                     ? branch_function(code_extended(exponent, "", 0), function->domain.fence,
                                                       essential_singularities)
                                     : NULL;
        struct search search = {.function = inner, .budget = WORK_BASE / 10};
        if (inner)
            count_in_cells(&search, &(struct shape){SHAPE_BOX, {lo, hi}});
        for (const struct root *r = search.roots; r != search.roots + search.root_count; r++) {
            double least =
                LEAST_OF_PLACE * magnitude(r->z) + LEAST_OF_REGION * magnitude(hi - lo) + 16 * r->error;
            bool fresh = r->order < 0 && count < MOST_SINGULARITIES; /* the count itself will meet any more */
            for (int i = 0; i < count; i++)
                fresh &= magnitude(out[i].z - r->z) > out[i].reach;
            if (!fresh)
                continue;
            double widest = WIDEST * magnitude(hi - lo), reach = crowded_reach(code, r->z, least, widest);
            if (function->domain.fence) /* cuts crowd there too, and each costs far more than a root */
                reach = smaller(8 * reach, widest);
            out[count++] = (struct singularity){r->z, larger(reach, least), ESSENTIAL};
        }
        search_free(&search);
        function_free(inner);
    }
    return count;
}
