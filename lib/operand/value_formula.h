/* A value given as a formula of constants and other operands. */
#pragma once

#include "base/buffer.h"
#include "formula/value/code.h"
#include "operand/family.h"
#include "operand/setting.h"

/* The names that it uses, r among them. */
bool formula_names(const struct setting *setting, struct values *names, struct complaint *complaint);

/* An operand's value: as given or worked out, from the parameter that it stands for, or its default. Else
 * NaN. */
double complex operand_value(const struct family *family, const struct values *values, const char *name);

/* Compiles it with those values. Its variable is r, k or "". */
bool formula_compile(const struct setting *setting, const struct family *family, const struct values *values,
                     const char *variable, struct code *code, struct complaint *complaint);

/* Its value where the variable is `at`. Lengths with units become micrometres. */
bool formula_value(const struct setting *setting, const struct family *family, const struct values *values,
                   const char *variable, double complex at, double complex *value,
                   struct complaint *complaint);

/* Whether its value has the operand's dimension. Not so a1+60 for a radius, or 1.45um for an index. */
bool formula_is_homogeneous(const struct setting *setting, const struct family *family,
                            const struct values *values, const char *variable, double complex at);

/* The units of length in an operand's text. */
struct units {
    int count;
    const char *at_end; /* the one that ends the text, or NULL */
    int exponent;       /* of the last, or NO_UNIT */
};

struct units formula_units(const struct setting *setting);

/* A number, or a formula of constants such as 2*pi. False unless it is one, with no unit, and finite. */
bool constant_value(struct span text, double complex *number);
