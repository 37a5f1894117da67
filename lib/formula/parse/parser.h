/* The state of a parse, and what it does with tokens and instructions. The grammar is in parse.c. */
#pragma once

#include "formula/parse/parse.h"

struct parser {
    const char *text, *at;
    const char *exponent_end; /* where the last exponent ended */
    const char *part;         /* the named part that `text` belongs to, or NULL for the whole formula */
    struct vocabulary names;
    bool mathematica; /* the text has Mathematica's square brackets, so I, Pi and E are constants */
    bool in_matrix;   /* inside MATLAB's [a b; c d], where a space does not make a product */
    int depth;        /* of nesting */
    size_t expanded;  /* bytes of named parts written out so far */
    struct code code;
    size_t capacity;
    struct complaint *complaint;
};

/* Complains of the text at `at`, with its column and an excerpt that has a caret beneath. Returns false. */
bool parser_fail(const struct parser *p, const char *at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Moves past the token, and any spaces before it, if it is next. */
bool parser_take(struct parser *p, const char *token);

/* These append an instruction. Constants are not folded, so that they can be worked out in any precision. */
bool parser_emit(struct parser *p, struct instruction instruction);
bool parser_push(struct parser *p, double complex number);

/* An operand's value, or NaN if it varies. While names are only being collected, any constant is 1. */
double complex parser_constant(const struct parser *p, struct code operand);

static inline bool is_real_within(double complex x, double limit, bool whole)
{
    return x == (whole ? rint(creal(x)) : creal(x)) && fabs(creal(x)) <= limit;
}

/*
 * If the last operand is a real constant no larger than `limit`, and a whole number if `whole` is set,
 * removes it from the code and gives its value.
 */
bool parser_pop_real(struct parser *p, double limit, bool whole, double *number);
