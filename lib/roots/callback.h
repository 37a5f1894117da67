/* A function that someone else evaluates: a caller of the library, or a plugin. */
#pragma once

#include "roots/function/function.h"
#include "winding.h"

struct callback_function {
    struct function function;
    struct winding_function given;
    bool *stopped; /* set once the callback has returned nonzero; it is not called again */
};

/* The `evaluate` of a callback_function. plugin.c uses it in a function_type of its own. */
void callback_evaluate(const struct function *function, const struct chart *chart, size_t n,
                       const double complex *x, unsigned want, struct sample *out);

void callback_init(struct callback_function *self, const struct winding_function *given, bool *stopped);
