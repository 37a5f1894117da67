#include "operand/dispersive.h"

#include "formula/formula.h"
#include "operand/structure.h"
#include "operand/value_formula.h"
#include "roots/callback.h"
#include "roots/solve.h"

#include <stdlib.h>

/*
 * At a true pole, the law's derivative grows at least this many times when the distance shrinks a
 * hundredfold.
 */
#define BLOWS_UP 30

/* ε(k) or μ(k) of one medium. */
struct medium_law {
    struct law law;
    struct medium_law *next;
    const struct material *material;
    struct function *formula; /* if there is no material */
    bool of_index;            /* the formula gives n, so ε is its square */
};

static struct dual law_at(const struct law *law, double complex k)
{
    const struct medium_law *self = (const struct medium_law *)law;
    if (self->material)
        return formula_permittivity(&self->material->formula, (struct dual){2 * PI / k, -2 * PI / (k * k)});
    struct sample s;
    self->formula->type->evaluate(self->formula, &(struct chart){.turn = 1}, 1, &k, WANT_SLOPE | WANT_VALUE,
                                  &s);
    struct dual value = dual_times(s.scale == 0 ? 1 : cexp(s.scale), (struct dual){s.f, s.df});
    return self->of_index ? dual_mul(value, value) : value;
}

/* 1/law, as a callback for the solver: its roots are the law's poles. */
static int inverse(void *law, size_t n, const double complex *k, double complex *f, double complex *df)
{
    for (size_t i = 0; i < n; i++) {
        struct dual value = dual_div((struct dual){1, 0}, law_at(law, k[i]));
        f[i] = is_finite(value.v) ? value.v : 0;
        if (df)
            df[i] = is_finite(value.d) ? value.d : 1;
    }
    return 0;
}

/*
 * Appends to `out` each root of `function` in the box at which the law has a pole. Returns the new count, or
 * −1 if the search fails or there are more than `most`.
 */
static int add_poles(const struct law *law, const struct function *function, struct box box,
                     double complex *out, int count, int most)
{
    struct search search = {.function = function};
    search_all(&search, &(struct shape){SHAPE_BOX, box});
    count = search.gap_count || search.out_of_memory ? -1 : count;
    for (const struct root *r = search.roots; r != search.roots + search.root_count && count >= 0; r++) {
        double complex step = 1e-6 * larger(magnitude(r->z), magnitude(box_half(box))) * CMPLX(0.6, 0.8);
        if (magnitude(law->at(law, r->z + step / 100).d) < BLOWS_UP * magnitude(law->at(law, r->z + step).d))
            continue;
        if (count < most)
            out[count] = r->z;
        count = count < most ? count + 1 : -1;
    }
    search_free(&search);
    return count;
}

/*
 * A formula's poles, however weak, are found among the roots of its divisors. A material's poles are strong
 * enough to be found as the roots of 1/ε.
 */
static int law_poles(const struct law *law, double complex lo, double complex hi, double complex *out,
                     int most)
{
    struct medium_law copy = *(const struct medium_law *)law;
    struct box box = {lo, hi};
    int count = 0;
    if (copy.material) {
        struct callback_function reciprocal;
        callback_init(&reciprocal,
                      &(struct winding_function){.evaluate = inverse, .context = &copy, .has_derivative = 1},
                      &(struct winding_options){0}, &(bool){false});
        return add_poles(law, &reciprocal.determinant.function, box, out, 0, most);
    }
    struct function *divisor;
    for (int i = 0; count >= 0 && (divisor = copy.formula->type->divisor(copy.formula, i)); i++) {
        count = add_poles(law, divisor, box, out, count, most);
        function_free(divisor);
    }
    return count;
}

static struct law *law_for(struct problem *p, const struct family *family, const struct step *step,
                           struct complaint *complaint)
{
    const struct setting *s = step->setting;
    struct medium_law *law = malloc(sizeof *law);
    struct code code;
    if (!law)
        return complain_of_memory(complaint), NULL;
    *law = (struct medium_law){{law_at, law_poles}, p->laws, .of_index = s->operand->role == INDEX};
    p->laws = law;
    if (!step->formula)
        law->material = material_cache_find(&p->materials, s->text, complaint);
    else if (formula_compile(s, family, &p->values, "k", &code, complaint) &&
             !(law->formula = code_function(code)))
        complain_of_memory(complaint);
    return law->material || law->formula ? &law->law : NULL;
}

bool dispersive_attach(struct problem *p, const struct family *family, struct stack *stack,
                       struct complaint *complaint)
{
    for (const struct step *step = p->step; step < p->step + p->steps; step++) {
        const struct operand *o = step->setting->operand;
        const char *target = parameter_of(o);
        struct law *law = step->dispersive ? law_for(p, family, step, complaint) : NULL;
        if (step->dispersive && !law)
            return false;
        for (int i = 0; i <= stack->layers && law; i++) {
            char name[MAX_NAME];
            structure_medium(stack, &p->values, is_permittivity(o) ? "eps" : "mu", i, name);
            if (strcmp(name, target) != 0)
                continue;
            if (stack->beta != 0 && (i == stack->layers || (i == 0 && stack->geometry->has_substrate)))
                return complain(complaint,
                                "an outer medium can depend on k only if beta is 0; give it a number") ||
                       setting_blame(step->setting, complaint);
            stack->layer[i].medium.law[!is_permittivity(o)] = law;
        }
    }
    return true;
}

bool dispersive_covers(const struct problem *p, struct box region, struct complaint *complaint)
{
    for (const struct medium_law *law = p->laws; law; law = law->next) {
        const struct material *m = law->material;
        if (m && (creal(region.hi) * m->shortest > 2 * PI * (1 + 1e-9) ||
                  creal(region.lo) < 2 * PI / m->longest * (1 - 1e-9)))
            return complain(
                complaint,
                "the region reaches past a material's range, %.6g to %.6g um, where its model may be wrong",
                m->shortest, m->longest);
    }
    return true;
}

void dispersive_forget(struct problem *p)
{
    while (p->laws) {
        struct medium_law *law = p->laws;
        p->laws = law->next;
        function_free(law->formula);
        free(law);
    }
}
