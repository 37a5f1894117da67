#include "operand/frequency.h"

#include "operand/alias.h"
#include "operand/circle_of_frequencies.h"
#include "operand/structure.h"
#include "operand/value_formula.h"

#include <stdlib.h>
#include <string.h>

static bool is_medium(const struct operand *o)
{
    return is_permittivity(o) || (o->quantity != MEASURE && !strncmp(o->name, "mu", 2));
}

static void multiply(struct values *values, const char *name, double complex factor)
{
    if (values_find(values, name))
        values_set(values, name, values_get(values, name) * factor);
}

/*
 * Whether a formula names an operand whose value differs between the case's `own` frequency and a shifted
 * one.
 */
static bool uses_shifted_value(const struct family *family, const struct setting *s, const struct values *own,
                               const struct values *shifted)
{
    struct values names;
    struct complaint none;
    bool uses = false;
    for (size_t i = 0, count = formula_names(s, &names, &none) ? names.count : 0; i < count; i++)
        uses |= magnitude(operand_value(family, own, names.item[i].name) -
                          operand_value(family, shifted, names.item[i].name)) > 0;
    return uses;
}

/*
 * Works out one medium's step again at each shifted frequency. Lengths stay fixed, whatever formula gave
 * them.
 */
static bool repeat_step(struct problem *p, const struct family *family, int layers, struct step *step,
                        struct values *shifted, struct complaint *complaint)
{
    const struct operand *o = step->setting->operand;
    int medium = o->medium;
    struct local_material local = {0};
    if (o->role == MATERIAL)
        local = material_localise(medium == BACKGROUND ? p->made_of.background : p->made_of.layer[medium],
                                  p->made_of.wavelength);
    if (step->formula && !uses_shifted_value(family, step->setting, &p->values, shifted))
        return true;
    step->keeps_text |= step->formula;
    p->made_of.by_formula |= step->formula;
    if (step->formula && !is_permittivity(o))
        complain(&p->warning,
                 "%s changes with the frequency, but the group index and dispersion take it as fixed",
                 o->name);
    else if (step->formula)
        p->made_of.follows[medium == BACKGROUND ? layers : medium] = true;
    for (int i = 0; i < SHIFTS_ON_CIRCLE && !step->graded; i++) {
        double complex s = shift_on_circle(i), value;
        if (o->role == MATERIAL)
            value = values_get(&p->values, o->target) + s * (local.change[0] + s / 2 * local.change[1]);
        else if (!step->formula)
            value = alias_value(o, &shifted[i]);
        else if (!formula_value(step->setting, family, &shifted[i], "", 0, &value, complaint))
            return false;
        values_set(&shifted[i], step->formula ? o->name : o->target, value);
    }
    return true;
}

/* Records the first two derivatives of each medium's ε with respect to the frequency. */
static void record_derivatives(struct problem *p, const struct stack *stack, const struct values *shifted)
{
    for (int medium = 0; medium <= stack->layers; medium++) {
        char name[MAX_NAME];
        double complex eps[SHIFTS_ON_CIRCLE];
        structure_medium(stack, &p->values, "eps", medium, name);
        for (int i = 0; i < SHIFTS_ON_CIRCLE; i++)
            eps[i] = values_get(&shifted[i], name);
        if (is_finite(values_get(&p->values, name)))
            derivatives_from_circle(values_get(&p->values, name), eps, p->made_of.change[medium]);
    }
}

bool frequency_values(struct problem *p, const struct family *family, int layers, struct values **result,
                      struct complaint *complaint)
{
    struct values *shifted = malloc(SHIFTS_ON_CIRCLE * sizeof *shifted);
    bool sound = shifted || complain_of_memory(complaint);
    for (int i = 0; i < SHIFTS_ON_CIRCLE && sound; i++) {
        shifted[i].count = p->values.count;
        memcpy(shifted[i].item, p->values.item, p->values.count * sizeof *p->values.item);
        multiply(&shifted[i], "k", 1 + shift_on_circle(i));
        multiply(&shifted[i], "v_number", 1 + shift_on_circle(i));
        multiply(&shifted[i], "wavelength", 1 / (1 + shift_on_circle(i)));
    }
    for (struct step *step = p->step; step < p->step + p->steps && sound; step++)
        if (is_medium(step->setting->operand))
            sound = repeat_step(p, family, layers, step, shifted, complaint);
    if (!sound)
        free(shifted);
    *result = sound ? shifted : NULL;
    return sound;
}

bool frequency_shift(struct problem *p, const struct family *family, const struct stack *stack,
                     struct values **result, struct complaint *complaint)
{
    bool any = false;
    *result = NULL;
    for (const struct step *step = p->step; step < p->step + p->steps; step++)
        any |= step->formula && is_medium(step->setting->operand);
    if (!any || p->skip_materials || stack->unknown == WAVENUMBER)
        return true;
    if (!frequency_values(p, family, stack->layers, result, complaint))
        return false;
    if (p->made_of.by_formula) {
        record_derivatives(p, stack, *result);
    } else {
        free(*result);
        *result = NULL;
    }
    return true;
}
