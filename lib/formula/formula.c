#include "formula/formula.h"

#include "formula/cuts/cuts.h"
#include "formula/cuts/essential.h"
#include "formula/cuts/last_digits.h"

#include <stdlib.h>

struct function *code_function(struct code code)
{
    struct function *function = branch_function(code, NULL, essential_singularities);
    if (!function)
        return NULL;
    ((struct branch *)function)->type.refine = root_last_digits;
    if (code_has_cut(code_of(function)))
        function->domain.type = &formula_cuts_domain;
    return function;
}

struct function *expression_function(const char *text, struct vocabulary vocabulary,
                                     struct complaint *complaint)
{
    struct code code;
    if (!code_parse(&code, text, vocabulary, complaint))
        return NULL;
    bool may_have_parts = vocabulary.collect && vocabulary.values->count > 0;
    if (!may_have_parts && code_is_constant(code)) {
        complain(complaint, "the expression does not depend on z, which is the name of the unknown");
        free(code.step);
        return NULL;
    }
    struct function *function = code_function(code);
    if (!function)
        complain_of_memory(complaint);
    return function;
}
