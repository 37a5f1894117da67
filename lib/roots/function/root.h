/* A root, with its position relative to the function's branch point. */
#pragma once

#include "roots/function/function.h"

/* A root, or with a negative order a pole. */
struct root {
    double complex z;
    int order;
    double error;

    /*
     * z − branch, its logarithm, and the error in that logarithm, if there is a branch point. These keep the
     * sheet, and the digits that z loses close to the branch point.
     */
    double complex offset, log_offset;
    double log_error;

    int factor; /* of a truncated function: the factor that it is a root of, from 1; or 0 if that is not known
                 */
};

/* Make a root from z, on the function's own sheet; or from t = log(z − branch). */
struct root root_at(const struct function *function, double complex z);
struct root root_at_log(const struct function *function, double complex t);

/* The chart in which a root keeps the most digits; and the root's coordinate x in any chart. */
struct chart root_chart(const struct function *function, const struct root *root);
double complex root_coordinate(const struct function *function, const struct chart *chart,
                               const struct root *root);

/* Whether Re z > Re branch, with |arg(z − branch)| < π/2. */
bool root_in_half_plane(const struct root *root);

/* A relative error that allows for a root that has been through a spreadsheet, or has not been polished. */
#define ROOT_TOLERANCE 1e-8

/* Checks a simple root: Newton's step must be within its error plus ROOT_TOLERANCE·(|z| + span). */
bool root_is_true(const struct function *function, const struct root *root);

/* Roots are ordered by real part, falling or rising, and then by rising imaginary part. */
int root_compare(const struct root *a, const struct root *b, bool falling);
void roots_sort(struct root *roots, size_t count, bool falling);
