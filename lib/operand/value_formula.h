/* A value given as a formula of constants and other operands. */
#pragma once

#include "base/buffer.h"
#include "formula/value/code.h"
#include "operand/family.h"
#include "operand/setting.h"

/* Collects the names that the formula uses, including a variable such as r. */
bool formula_names(const struct setting *setting, struct values *names, struct complaint *complaint);

/*
 * An operand's value, if it has one yet. Otherwise a parameter gives its default, and an alias is worked back
 * from its parameter, as n_b from eps_b. Failing that, NaN.
 */
double complex operand_value(const struct family *family, const struct values *values, const char *name);

/* Compiles the formula with these values for its names. `variable` is "r", "k" or "". Free `code->step`. */
bool formula_compile(const struct setting *setting, const struct family *family, const struct values *values,
                     const char *variable, struct code *code, struct complaint *complaint);

/* The formula's value where its variable equals `at`. Lengths with units become micrometres. */
bool formula_value(const struct setting *setting, const struct family *family, const struct values *values,
                   const char *variable, double complex at, double complex *value,
                   struct complaint *complaint);

/*
 * Whether the formula has the operand's dimension. It has not in a1+60 for a radius, or 1.45um for an index.
 */
bool formula_is_homogeneous(const struct setting *setting, const struct family *family,
                            const struct values *values, const char *variable, double complex at);

/* The units of length in an operand's text. */
struct units {
    int count;
    const char *at_end; /* the unit that ends the text, or NULL */
    int exponent;       /* of the last unit, or NO_UNIT */
};

struct units formula_units(const struct setting *setting);

/*
 * Reads a number, or a formula of constants such as 2*pi. False unless the text is one, finite, with no unit.
 */
bool constant_value(struct span text, double complex *number);
