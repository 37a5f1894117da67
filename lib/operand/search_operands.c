#include "operand/search_operands.h"

#include "guide/holey/modes/holey_function.h"
#include "guide/layered/relation/stack_function.h"
#include "guide/layered/stack/limits.h"
#include "operand/holey_search.h"

/*
 * The value of an operand of the search, or NULL. An expression's own parameter of that name does not count.
 */
static const struct value *search_operand(const struct problem *problem, const struct family *family,
                                          const char *name)
{
    struct operand operand;
    const struct value *value = values_find(&problem->values, name);
    return value && family_operand(family, name, &operand) && operand.role == REGION ? value : NULL;
}

static bool has_resonance_window(const struct problem *problem, const struct family *family)
{
    return search_operand(problem, family, "wavelength_from") ||
           search_operand(problem, family, "frequency_from");
}

static bool check_pairs(const struct problem *problem, const struct family *family,
                        struct complaint *complaint)
{
    static const char *const needs[][2] = {{"from", "to"},
                                           {"to", "from"},
                                           {"around", "within"},
                                           {"within", "around"},
                                           {"neff_from", "neff_to"},
                                           {"neff_to", "neff_from"},
                                           {"wavelength_from", "wavelength_to"},
                                           {"wavelength_to", "wavelength_from"},
                                           {"frequency_from", "frequency_to"},
                                           {"frequency_to", "frequency_from"},
                                           {"near", "modes"}};
    for (size_t i = 0; i < COUNT(needs); i++)
        if (search_operand(problem, family, needs[i][0]) && !search_operand(problem, family, needs[i][1]))
            return complain(complaint, "the operand %s is missing, which %s needs", needs[i][1], needs[i][0]);
    return !search_operand(problem, family, "q_min") || has_resonance_window(problem, family) ||
           complain(complaint, "the operand wavelength_from is missing, which q_min needs");
}

/* How many regions are given. */
static int count_regions(const struct problem *problem, const struct family *family)
{
    static const char *const names[] = {"from",      "around",          "poles",
                                        "neff_from", "wavelength_from", "frequency_from"};
    int count = 0;
    for (size_t i = 0; i < COUNT(names); i++)
        count += search_operand(problem, family, names[i]) != NULL;
    return count;
}

bool selection_of(const struct problem *problem, const struct family *family, struct selection *s,
                  struct complaint *complaint)
{
    const struct stack *stack = stack_of(problem->function);
    *s = (struct selection){.k = is_of_beta(problem->function) ? creal(guide_of(problem->function)->k) : 0};
    if (!problem->has_search_operands)
        return true;
    const struct value *modes = search_operand(problem, family, "modes"),
                       *near = search_operand(problem, family, "near");
    const struct value *q_min = search_operand(problem, family, "q_min");
    int regions = count_regions(problem, family);
    if (!check_pairs(problem, family, complaint))
        return false;
    if (regions > 1)
        return complain(complaint, "give one region: from and to, around and within, poles, or a window");
    if (search_operand(problem, family, "neff_from")) {
        s->window = INDEX_WINDOW;
        s->indices =
            box_between(values_get(&problem->values, "neff_from"), values_get(&problem->values, "neff_to"));
        if (creal(s->indices.hi) < 0)
            return complain(complaint,
                            "neff_from and neff_to: an effective index has a real part of at least 0");
    }
    if (has_resonance_window(problem, family)) {
        s->window = RESONANCE_WINDOW;
        s->least_q = q_min ? creal(q_min->number) : 1;
    }
    if (modes && !near && s->k == 0)
        return complain(complaint,
                        "modes needs the operand near, since only roots in beta^2 have a first one");
    if (near && s->k != 0 && creal(near->number) < 0)
        return complain(complaint, "near: an effective index has a real part of at least 0");
    s->count = modes ? (size_t)creal(modes->number) : 0;
    s->near = near != NULL;
    s->target = near ? near->number : 0;
    s->farthest = !modes || regions             ? 0
                  : stack                       ? stack_farthest(stack)
                  : holey_of(problem->function) ? holey_farthest(problem->function)
                                                : MAX_COORDINATE / 4;
    return true;
}
