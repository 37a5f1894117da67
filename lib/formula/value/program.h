/*
 * A program is code made ready to run. Each distinct subexpression is one node, and comes after its operands.
 * A program holds its own working values, so it serves one thread.
 */
#pragma once

#include "formula/value/code.h"
#include "formula/value/determinant.h"

#define CHUNK 8 /* points that program_run takes together */

struct node {
    struct instruction step;
    /* the step in the original code; valid only while the caller keeps that */
    const struct instruction *source;
    const int *operand; /* the indices of its operands' nodes */
    bool varies;        /* it depends on the variable */
};

/* A node's values at CHUNK points, in plain doubles, with their magnitudes and error bounds. */
struct chunk {
    struct dual x[CHUNK];
    double size[CHUNK], error[CHUNK];
};

struct program {
    int count;
    struct node *node;     /* the last is the whole formula */
    struct bounded *value; /* of each node at the last point; a constant's is worked out once */
    struct chunk *chunk;   /* one for each node; NULL unless every step that varies is quick */
    bool chunk_filled;     /* the constants have been copied into the chunks */
    bool in_balls;         /* some part that varies needs Arb */
    double shift_at_zero;  /* see root_at_zero.h; NaN until it is needed */
    int *operands;         /* the storage for every node's `operand` */
    struct elimination *elimination;
    struct precise *precise; /* NULL until Arb is needed */
    const char *shortfall;   /* if precision has run out, the reason to give for what is unresolved */
};

/* NULL if memory runs out. */
struct program *program_new(struct code code);
void program_free(struct program *program);

/*
 * A program for a step's argument minus the end of one of its cuts. Since the subtraction is part of the
 * program, the difference is accurate even where it is small.
 */
struct program *argument_program(const struct instruction *step, int ray);

/*
 * Evaluation in double precision, in run.c. program_in_doubles leaves every node's value in program->value.
 * program_run takes up to CHUNK points at once. program_run_node works out one node from its operands.
 */
struct bounded program_in_doubles(struct program *program, struct dual z);
void program_run(struct program *program, size_t n, const struct dual *z, struct bounded *out);
void program_run_node(struct program *program, int index);

static inline int node_argument(const struct node *node)
{
    return node->operand[argument_index(&node->step)];
}
