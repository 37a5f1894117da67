/* Some columns of a stream's roots, rounded and lined up for reading. */
#pragma once

#include "pipeline/filter/store.h"

struct text_table {
    int digits;
    size_t count;
    int column[MAX_COLUMNS];
    size_t width[MAX_COLUMNS];
};

/* The operands that are swept, and the columns that say most about this kind of root. */
void text_table_choose(struct text_table *table, const struct store *store);

/* Each unresolved row gets a line of its own at the end. */
void text_table_write(struct text_table *table, const struct store *store);
