/* Errors and memory, for code that must neither print nor exit. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Why something was refused, for the user. */
struct complaint {
    bool system; /* no fault of the input */
    char text[512];
};

void complaint_set(struct complaint *complaint, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Puts a place in front of the text already there. */
void complaint_place(struct complaint *complaint, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

static inline bool failure(void)
{
    return false;
}

/* The same as expressions that are false, where static analysis can see it: return complain(...). */
#define complain(...) (complaint_set(__VA_ARGS__), failure())
#define complain_at(...) (complaint_place(__VA_ARGS__), failure())

static inline bool complain_of_memory(struct complaint *complaint)
{
    complaint_set(complaint, "out of memory");
    complaint->system = true;
    return false;
}

/* Returns `items` with room for `count` elements, or NULL with `items` untouched. */
void *grow(void *items, size_t *capacity, size_t count, size_t size);
