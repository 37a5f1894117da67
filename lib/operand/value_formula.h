/* A value given as a formula of constants and other operands. */
#pragma once

#include "base/buffer.h"
#include "formula/value/code.h"
#include "operand/scope.h"
#include "operand/setting.h"

/* Collects the names that the formula uses, including a variable such as r. `parts` may be NULL. */
bool formula_names(const struct setting *setting, const struct parts *parts, struct values *names,
                   struct complaint *complaint);

/* Compiles the formula with the scope's values for its names. `variable` is "r", "x", "k" or "". Free
 * `code->step`. */
bool formula_compile(const struct setting *setting, struct scope scope, const char *variable,
                     struct code *code, struct complaint *complaint);

/* The formula's value where its variable equals `at`. Lengths with units become micrometres. */
bool formula_value(const struct setting *setting, struct scope scope, const char *variable, double complex at,
                   double complex *value, struct complaint *complaint);

/*
 * Whether the formula has the operand's power of a dimension. In length it has not in a1+60 for a radius,
 * or 1.45um for an index.
 */
bool formula_is_homogeneous(const struct setting *setting, struct scope scope, const char *variable,
                            double complex at, enum dimension dimension);

/* The units in an operand's text. */
struct units {
    int count, of[DIMENSIONS];
    const char *at_end;      /* the unit that ends the text, or NULL */
    const struct unit *last; /* or NULL */
    int exponent;            /* of the last unit of length, or NO_UNIT */
};

struct units formula_units(const struct setting *setting);

/*
 * Reads a number, or a formula of constants such as 2*pi. False unless the text is one, finite, with no unit.
 */
bool constant_value(struct span text, double complex *number);
