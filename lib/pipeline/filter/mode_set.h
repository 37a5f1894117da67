/* A case's modes, with their labels and tables of their fields. */
#pragma once

#include "guide/mode/field_table.h"
#include "pipeline/filter/store.h"

/* Start from {0}. */
struct mode_set {
    size_t count;
    struct field_table *table;
    struct mode_entry {
        struct row row;
        char label[32];
    } * entry;
};

/* Opens the case's function, and refuses one whose roots are not the modes of a guide. */
bool mode_set_check(struct job *job);

/*
 * Reads the case's modes. A root whose field cannot be found is left out, with a warning. Free the set
 * whether or not this succeeds.
 */
bool mode_set_read(struct mode_set *set, struct job *job);

/* Frees the tables and leaves the set empty. */
void mode_set_free(struct mode_set *set);
