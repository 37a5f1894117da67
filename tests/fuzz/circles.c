/* Any bytes as a file of circles: read, evaluated, nested, and searched for symmetry, cores and orders. */
#include "fuzz.h"
#include "guide/holey/modes/holey_function.h"
#include "operand/circle_cells.h"
#include "operand/holey_search.h"
#include "operand/problem.h"
#include "roots/contour/chain.h"

static void examine(struct holey *holey)
{
    struct complaint complaint;
    struct function *function = holey_function(holey, &complaint);
    require(function || !complaint.system);
    if (!function)
        return;
    for (int i = 0; i < holey->inclusions; i++) {
        const struct inclusion *own = &holey->inclusion[i];
        require(own->original >= 0 && own->original <= i && own->mirrored >= 0 && own->parent < i &&
                own->end > i);
    }
    struct shape region = half_plane_of(function);
    holey_check_region(function, &region, &complaint);
    holey_explain_no_guidance(function, &complaint);
    holey_advise(function, &(struct values){0}, &complaint);
    function_free(function);
}

/* Materials are refused, since the lengths have no units; so no file of the fuzzer's choosing is opened. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct family family;
    static struct problem problem;
    static struct values names;
    struct circles_file file;
    struct complaint complaint;
    struct holey *holey = calloc(1, sizeof *holey);
    require(holey && family_open(&family, "holey-beta", NULL, &complaint));
    *holey = (struct holey){.k = 4, .use_symmetry = true};
    holey_add_medium(holey, &(struct holey_medium){{2.1, 1}});
    bool parsed = circles_file_parse(&file, file_holding(data, size), &complaint);
    problem.values.count = names.count = 0;
    circles_collect_names(&file, &names);
    for (size_t i = 0; i < names.count; i++)
        values_set(&problem.values, names.item[i].name, 1.5);
    if (parsed && circles_evaluate(&(struct holey_source){&problem, &family, NULL, holey, &complaint}, &file))
        examine(holey);
    else
        free(holey);
    circles_file_free(&file);
    return 0;
}
