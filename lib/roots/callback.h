/* A function that someone else evaluates: a caller of the library, or a plugin. */
#pragma once

#include "roots/matrix/determinant.h"
#include "winding.h"

#define MOST_CALLBACK_ROWS 10000 /* of a matrix; with its derivative, that is 3 GB */

struct callback_function {
    struct determinant determinant; /* only its function counts, unless the options give a matrix */
    struct winding_function given;
    struct winding_options options;
    bool *stopped; /* set once a callback has returned nonzero; none is called again */
};

/* The `evaluate` of a callback_function. plugin.c uses it in a function_type of its own. */
void callback_evaluate(const struct function *function, const struct chart *chart, size_t n,
                       const double complex *x, unsigned want, struct sample *out);

void callback_init(struct callback_function *self, const struct winding_function *given,
                   const struct winding_options *options, bool *stopped);
