/* Eight bytes of text as one integer, with the first byte lowest, whatever the processor's byte order. */
#pragma once

#include <stdint.h>
#include <string.h>

__extension__ typedef unsigned __int128 uint128; /* two words */

#define EACH_BYTE 0x0101010101010101U /* times a byte, gives a word with that byte in every place */
#define ZERO_DIGITS ('0' * EACH_BYTE)

static inline uint64_t word_read(const void *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? word : __builtin_bswap64(word);
}

static inline void word_write(void *bytes, uint64_t word)
{
    word = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? word : __builtin_bswap64(word);
    memcpy(bytes, &word, sizeof word);
}
