#include "function/function.h"

#include <stdlib.h>

void function_free(struct function *function)
{
    if (function && function->release)
        function->release(function);
    free(function);
}
