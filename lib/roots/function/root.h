/* A root, with its place about the function's branch point. */
#pragma once

#include "roots/function/function.h"

/* A root, or with a negative order a pole. */
struct root {
    double complex z;
    int order;
    double error;

    /* About the branch point, if there is one: z − branch, its logarithm, and the error in that. */
    double complex offset, log_offset;
    double log_error;
};

/* The root at z on the function's own sheet, and the one at branch + exp(t). */
struct root root_at(const struct function *function, double complex z);
struct root root_at_log(const struct function *function, double complex t);

/* The chart that holds a root most exactly, and the root's x in any chart. */
struct chart root_chart(const struct function *function, const struct root *root);
double complex root_coordinate(const struct function *function, const struct chart *chart,
                               const struct root *root);

/* Whether Re z > Re branch, with |arg(z − branch)| < π/2. */
bool root_in_half_plane(const struct root *root);

/* Enough for a root that has been through a spreadsheet, or has not been polished. */
#define ROOT_TOLERANCE 1e-8

/* Whether Newton's step from a simple root is within its error, or that share of its size. */
bool root_is_true(const struct function *function, const struct root *root);

/* By real part, falling or rising, and then by imaginary part. */
int root_compare(const struct root *a, const struct root *b, bool falling);
void roots_sort(struct root *roots, size_t count, bool falling);
