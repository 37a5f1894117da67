/* The state of a parse, and what it does with tokens and instructions. The grammar is in parse.c. */
#ifndef PARSER_H
#define PARSER_H

#include "formula/code.h"

struct parser {
    const char *text, *at;
    const char *part; /* whose text that is, or NULL for the whole */
    struct vocabulary names;
    bool square;       /* it has Mathematica's brackets, and so its constants */
    int depth, height; /* of nesting, and of the stack when it runs */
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

/* Appends an instruction, or carries it out now if its operands are constants. */
bool parser_emit(struct parser *p, struct instruction instruction);
bool parser_push(struct parser *p, double complex number);

/* Takes the top operand off if it is a real constant up to `limit`, and whole if it must be. */
bool parser_pop_real(struct parser *p, double limit, bool whole, double *number);

#endif
