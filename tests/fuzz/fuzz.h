#ifndef FUZZ_H
#define FUZZ_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A fuzzer sees only crashes, so a broken promise must be one. */
static inline void require(int holds)
{
    if (!holds)
        abort();
}

/* A file that holds these bytes and is open at its start. Each call uses the same one again. */
static inline int file_holding(const uint8_t *data, size_t size)
{
    static FILE *file;
    file = file ? file : tmpfile();
    require(file && !ftruncate(fileno(file), 0) && pwrite(fileno(file), data, size, 0) == (ssize_t)size &&
            !lseek(fileno(file), 0, SEEK_SET));
    return fileno(file);
}

#endif
