#include "operand/frequency.h"

#include "operand/alias.h"
#include "operand/circle_of_frequencies.h"
#include "operand/structure.h"
#include "operand/value_formula.h"

#include <stdlib.h>
#include <string.h>

/* Whether the operand is a medium or a sheet, or a constant that one may use. */
static bool is_medium(const struct operand *o)
{
    return is_permittivity(o) || is_permeability(o) || is_sheet(o) || o->role == CONSTANT;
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
static bool uses_shifted_value(struct scope own, const struct setting *s, const struct values *shifted)
{
    struct values names;
    struct complaint none;
    bool uses = false;
    for (size_t i = 0, count = formula_names(s, own.parts, &names, &none) ? names.count : 0; i < count; i++)
        uses |= magnitude(operand_value(own.family, own.values, names.item[i].name) -
                          operand_value(own.family, shifted, names.item[i].name)) > 0;
    return uses;
}

/*
 * Works out one medium's step again at each shifted frequency. Lengths stay fixed, whatever formula gave
 * them.
 */
static bool repeat_step(struct problem *p, const struct family *family, struct step *step,
                        struct values *shifted, struct complaint *complaint)
{
    const struct operand *o = step->setting->operand;
    struct scope scope = scope_of(p, family);
    struct local_material local = material_localise(step->material, p->made_of.wavelength);
    if (step->formula && !uses_shifted_value(scope, step->setting, shifted))
        return true;
    step->follows = step->formula;
    step->keeps_text |= step->formula;
    p->made_of.by_formula |= step->formula;
    if (step->formula && is_permeability(o))
        complain(&p->warning,
                 "%s changes with the frequency, but the group index and dispersion take it as fixed",
                 o->name);
    for (int i = 0; i < SHIFTS_ON_CIRCLE && !step->graded; i++) {
        double complex s = shift_on_circle(i), value;
        scope.values = &shifted[i];
        if (o->role == MATERIAL)
            value = values_get(&p->values, o->target) + s * (local.change[0] + s / 2 * local.change[1]);
        else if (!step->formula)
            value = alias_value(o, &shifted[i]);
        else if (!formula_value(step->setting, scope, "", 0, &value, complaint))
            return false;
        values_set(&shifted[i], step->formula ? key_of(o) : o->target, value);
    }
    return true;
}

/* Records the first two derivatives in the frequency of each layer's ε, ε_z and sheet. */
static void record_derivatives(struct problem *p, const struct stack *stack, const struct values *shifted)
{
    p->made_of.rough = false;
    for (int i = 0; i <= stack->layers; i++)
        for (enum property property = ELECTRIC; property < PROPERTIES; property++) {
            struct rates *rates = &p->made_of.change[i];
            char name[MAX_NAME];
            double complex on_circle[SHIFTS_ON_CIRCLE];
            structure_parameter(stack, &p->values, property, i, name);
            double complex centre = values_get(&p->values, name);
            if (property == MAGNETIC || !is_finite(centre))
                continue;
            for (int n = 0; n < SHIFTS_ON_CIRCLE; n++)
                on_circle[n] = values_get(&shifted[n], name);
            derivatives_from_circle(centre, on_circle,
                                    property == ELECTRIC ? rates->normal
                                    : property == AXIAL  ? rates->axial
                                                         : rates->sheet);
            bool smooth = is_smooth_on_circle(centre, on_circle);
            p->made_of.rough |= !smooth;
            if (!smooth)
                complain(&p->warning,
                         "%s has a resonance within 1%% of this frequency, so modeinfo can give no group "
                         "index or dispersion",
                         name);
        }
}

/* Notes the material of each medium's ε and ε_z, and which have a formula that follows the frequency. */
static void record_materials(struct problem *p, const struct stack *stack)
{
    struct guide_materials *made_of = &p->made_of;
    for (int i = 0; i <= stack->layers; i++) {
        const struct step *normal = structure_step(p, stack, ELECTRIC, i, false),
                          *axial = structure_step(p, stack, AXIAL, i, false);
        *(i < stack->layers ? &made_of->layer[i] : &made_of->background) = normal ? normal->material : NULL;
        made_of->axial[i] = axial ? axial->material : NULL;
        for (const struct step *step = p->step; step < p->step + p->steps; step++)
            made_of->follows[i] |= step->follows && ((normal && step->setting == normal->setting) ||
                                                     (axial && step->setting == axial->setting));
    }
}

bool frequency_values(struct problem *p, const struct family *family, struct values **result,
                      struct complaint *complaint)
{
    struct values *shifted = malloc(SHIFTS_ON_CIRCLE * sizeof *shifted);
    bool sound = shifted || complain_of_memory(complaint);
    for (int i = 0; i < SHIFTS_ON_CIRCLE && sound; i++) {
        shifted[i].count = p->values.count;
        memcpy(shifted[i].item, p->values.item, p->values.count * sizeof *p->values.item);
        multiply(&shifted[i], "k", 1 + shift_on_circle(i));
        multiply(&shifted[i], "frequency", 1 + shift_on_circle(i));
        multiply(&shifted[i], "v_number", 1 + shift_on_circle(i));
        multiply(&shifted[i], "wavelength", 1 / (1 + shift_on_circle(i)));
    }
    for (struct step *step = p->step; step < p->step + p->steps && sound; step++)
        if (is_medium(step->setting->operand))
            sound = repeat_step(p, family, step, shifted, complaint);
    if (!sound)
        free(shifted);
    *result = sound ? shifted : NULL;
    return sound;
}

bool frequency_shift(struct problem *p, const struct family *family, const struct stack *stack,
                     struct values **result, struct complaint *complaint)
{
    bool formulas = false, components = false;
    *result = NULL;
    if (p->skip_materials || stack->unknown == WAVENUMBER)
        return true;
    for (const struct step *step = p->step; step < p->step + p->steps; step++)
        formulas |= step->formula && is_medium(step->setting->operand);
    for (const struct value *v = p->values.item; v < p->values.item + p->values.count && !components; v++)
        components = v->name[0] == 'e' && has_component(&p->values, v->name);
    for (int i = 0; i <= stack->layers; i++)
        components |= medium_is_anisotropic(&stack->layer[i].medium);
    p->made_of.by_formula = components && p->made_of.wavelength > 0;
    if ((formulas || p->made_of.by_formula) && !frequency_values(p, family, result, complaint))
        return false;
    if (p->made_of.wavelength > 0 || p->made_of.by_formula)
        record_materials(p, stack);
    if (p->made_of.by_formula) {
        record_derivatives(p, stack, *result);
    } else {
        free(*result);
        *result = NULL;
    }
    return true;
}
