#include "operand/problem.h"

#include "formula/formula.h"
#include "guide/layered/modes/dispersion.h"
#include "guide/layered/modes/layered_guide.h"
#include "guide/layered/stack/limits.h"
#include "guide/layered/stack/slab.h"
#include "operand/dispersive.h"
#include "operand/frequency.h"
#include "operand/graded.h"
#include "operand/holey_operands.h"
#include "operand/named_parts.h"
#include "operand/resolve.h"
#include "operand/structure.h"

#include <stdlib.h>
#include <string.h>

/* A sweep keeps up to this many materials open between cases */
#define MOST_OPEN_MATERIALS 1024

static struct function *open_expression(struct problem *p, const char *text, struct complaint *complaint)
{
    const struct value *branch = values_find(&p->values, "branch"), *cut = values_find(&p->values, "cut");
    if (cut && !branch) {
        complain(complaint, "cut needs the operand branch, the point where the cut starts");
        return NULL;
    }
    struct function *function = expression_function(
        text, (struct vocabulary){"z", &p->values, false, &p->parts, .unit = NULL}, complaint);
    if (function && branch)
        function->domain.cut =
            (struct cut){true, branch->number, (cut ? creal(cut->number) : -180) / 180 * PI};
    return function;
}

/*
 * Lets slab_orient() turn a slab upside down if it needs to, and then reverses the order of the layers'
 * materials to match.
 */
static void orient(struct problem *p, struct stack *stack)
{
    static const char *const regions[] = {"from", "around", "near", "neff_from"};
    bool guided = stack->unknown == BETA_SQUARED;
    for (size_t i = 0; i < COUNT(regions) && p->has_search_operands; i++)
        guided &= !values_find(&p->values, regions[i]);
    slab_orient(stack, guided);
    if (stack->turned && (p->made_of.wavelength > 0 || p->made_of.by_formula))
        materials_turn_over(&p->made_of, stack->layers);
}

/*
 * Builds a built-in function. The stack is checked twice: first so that graded media are fitted between sound
 * radii, and again once those media are in place.
 */
static struct function *open_stack(struct problem *p, const struct family *family,
                                   struct complaint *complaint)
{
    struct stack stack;
    struct values *shifted = NULL;
    bool sound = structure_read(family->relation, &p->values, &stack, complaint) &&
                 frequency_shift(p, family, &stack, &shifted, complaint) &&
                 dispersive_attach(p, family, &stack, complaint) &&
                 graded_attach(p, family, shifted, &stack, complaint) &&
                 (!(p->gradings || p->has_profile) || stack_check(&stack, complaint));
    free(shifted);
    if (sound && stack.geometry->has_substrate)
        orient(p, &stack);
    struct function *function = sound ? stack_function(&stack) : NULL;
    if (function)
        guide_of(function)->type = &layered_guide;
    return function;
}

static void forget_case(struct problem *p)
{
    function_free(p->function);
    graded_forget(p);
    dispersive_forget(p);
    p->function = NULL;
    p->values.count = p->steps = 0;
    p->has_search_operands = false;
    p->warning.text[0] = '\0';
    if (p->made_of.wavelength > 0 || p->made_of.core_follows || p->made_of.by_formula)
        p->made_of = (struct guide_materials){0};
    material_cache_trim(&p->materials, MOST_OPEN_MATERIALS);
}

bool problem_read(struct problem *p, const struct family *family, const struct setting *settings,
                  size_t count, struct complaint *complaint)
{
    forget_case(p);
    parts_find(p, family, settings, count);
    if (!resolve_values(p, family, settings, count, complaint))
        return false;
    complaint->text[0] = '\0';
    p->function = family->relation && family->relation->geometry->of_circles
                      ? holey_open(p, family, settings, count, complaint)
                  : family->relation ? open_stack(p, family, complaint)
                  : family->plugin   ? plugin_function(family->plugin, &p->values, complaint)
                                     : open_expression(p, family->text, complaint);
    if (p->function) {
        p->function->crew = p->crew;
        return true;
    }
    return complaint->text[0] ? settings_blame_line(settings, count, complaint)
                              : complain_of_memory(complaint);
}

bool problem_keeps_text(const struct problem *p, const char *name)
{
    for (const struct step *step = p->step; step < p->step + p->steps; step++)
        if (step->keeps_text && (!strcmp(step->setting->operand->name, name) ||
                                 (step->dispersive && !strcmp(step->setting->operand->target, name))))
            return true;
    return false;
}

void problem_free(struct problem *p)
{
    forget_case(p);
    material_cache_trim(&p->materials, 0);
    profile_free(&p->profile);
    free(p->profile_path);
    p->profile_path = NULL;
}
