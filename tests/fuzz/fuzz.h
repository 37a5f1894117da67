#ifndef FUZZ_H
#define FUZZ_H

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A fuzzer sees only crashes, so a broken promise must be one. */
static inline void require(int holds)
{
    if (!holds)
        abort();
}

#endif
