/*
 * Code made ready to run: each distinct part once, in an order in which operands come first. It holds its own
 * working values, so it serves one thread.
 */
#pragma once

#include "formula/value/code.h"
#include "formula/value/determinant.h"

#define CHUNK 8 /* points that are taken together */

struct node {
    struct instruction step;
    const struct instruction *source; /* in the code; only for callers that still hold that */
    const int *operand;
    bool varies; /* with the variable */
};

/* A node at CHUNK points, in plain doubles. */
struct lanes {
    struct dual x[CHUNK];
    double size[CHUNK], error[CHUNK];
};

struct program {
    int count;
    struct node *node;     /* the last is the whole */
    struct bounded *value; /* of each node at the last point; a constant's stays */
    struct lanes *lanes;   /* for each node, if all can be worked out so; or NULL */
    bool lanes_filled;     /* with the constants */
    bool in_balls;         /* some part that varies needs Arb */
    double shift_at_zero;  /* see root_at_zero.h; NaN until it is needed */
    int *operands;
    struct elimination *elimination;
    struct precise *precise; /* NULL until Arb is needed */
    const char *shortfall;   /* if precision has run out, the reason to give for what is unresolved */
};

/* NULL if memory runs out. */
struct program *program_new(struct code code);
void program_free(struct program *program);

/* A step's argument less the end of one of its cuts. As one program, the difference keeps its own digits. */
struct program *program_from_end(const struct instruction *step, int ray);

/* In run.c: in double precision. The first leaves every node's value, and the second takes up to CHUNK
 * points. */
struct bounded program_in_doubles(struct program *program, struct dual z);
void program_run(struct program *program, size_t n, const struct dual *z, struct bounded *out);
void program_work_out(struct program *program, int index);

static inline int node_argument(const struct node *node)
{
    return node->operand[argument_index(&node->step)];
}
