/* A growing run of bytes. Start from {0}, and check `failed` once when done. */
#pragma once

#include "base/base.h"

#include <string.h>

struct buffer {
    char *bytes;
    size_t length, capacity;
    bool failed;
};

/* Room for n more bytes at the end, not yet counted in the length; NULL if memory runs out. */
static inline char *buffer_room(struct buffer *b, size_t n)
{
    if (b->length + n >= b->capacity) {
        char *bytes = grow(b->bytes, &b->capacity, b->length + n + 1, 1);
        b->failed |= !bytes;
        if (!bytes)
            return NULL;
        b->bytes = bytes;
    }
    return b->bytes + b->length;
}

static inline void buffer_add(struct buffer *b, const char *bytes, size_t n)
{
    char *room = buffer_room(b, n);
    if (room && bytes) {
        memcpy(room, bytes, n);
        b->length += n;
    }
}

static inline void buffer_put(struct buffer *b, char c)
{
    buffer_add(b, &c, 1);
}

/* A view of bytes that are stored elsewhere. They need not end with a NUL. */
struct span {
    const char *bytes;
    size_t length;
};

static inline struct span span_of(const char *text)
{
    return (struct span){text, strlen(text)};
}

static inline bool spans_equal(struct span a, struct span b)
{
    return a.length == b.length && (!a.length || (a.bytes && b.bytes && !memcmp(a.bytes, b.bytes, a.length)));
}
