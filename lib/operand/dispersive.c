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

/* ε(k) or μ(k) of one medium, or the conductivity of one sheet. */
struct medium_law {
    struct law law;
    struct medium_law *next;
    const struct material *material;
    struct function *formula; /* if there is no material; with neither, it is graphene */
    struct graphene graphene;
    bool of_index; /* the formula gives n, so ε is its square */
    bool inverted;
};

static struct dual law_at(const struct law *law, double complex k)
{
    const struct medium_law *self = (const struct medium_law *)law;
    if (self->material)
        return formula_permittivity(&self->material->formula, (struct dual){2 * PI / k, -2 * PI / (k * k)});
    if (!self->formula)
        return graphene_conductivity(&self->graphene, k);
    struct sample s;
    self->formula->type->evaluate(self->formula, &(struct chart){.turn = 1}, 1, &k, WANT_SLOPE | WANT_VALUE,
                                  &s);
    struct dual value = dual_times(s.scale == 0 ? 1 : cexp(s.scale), (struct dual){s.f, s.df});
    return self->of_index ? dual_mul(value, value) : value;
}

/* The law as a callback for the solver, or if its member `inverted` is set, 1/law, whose roots are its poles.
 */
static int sample_law(void *law, size_t n, const double complex *k, double complex *f, double complex *df)
{
    for (size_t i = 0; i < n; i++) {
        struct dual value = law_at(law, k[i]);
        value = ((const struct medium_law *)law)->inverted ? dual_div((struct dual){1, 0}, value) : value;
        f[i] = is_finite(value.v) ? value.v : 0;
        if (df)
            df[i] = is_finite(value.d) ? value.d : 1;
    }
    return 0;
}

/*
 * Appends to `out` each root of `function` in the box at which the law has a pole, or with no law, every
 * root. Returns the new count, or −1 if the search fails or there are more than `most`.
 */
static int add_poles(const struct law *law, const struct function *function, struct box box,
                     double complex *out, int count, int most)
{
    struct search search = {.function = function};
    search_all(&search, &(struct shape){SHAPE_BOX, box});
    count = search.gap_count || search.out_of_memory ? -1 : count;
    for (const struct root *r = search.roots; r != search.roots + search.root_count && count >= 0; r++) {
        double complex step = 1e-6 * larger(magnitude(r->z), magnitude(box_half(box))) * CMPLX(0.6, 0.8);
        if (r->order < 1)
            continue;
        if (law &&
            magnitude(law->at(law, r->z + step / 100).d) < BLOWS_UP * magnitude(law->at(law, r->z + step).d))
            continue;
        if (count < most)
            out[count] = r->z;
        count = count < most ? count + 1 : -1;
    }
    search_free(&search);
    return count;
}

/* Graphene's conductivity has poles where Fermi's function does, at half the photon's energy less or plus the
 * Fermi level. */
static struct function *graphene_divisor(const struct graphene *g, int index)
{
    struct values values;
    struct complaint ignored;
    double T = BOLTZMANN * g->temperature;
    values.count = 0;
    values_set(&values, "rate", HBAR_C / (4 * T));
    values_set(&values, "start", (graphene_energy(g, 0) / 2 - fabs(g->fermi)) / (2 * T));
    return index > 0 ? NULL
                     : expression_function("cosh(rate*z+start)",
                                           (struct vocabulary){"z", &values, .unit = NULL}, &ignored);
}

static struct function *law_divisor(const struct law *law, int index)
{
    const struct medium_law *self = (const struct medium_law *)law;
    return self->formula ? self->formula->type->divisor(self->formula, index)
                         : graphene_divisor(&self->graphene, index);
}

/*
 * A formula's poles, however weak, are found among the roots of its divisors. A material's poles are strong
 * enough to be found as the roots of 1/ε. Graphene has a branch point on the imaginary axis.
 */
static int law_poles(const struct law *law, bool zeros, double complex lo, double complex hi,
                     double complex *out, int most)
{
    struct medium_law copy = *(const struct medium_law *)law;
    struct box box = {lo, hi};
    int count = 0;
    if (copy.material) {
        struct callback_function callback;
        copy.inverted = !zeros;
        callback_init(
            &callback,
            &(struct winding_function){.evaluate = sample_law, .context = &copy, .has_derivative = 1},
            &(struct winding_options){0}, &(bool){false});
        return add_poles(zeros ? NULL : law, &callback.determinant.function, box, out, 0, most);
    }
    if (!copy.formula) {
        *out = -graphene_energy(&copy.graphene, 0) / HBAR_C;
        return box_holds(box, *out);
    }
    if (zeros)
        return add_poles(NULL, copy.formula, box, out, 0, most);
    struct function *divisor;
    for (int i = 0; count >= 0 && (divisor = law_divisor(law, i)); i++) {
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
    *law = (struct medium_law){
        {law_at, law_poles, law_divisor}, p->laws, step->material, .of_index = s->operand->role == INDEX};
    p->laws = law;
    if (!strcmp(s->text, GRAPHENE))
        law->graphene = graphene_of(family, &p->values);
    else if (step->formula && !(formula_compile(s, scope_of(p, family), "k", &code, complaint) &&
                                ((law->formula = code_function(code)) || complain_of_memory(complaint))))
        return NULL;
    return &law->law;
}

bool dispersive_attach(struct problem *p, const struct family *family, struct stack *stack,
                       struct complaint *complaint)
{
    for (int i = 0; i <= stack->layers && is_of_frequency(family) && p->steps; i++)
        for (enum property property = ELECTRIC; property < PROPERTIES; property++) {
            struct layer *layer = &stack->layer[i];
            const struct step *step = structure_step(p, stack, property, i, true);
            if (!step || !step->dispersive)
                continue;
            if (property != SHEET && stack->beta != 0 &&
                (i == stack->layers || (i == 0 && stack->geometry->has_substrate)))
                return complain(complaint,
                                "an outer medium can depend on k only if beta is 0; give it a number") ||
                       setting_blame(step->setting, complaint);
            const struct law **law = property == SHEET ? &layer->sheet_law : &layer->medium.law[property];
            if (!(*law = law_for(p, family, step, complaint)))
                return false;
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
        if (m && m->caution.text && creal(region.hi) * m->caution.longest > 2 * PI &&
            creal(region.lo) * m->caution.shortest < 2 * PI)
            return complain(complaint, "of a material in this region: %s", m->caution.text);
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
