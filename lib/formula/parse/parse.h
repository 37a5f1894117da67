/* From the text of a formula to its code. */
#pragma once

#include "base/unit.h"
#include "base/values.h"
#include "formula/value/code.h"

#define MAX_EXPRESSION 16384 /* bytes */
#define MAX_EXPANDED 200000  /* bytes, with each named part written out wherever it is used */
#define MAX_NESTING 100
#define MAX_BESSEL_ORDER 10000

/* Named parts: parameters whose values are themselves formulas in the variable. */
struct parts {
    size_t count;
    const char *name[MAX_PARAMETERS], *text[MAX_PARAMETERS];
};

/* The names that a formula may use. */
struct vocabulary {
    const char *variable;
    struct values *values;
    bool collect;              /* names that have no value are added to `values`, and not refused */
    const struct parts *parts; /* or NULL */
    /* If not NULL, a factor may have a unit. This has the value of each dimension's own unit, such as 1um. */
    const double *unit;
    enum dimension dimension; /* of the whole formula, if it has units */
};

bool code_parse(struct code *code, const char *text, struct vocabulary vocabulary,
                struct complaint *complaint);
