/* Errors and memory, for code that must neither print nor exit. */
#ifndef BASE_H
#define BASE_H

#include <stdbool.h>
#include <stddef.h>

/* Why something was refused, for the user. */
struct complaint {
    bool system; /* no fault of the input */
    char text[512];
};

/* These fill in the complaint and return false. */
bool complain(struct complaint *complaint, const char *format, ...) __attribute__((format(printf, 2, 3)));
bool complain_of_memory(struct complaint *complaint);

/* Puts a place in front of the text already there. */
bool complain_at(struct complaint *complaint, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Returns `items` with room for `count` elements, or NULL with `items` untouched. */
void *grow(void *items, size_t *capacity, size_t count, size_t size);

#endif
