#include "roots/function/function.h"

#include <stdlib.h>

struct chart flat_chart(const struct function *function, double complex z, double theta)
{
    bool centred = unfolds(function) && norm2(z - function->domain.cut.branch) < 4 * norm2(z);
    return (struct chart){.origin = centred ? function->domain.cut.branch : 0, .turn = 1, .theta = theta};
}

struct chart logarithmic_chart(const struct function *function)
{
    return (struct chart){.logarithmic = true, .origin = function->domain.cut.branch, .turn = 1};
}

void function_free(struct function *function)
{
    if (function && function->type->release)
        function->type->release(function);
    free(function);
}
