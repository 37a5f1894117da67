/* The lists of names with which a user picks modes. */
#pragma once

#include "base/buffer.h"

#define MAX_ITEM 64

enum list_kind { LIST_OF_LABELS, LIST_OF_LP_LABELS, LIST_OF_FAMILIES };

/* Copies the next item of a list with commas, and moves past it. False after the last. */
bool list_next(const char **list, char item[MAX_ITEM]);

/* Refuses a misspelt item, which would just select nothing, and respells HE11 as HE1_1. `out` gets a NUL. */
bool list_read(const char *list, enum list_kind kind, struct buffer *out, struct complaint *complaint);

/* Whether an item matches the name, with the shell's wildcards. A NULL list has every name. */
bool list_has(const char *list, const char *name);
