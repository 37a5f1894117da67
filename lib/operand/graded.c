#include "operand/graded.h"

#include "formula/value/evaluate.h"
#include "operand/circle_of_frequencies.h"
#include "operand/structure.h"
#include "operand/value_formula.h"

#include <stdlib.h>

#define STEEPEST_PLAIN_LAW 20 /* with a larger alpha, all the change is in a thin rim */

static struct grading *fresh_grading(struct problem *p, int layer, int channels, bool flat)
{
    for (; p->gradings <= layer; p->gradings++)
        p->grading[p->gradings] = (struct grading){0};
    grading_free(&p->grading[layer]);
    p->grading[layer] = (struct grading){.channels = channels, .flat = flat};
    return &p->grading[layer];
}

/* A formula in the position, compiled once for each frequency. With none, the component is uniform. */
struct component {
    struct program *program[1 + SHIFTS_ON_CIRCLE]; /* at the case's own frequency, then at the shifted ones */
    int count;
    bool of_index; /* the formula gives n, so ε is its square */
    double complex uniform;
};

/* The context is ε and ε_z. */
static void from_formulas(const void *context, double r, double complex value[CHANNELS])
{
    for (int axial = 0; axial < 2; axial++) {
        const struct component *c = (const struct component *)context + axial;
        double complex eps[1 + SHIFTS_ON_CIRCLE] = {c->uniform};
        for (int i = 0; i < c->count; i++) {
            eps[i] = program_value(c->program[i], r);
            eps[i] *= c->of_index ? eps[i] : 1;
        }
        value[axial ? CHANNEL_AXIAL : CHANNEL_EPS] = eps[0];
        if (c->count > 1)
            derivatives_from_circle(eps[0], eps + 1, value + (axial ? CHANNEL_AXIAL_RATE : CHANNEL_RATE));
    }
}

static bool compile(const struct problem *p, const struct family *family, const struct values *shifted,
                    const struct setting *s, struct component *c, struct complaint *complaint)
{
    struct scope scope = scope_of(p, family);
    c->of_index = s->operand->role == INDEX;
    for (; c->count < 1 + (shifted ? SHIFTS_ON_CIRCLE : 0); c->count++) {
        struct code code;
        scope.values = c->count ? &shifted[c->count - 1] : &p->values;
        if (!formula_compile(s, scope, p->position, &code, complaint))
            return false;
        c->program[c->count] = program_new(code);
        free(code.step);
        if (!c->program[c->count])
            return complain_of_memory(complaint);
    }
    return true;
}

/* Fits layer i from its formulas for ε and ε_z. One of them may be NULL; `uniform` then stands for ε. */
static bool fit_formulas(struct problem *p, const struct family *family, const struct values *shifted, int i,
                         const struct step *const step[2], double complex uniform, const double ends[2],
                         struct complaint *complaint)
{
    struct component c[2] = {{.uniform = uniform}, {.uniform = 0}};
    bool sound = true;
    for (int axial = 0; axial < 2; axial++)
        sound = sound &&
                (!step[axial] || compile(p, family, shifted, step[axial]->setting, &c[axial], complaint));
    struct grading *grading = fresh_grading(p, i,
                                            step[1]   ? CHANNELS
                                            : shifted ? CHANNEL_AXIAL
                                                      : 1,
                                            family->relation->geometry->flat);
    sound = sound && grading_fit(grading, from_formulas, c, ends[0], ends[1], complaint);
    for (int axial = 0; axial < 2; axial++)
        for (int n = 0; n < c[axial].count; n++)
            program_free(c[axial].program[n]);
    return sound || setting_blame(step[!step[0]]->setting, complaint);
}

/* ε(r) = core + (outside − core)·(r/radius)^alpha. */
struct power_law {
    double complex core, outside;
    double radius, alpha;
};

static void from_power_law(const void *context, double r, double complex value[CHANNELS])
{
    const struct power_law *law = context;
    value[CHANNEL_SHARE] = pow(r / law->radius, law->alpha);
    value[CHANNEL_EPS] = law->core + (law->outside - law->core) * value[CHANNEL_SHARE];
}

bool graded_core(struct problem *p, const struct family *family, const struct grading **grading,
                 struct complaint *complaint)
{
    double a = creal(operand_value(family, &p->values, p->layered ? "a1" : "a"));
    *grading = p->has_profile ? &p->profile.grading : NULL;
    for (const struct step *step = p->step; step < p->step + p->steps; step++)
        if (step->graded && step->setting->operand->medium == 0 && step->setting->operand->component != 'z') {
            *grading = &p->grading[0];
            return fit_formulas(p, family, NULL, 0, (const struct step *[]){step, NULL}, 0, (double[]){0, a},
                                complaint);
        }
    return true;
}

static bool refuse_twice(struct complaint *complaint)
{
    return complain(complaint,
                    "a medium is graded twice; give one of alpha, profile and a formula in the position");
}

static bool attach_formulas(struct problem *p, const struct family *family, const struct values *shifted,
                            struct stack *stack, int i, struct complaint *complaint)
{
    struct layer *layer = &stack->layer[i];
    const struct step *step[2] = {structure_step(p, stack, ELECTRIC, i, true),
                                  structure_step(p, stack, AXIAL, i, true)};
    for (int axial = 0; axial < 2; axial++)
        step[axial] = step[axial] && step[axial]->graded ? step[axial] : NULL;
    if (!step[0] && !step[1])
        return true;
    if (layer->medium.grading)
        return refuse_twice(complaint);
    if (!fit_formulas(p, family, shifted, i, step, medium_normal(&layer->medium, false),
                      (double[]){i ? layer[-1].radius : 0, layer->radius}, complaint))
        return false;
    layer->medium.grading = &p->grading[i];
    return true;
}

static bool attach_power_law(struct problem *p, struct stack *stack, double alpha,
                             struct complaint *complaint)
{
    struct layer *core = stack->layer;
    if (core->medium.grading)
        return refuse_twice(complaint);
    if (stack_varies(stack, 1, false))
        return complain(complaint,
                        "alpha needs the medium outside the core, so that cannot depend on the unknown");
    struct power_law law = {medium_normal(&core->medium, false), medium_normal(&core[1].medium, false),
                            core->radius, alpha};
    core->medium.grading = fresh_grading(p, 0, CHANNEL_SHARE + 1, false);
    p->grading[0].plain = law.alpha <= STEEPEST_PLAIN_LAW;
    return grading_fit(&p->grading[0], from_power_law, &law, 0, core->radius, complaint) ||
           complain_at(complaint, "alpha=%g", law.alpha);
}

bool graded_attach(struct problem *p, const struct family *family, const struct values *shifted,
                   struct stack *stack, struct complaint *complaint)
{
    const struct value *alpha = values_find(&p->values, "alpha");
    int first = stack->geometry->has_substrate;
    bool formulas = false;
    for (const struct step *step = p->step; step < p->step + p->steps; step++)
        formulas |= step->graded;
    if ((alpha || p->has_profile) && has_component(&p->values, p->layered ? "eps1" : "eps_c"))
        return complain(
            complaint,
            "%s makes an isotropic medium; give each component of an anisotropic one as a formula in %s",
            alpha ? "alpha" : "a profile", position_name(family->relation));
    struct grading *measured = !p->has_profile ? NULL
                               : stack->unknown == BETA_SQUARED
                                   ? profile_grading_at(&p->profile, magnitude(stack->k))
                                   : &p->profile.grading;
    if (p->has_profile && !(stack->layer[first].medium.grading = measured))
        return complain_of_memory(complaint);
    for (int i = first; i < stack->layers && formulas; i++)
        if (!attach_formulas(p, family, shifted, stack, i, complaint))
            return false;
    if (alpha && !attach_power_law(p, stack, creal(alpha->number), complaint))
        return false;
    for (int i = first; i < stack->layers; i++) {
        const struct medium *m = &stack->layer[i].medium;
        if (m->grading && (stack_varies(stack, i, false) || m->law[AXIAL]))
            return complain(complaint,
                            "a graded medium's permittivity cannot be the unknown, or depend on it");
        if (m->grading && stack->geometry->flat &&
            !grading_mirror(m->grading == measured ? measured : &p->grading[i], stack_radius(stack)))
            return complain_of_memory(complaint);
    }
    return true;
}

void graded_forget(struct problem *p)
{
    while (p->gradings > 0)
        grading_free(&p->grading[--p->gradings]);
    p->has_profile = false;
}
