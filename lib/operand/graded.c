#include "operand/graded.h"

#include "formula/value/evaluate.h"
#include "operand/circle_of_frequencies.h"
#include "operand/value_formula.h"

#include <stdlib.h>

static struct grading *fresh_grading(struct problem *p, int layer, int channels)
{
    for (; p->gradings <= layer; p->gradings++)
        p->grading[p->gradings] = (struct grading){0};
    grading_free(&p->grading[layer]);
    p->grading[layer] = (struct grading){.channels = channels};
    return &p->grading[layer];
}

/* A formula in r, compiled once for each frequency. */
struct formula_source {
    struct program *program[1 + SHIFTS_ON_CIRCLE]; /* at the case's own frequency, then at the shifted ones */
    int count;
    bool of_index; /* the formula gives n, so ε is its square */
};

static void from_formula(const void *context, double r, double complex value[CHANNELS])
{
    const struct formula_source *source = context;
    double complex eps[1 + SHIFTS_ON_CIRCLE] = {0};
    for (int i = 0; i < source->count; i++) {
        eps[i] = program_value(source->program[i], r);
        eps[i] *= source->of_index ? eps[i] : 1;
    }
    value[CHANNEL_EPS] = eps[0];
    if (source->count > 1)
        derivatives_from_circle(eps[0], eps + 1, value + CHANNEL_RATE);
}

static bool fit_formula(struct problem *p, const struct family *family, const struct values *shifted,
                        const struct setting *s, double from, double to, struct complaint *complaint)
{
    struct formula_source source = {.of_index = s->operand->role == INDEX};
    bool sound = true;
    for (int i = 0; i < 1 + (shifted ? SHIFTS_ON_CIRCLE : 0) && sound; i++) {
        struct code code;
        if (!(sound = formula_compile(s, family, i ? &shifted[i - 1] : &p->values, "r", &code, complaint)))
            break;
        sound = (source.program[i] = program_new(code)) || complain_of_memory(complaint);
        free(code.step);
        source.count += sound;
    }
    struct grading *grading = fresh_grading(p, s->operand->medium, shifted ? CHANNELS : 1);
    sound = sound && grading_fit(grading, from_formula, &source, from, to, complaint);
    for (int i = 0; i < source.count; i++)
        program_free(source.program[i]);
    return sound || setting_blame(s, complaint);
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
        if (step->graded && step->setting->operand->medium == 0) {
            *grading = &p->grading[0];
            return fit_formula(p, family, NULL, step->setting, 0, a, complaint);
        }
    return true;
}

bool graded_attach(struct problem *p, const struct family *family, const struct values *shifted,
                   struct stack *stack, struct complaint *complaint)
{
    static const char twice[] = "a medium is graded twice; give one of alpha, profile and a formula in r";
    struct layer *core = stack->layer;
    const struct value *alpha = values_find(&p->values, "alpha");
    core->medium.grading = p->has_profile ? &p->profile.grading : NULL;
    for (const struct step *step = p->step; step < p->step + p->steps; step++) {
        int i = step->setting->operand->medium;
        if (!step->graded || i == BACKGROUND)
            continue;
        struct layer *layer = &stack->layer[i];
        if (layer->medium.grading)
            return complain(complaint, "%s", twice);
        if (!fit_formula(p, family, shifted, step->setting, i ? layer[-1].radius : 0, layer->radius,
                         complaint))
            return false;
        layer->medium.grading = &p->grading[i];
    }
    if (!alpha)
        return true;
    if (core->medium.grading)
        return complain(complaint, "%s", twice);
    struct power_law law = {medium_normal(&core->medium, false), medium_normal(&core[1].medium, false),
                            core->radius, creal(alpha->number)};
    core->medium.grading = fresh_grading(p, 0, CHANNEL_SHARE + 1);
    return grading_fit(&p->grading[0], from_power_law, &law, 0, core->radius, complaint) ||
           complain_at(complaint, "alpha=%g", law.alpha);
}

void graded_forget(struct problem *p)
{
    while (p->gradings > 0)
        grading_free(&p->grading[--p->gradings]);
    p->has_profile = false;
}
