/* The equation of track --where: a formula of columns on each side. */
#pragma once

#include "pipeline/track/crossing_row.h"

#define OTHER "other_" /* goes before the names of the columns of --against */

enum { OWN_STREAM, OTHER_STREAM, STREAMS };

struct condition {
    /* If it is COLUMN=VALUE for a column of the stream, those two. Otherwise the column is −1. */
    int column;
    double value;
    struct wanted_columns wanted[STREAMS];

    /* The rest is private. */
    char *text[2];
    char name[STREAMS][MOST_WANTED][MAX_NAME];
};

/* Checks what can be checked before any stream is read. Both functions exit on a fault. */
void condition_check(const char *text);

/* `other` may be NULL. */
void condition_read(struct condition *condition, const char *text, const struct store *own,
                    const struct store *other);
void condition_free(struct condition *condition);

/* The left side less the right, and the size of the right. Each is a real part, and NaN if a cell is empty.
 */
struct miss {
    double miss, size;
};

/* `values` holds the numbers in each stream's wanted columns. */
struct miss condition_miss(const struct condition *condition, double complex values[STREAMS][MOST_WANTED]);
