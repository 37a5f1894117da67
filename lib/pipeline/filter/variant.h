/* Cases that are not in the stream: one of its cases at another frequency, or one between two of them. */
#pragma once

#include "operand/problem.h"
#include "pipeline/filter/binding.h"

/* Start from zero. A parameter that an alias gives, such as eps_c from material_c, is worked out afresh. */
struct variant {
    struct problem problem;
    struct complaint complaint; /* why the last variant could not be made */
    struct buffer text;
    struct setting settings[MAX_COLUMNS + 1];
    struct operand k;
};

/*
 * The function of the row's case with the wavenumber changed to k; NULL on failure. It lasts until the
 * variant is used again.
 */
const struct function *variant_at_wavenumber(struct variant *variant, const struct binding *binding,
                                             struct row row, double k);

/* The same for a case between two rows: each operand that differs is from + share·(to − from). */
const struct function *variant_between(struct variant *variant, const struct binding *binding,
                                       struct row from, struct row to, double share);

/* Whether another cell of the row gives this column's parameter, as a wavelength gives k. */
bool is_derived(const struct binding *binding, struct row row, int column);

/* The number in an operand's cell, with lengths in micrometres. False if it holds text or a formula. */
bool operand_number(const struct binding *binding, struct row row, int column, double complex *number);

/*
 * The value of an operand whose cell holds a formula, such as L/3, which `variant` is used to work out. NaN
 * if the cell is anything else, or the formula is of the position or the unknown.
 */
double complex operand_worked_out(struct variant *variant, const struct binding *binding, struct row row,
                                  int column);

void variant_free(struct variant *variant);
