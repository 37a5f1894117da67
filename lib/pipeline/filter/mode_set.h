/* A case's modes, with their labels and tables of their fields. */
#pragma once

#include "guide/mode/field_table.h"
#include "pipeline/filter/store.h"

#include <stdlib.h>

/* Start from {0}. */
struct mode_set {
    size_t count;
    struct field_table *table; /* NULL if it has only been named */
    struct mode_entry {
        struct row row;
        char label[32];
        double beta; /* its real part */
    } * entry;
};

/* |m| for a round fiber, whose modes couple only to those of that order while the axes are one; otherwise −1.
 */
static inline int mode_set_order(const struct guide *guide)
{
    return guide->geometry->flat || guide->geometry->of_circles ? -1 : abs(guide->m);
}

/* Opens the case's function, and refuses one whose roots are not the modes of a guide. */
bool mode_set_check(struct job *job);

/*
 * Reads the case's modes in place of those that the set had, with their tables or without. A root whose field
 * cannot be found is left out, with a warning. Free the set whether or not this succeeds.
 */
bool mode_set_read(struct mode_set *set, struct job *job, bool with_tables);

/* The memory that the tables hold. */
size_t mode_set_bytes(const struct mode_set *set);

void mode_set_drop_tables(struct mode_set *set);

/* Leaves the set empty. */
void mode_set_free(struct mode_set *set);
