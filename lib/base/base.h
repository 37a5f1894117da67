/* Errors and memory, for code that must neither print nor exit. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Why something was refused, for the user. */
struct complaint {
    bool system; /* the system failed, as when memory runs out; the input is not at fault */
    char text[512];
};

void complaint_set(struct complaint *complaint, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Puts a location, such as "line 3", and a colon in front of the complaint's text. */
void complaint_place(struct complaint *complaint, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

static inline bool failure(void)
{
    return false;
}

/*
 * complaint_set and complaint_place as expressions whose value is false, so that a function can end with
 * `return complain(...)`. They are macros so that static analysis can see that value.
 */
#define complain(...) (complaint_set(__VA_ARGS__), failure())
#define complain_at(...) (complaint_place(__VA_ARGS__), failure())

static inline bool complain_of_memory(struct complaint *complaint)
{
    complaint_set(complaint, "out of memory");
    complaint->system = true;
    return false;
}

void *grow_beyond(void *items, size_t *capacity, size_t count, size_t size); /* grow's slow path */

/*
 * Returns the array `items`, reallocated if need be to have room for `count` elements of `size` bytes. If
 * memory runs out, returns NULL and leaves `items` as it was.
 */
static inline void *grow(void *items, size_t *capacity, size_t count, size_t size)
{
    return items && count <= *capacity ? items : grow_beyond(items, capacity, count, size);
}
