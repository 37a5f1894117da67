/* A formula compiled to postfix code. */
#ifndef CODE_H
#define CODE_H

#include "base/base.h"
#include "base/values.h"
#include "formula/instruction.h"

#define MAX_EXPRESSION 16384 /* bytes */
#define MAX_NESTING 100
#define MAX_BESSEL_ORDER 10000

/* Each level of nesting can hold a sum's, a product's and a power's operand. */
#define STACK (3 * MAX_NESTING + 12)

struct code {
    struct instruction *step; /* from malloc */
    size_t length;
    bool entire;
};

/* In parse.c. With `collect`, names that have no value are added to `values` instead of being refused. */
bool code_parse(struct code *code, const char *text, const char *variable, struct values *values,
                bool collect, struct complaint *complaint);

/* In run.c. The values and derivatives at up to CHUNK points, and the value alone at one. */
#define CHUNK 8
void code_run(const struct code *code, size_t n, const struct dual *z, struct dual *out);
double complex code_value(const struct code *code, double complex z);

/* In divisor.c. The parts that the formula divides by, from index 0; false after the last. */
bool code_divisor(const struct code *code, int index, struct code *divisor);

/* In error_bound.c. A bound on the error of one step's result, given bounds on those of its operands. */
double instruction_error(const struct instruction *instruction, double complex a, double a_error,
                         double complex b, double b_error);

/* And how far rounding may have moved a simple root there. */
double code_rounding(const struct code *code, double complex at);

#endif
