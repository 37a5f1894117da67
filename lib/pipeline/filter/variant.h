/* Cases that are not in the stream: one of its cases at another frequency, or one between two of them. */
#pragma once

#include "operand/problem.h"
#include "pipeline/filter/binding.h"

/* Start from zero. Parameters that other operands stand for are worked out afresh. */
struct variant {
    struct problem problem;
    struct complaint complaint; /* set by whatever returns false */
    struct buffer text;
    struct setting settings[MAX_COLUMNS + 1];
    struct operand k;
};

bool variant_at_wavenumber(struct variant *variant, const struct binding *binding, struct row row, double k);

/* Each number that differs between the rows goes a share of the way from the first to the second. */
bool variant_between(struct variant *variant, const struct binding *binding, struct row from, struct row to,
                     double share);

/* Whether another cell of the row gives this column's parameter, as a wavelength gives k. */
bool is_derived(const struct binding *binding, struct row row, int column);

/* The number in an operand's cell, with lengths in micrometres. False if it holds text or a formula. */
bool operand_number(const struct binding *binding, struct row row, int column, double complex *number);

void variant_free(struct variant *variant);
