/* Some columns of a stream's roots, rounded and lined up for reading. */
#pragma once

#include "pipeline/filter/store.h"

struct text_table {
    int digits;
    size_t count;
    int column[MAX_COLUMNS];
    size_t width[MAX_COLUMNS];
};

/*
 * Chooses the default columns: the operands that are swept, and those that say most about this kind of root.
 */
void text_table_choose(struct text_table *table, const struct store *store);

/* Writes the table, and after it a line for each unresolved row. */
void text_table_write(struct text_table *table, const struct store *store);
