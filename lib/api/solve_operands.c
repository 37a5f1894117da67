/* The public call that takes a function and its operands as the programs do. */
#include "api/result.h"
#include "operand/dispersive.h"
#include "operand/learn.h"
#include "operand/no_guidance.h"
#include "operand/region.h"

#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

/* All that one call needs. It is too large for the stack. */
struct request {
    struct family family;
    struct problem problem;
    struct operand operand[MAX_VALUES];
    struct setting setting[MAX_VALUES];
};

static bool read_operand(struct request *r, size_t i, const char *text, struct complaint *complaint)
{
    char name[MAX_NAME] = "";
    size_t length = strcspn(text, "=");
    if (i == MAX_VALUES)
        return complain(complaint, "more operands than the limit of %d", MAX_VALUES);
    if (!text[length] || length >= MAX_NAME)
        return complain(complaint, "'%.60s' is not NAME=VALUE", text);
    memcpy(name, text, length);
    if (!family_operand(&r->family, name, &r->operand[i]))
        return family_refuse(&r->family, name, complaint);
    for (size_t j = 0; j < i; j++)
        if (!strcmp(r->operand[j].name, name))
            return complain(complaint, "%s is given twice", name);
    r->setting[i] = (struct setting){&r->operand[i], text + length + 1, 0, 0};
    return true;
}

/* Declares the names that the operands' formulas use; see family_learn(). Returns whether any is new. */
static bool learn_names(struct family *family, const char *const *operands)
{
    bool learnt = false;
    for (; *operands; operands++) {
        char name[MAX_NAME] = "";
        size_t length = strcspn(*operands, "=");
        if ((*operands)[length] && length < MAX_NAME)
            learnt |= family_learn(family, memcpy(name, *operands, length), *operands + length + 1);
    }
    return learnt;
}

/*
 * Fills the result. Its message is the warning that the programs would give, unless a gap has supplied one.
 */
static enum winding_status take_with_warning(const struct problem *problem, const struct shape *region,
                                             struct search *search, struct winding_result *result)
{
    struct complaint warning = problem->warning;
    dispersive_covers(problem, region->box, &warning);
    if (is_half_plane(region) && !search->root_count && cannot_guide(problem->function, &warning))
        complain_at(&warning, "there is no guided mode");
    enum winding_status status = result_take(result, search);
    if (status == WINDING_OK)
        snprintf(result->message, sizeof result->message, "%.255s", warning.text);
    return status;
}

static enum winding_status solve_request(struct request *r, const char *function, const char *const *operands,
                                         struct winding_result *result)
{
    struct complaint complaint;
    struct search search = {0};
    struct shape region;
    size_t count = 0;
    errno = 0;
    bool sound = function && !is_plugin_path(function)
                     ? family_open(&r->family, function, NULL, &complaint)
                     : complain(&complaint, "the function must be a built-in one or an expression");
    for (bool more = sound && operands; more;)
        more = learn_names(&r->family, operands);
    for (; sound && operands && operands[count]; count++)
        sound = read_operand(r, count, operands[count], &complaint);
    if (sound && problem_read(&r->problem, &r->family, r->setting, count, &complaint) &&
        region_search(&r->problem, &r->family, &search, &region, &complaint))
        return take_with_warning(&r->problem, &region, &search, result);
    /*
     * If memory ran out while a formula was parsed, its names stay undeclared and the complaint wrongly
     * blames them.
     */
    if (errno == ENOMEM)
        complain_of_memory(&complaint);
    search_free(&search);
    return result_refuse(result, complaint.system ? WINDING_NO_MEMORY : WINDING_INVALID, complaint.text);
}

/* The work is done in the C locale, so that numbers have a decimal point whatever the caller's locale. */
enum winding_status winding_solve(const char *function, const char *const *operands,
                                  struct winding_result *result)
{
    if (!result)
        return WINDING_INVALID;
    *result = (struct winding_result){0};
    struct request *request = calloc(1, sizeof *request);
    locale_t plain = request ? newlocale(LC_ALL_MASK, "C", (locale_t)0) : (locale_t)0;
    if (!plain) {
        free(request);
        return result_refuse(result, WINDING_NO_MEMORY, "out of memory");
    }
    locale_t callers = uselocale(plain);
    enum winding_status status = solve_request(request, function, operands, result);
    uselocale(callers);
    freelocale(plain);
    problem_free(&request->problem);
    free(request);
    return status;
}
