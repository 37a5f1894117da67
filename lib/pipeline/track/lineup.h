/* Items sorted by their places on a line, so that those near a place can be visited without the rest. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct lineup_entry {
    double place;
    size_t item;
};

/* An item whose place is not finite may be anywhere. Those come last. The caller frees `entry`. */
struct lineup {
    struct lineup_entry *entry;
    size_t placed, count;
};

struct lineup lineup_of(const double *place, size_t count);

/* A visit to the items, nearest first, and then to those that may be anywhere. */
struct walk {
    const struct lineup *lineup;
    double from;
    size_t low, high, rest; /* the entries from `low` to before `high` have been visited */
};

/* If `place` is not finite, the walk visits every item. */
struct walk walk_from(const struct lineup *lineup, double place);

/* Gives the next item. False if no other can be within `reach`, which must not grow during a walk. */
bool walk_next(struct walk *walk, double reach, size_t *item);
