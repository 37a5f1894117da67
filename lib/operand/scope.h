/* What the names in an operand's formula stand for. */
#pragma once

#include "formula/parse/parse.h"
#include "guide/material/graphene.h"
#include "operand/family.h"

#define GRAPHENE "graphene" /* in a sheet's formula, its conductivity at the case's frequency */

struct scope {
    const struct family *family;
    const struct values *values;
    const struct parts *parts; /* the constants that are formulas in r, x or an unknown k; or NULL */
};

/*
 * A name's value, if it has one yet. Otherwise a parameter gives its default, a component its plain value,
 * and an alias is worked back from its parameter, as n_b from eps_b. Failing that, NaN.
 */
double complex operand_value(const struct family *family, const struct values *values, const char *name);

/* The graphene that the operands describe. A member is NaN if its operand is missing. */
struct graphene graphene_of(const struct family *family, const struct values *values);

/* The power of a dimension in a name: in length, 1 for a radius, −1 for k, and 0 for an index. */
int dimension_of(const struct family *family, const char *name, enum dimension dimension);

bool is_constant(const struct family *family, const char *name);
