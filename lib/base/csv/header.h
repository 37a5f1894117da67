/* The names of a table's columns. */
#pragma once

#include "base/buffer.h"

#define MAX_COLUMNS 2000

struct header {
    size_t count, from_file;     /* all the columns; the leading ones that were read, and not added */
    size_t moved_from, moved_to; /* columns moved_from ≤ i < moved_to are written after all the others */
    char *name[MAX_COLUMNS];
    struct header *earlier; /* the header before this one; the table frees them all at its end */
};

/* Index of the column, or −1. An exact match wins over one in another case. */
int header_find(const struct header *header, const char *name);
bool header_add(struct header *header, struct span name, struct complaint *complaint);

void header_free(struct header *header);
