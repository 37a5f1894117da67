/* A value given as a formula of constants and other operands. */
#ifndef VALUE_FORMULA_H
#define VALUE_FORMULA_H

#include "formula/code.h"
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

/* Its value there, scaled by its unit if it has one. */
bool formula_value(const struct setting *setting, const struct family *family, const struct values *values,
                   const char *variable, double complex at, double complex *value,
                   struct complaint *complaint);

/* Whether a length's formula ends in a unit, as 2*1.55um does. */
bool formula_has_unit(const struct setting *setting);

#endif
