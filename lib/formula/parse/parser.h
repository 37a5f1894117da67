/* The state of a parse, and what it does with tokens and instructions. The grammar is in parse.c. */
#pragma once

#include "formula/parse/parse.h"

struct parser {
    const char *text, *at;
    const char *exponent_end; /* where the last one did */
    const char *part;         /* whose text that is, or NULL for the whole */
    struct vocabulary names;
    bool square; /* it has Mathematica's brackets, and so its constants */
    bool spaced; /* spaces part the columns of a matrix here, so they make no product */
    int depth;   /* of nesting */
    size_t expanded;
    struct code code;
    size_t capacity;
    struct complaint *complaint;
};

/* These add the column, and the text round it with a caret beneath, to a complaint. They return false. */
bool parser_point_at(const struct parser *p, const char *at);
bool parser_fail(const struct parser *p, const char *at, const char *cause);

/* Moves past the token, and any spaces before it, if it is next. */
bool parser_take(struct parser *p, const char *token);

/* Constants are left as they were typed, so that they can be worked out in any precision. */
bool parser_emit(struct parser *p, struct instruction instruction);
bool parser_push(struct parser *p, double complex number);

/* An operand's value, or NaN if it varies. While names are only being collected, any constant is 1. */
double complex parser_constant(const struct parser *p, struct code operand);

static inline bool is_real_within(double complex x, double limit, bool whole)
{
    return x == (whole ? rint(creal(x)) : creal(x)) && fabs(creal(x)) <= limit;
}

/* Takes the top operand off if it is a real constant up to `limit`, and whole if it must be. */
bool parser_pop_real(struct parser *p, double limit, bool whole, double *number);
