/*
 * A truncated function is the determinant of an infinite matrix, as a series expansion gives. It is known
 * only through finite ones, which come in levels: each level keeps more terms than the last. Symmetry may
 * split it into factors, and a factor may occur more than once. It has a branch point, and unfolds.
 */
#pragma once

#include "roots/contour/shape.h"
#include "roots/function/root.h"
#include "roots/matrix/determinant.h"

#define FACTOR_NAME_BYTES 16

/*
 * SCOUT_LEVEL is cheap, and may lack some roots altogether. From FIRST_FULL_LEVEL on, a level has every term
 * that can have a root in the region that it was made for.
 */
enum { SCOUT_LEVEL, FIRST_FULL_LEVEL, LAST_LEVEL = 16 };

/* Factors are numbered from 1. */
struct truncation {
    int (*factors)(const struct function *self, const struct shape *region); /* that can have roots there */
    int (*all_factors)(const struct function *self);                         /* or −1 if they are endless */
    int (*copies)(const struct function *self, int factor);
    void (*name)(const struct function *self, int factor, char name[FACTOR_NAME_BYTES]);
    int (*named)(const struct function *self, const char *name); /* 0 if there is no such factor */

    /* The number of rows of a factor's matrix, and the factor itself, which is NULL if memory runs out. */
    int (*size)(const struct function *self, int factor, int level, const struct shape *region);
    struct determinant *(*make)(const struct function *self, int factor, int level,
                                const struct shape *region);

    /* The error that the user accepts, relative to |z|; or 0 for all the digits that can be had. */
    double (*tolerance)(const struct function *self);
};

/* The most rows of a matrix with which roots are counted, and of one with which a root is refined. */
#define MOST_ROWS_TO_COUNT 2000
#define MOST_ROWS 3000

static inline bool is_truncated(const struct function *function)
{
    return function->type->truncation;
}

/* The order that a root has merely because its factor occurs several times. */
static inline int copies_of(const struct function *function, const struct root *root)
{
    return function && is_truncated(function) && root->factor
               ? function->type->truncation->copies(function, root->factor)
               : 1;
}

/* Whether a root is a simple one of its factor, so that it has one null vector for each copy. */
static inline bool is_simple(const struct function *function, const struct root *root)
{
    return root->order <= copies_of(function, root);
}
