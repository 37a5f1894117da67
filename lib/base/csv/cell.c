#include "base/csv/cell.h"

#include "base/number.h"
#include "base/unit.h"
#include "base/word.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#define FORMULA_STARTS "=+-@\t\r"

static bool starts_formula(struct span text)
{
    return text.length > 0 && memchr(FORMULA_STARTS, text.bytes[0], sizeof FORMULA_STARTS - 1);
}

static bool needs_quotes(struct span text)
{
    for (size_t i = 0; i < text.length; i++)
        if (strchr(",\"\n\r;\t", text.bytes[i]))
            return true;
    return text.length > 0 &&
           (text.bytes[0] == '#' || text.bytes[0] == ' ' || text.bytes[text.length - 1] == ' ');
}

void cell_write(struct buffer *out, struct span text)
{
    double complex number;
    bool quoted = needs_quotes(text);
    if (quoted)
        buffer_put(out, '"');
    if (starts_formula(text) && !parse_complex(text, &number))
        buffer_put(out, '\''); /* the spreadsheets' own mark for text */
    for (size_t i = 0; i < text.length; i++)
        buffer_add(out, text.bytes[i] == '"' ? "\"\"" : text.bytes + i, text.bytes[i] == '"' ? 2 : 1);
    if (quoted)
        buffer_put(out, '"');
}

char *cell_read(char *text, struct span cell)
{
    if (cell.length >= 2 && cell.bytes[0] == '"')
        cell = (struct span){cell.bytes + 1, cell.length - 2};
    if (cell.length > 0 && cell.bytes[0] == '\'' &&
        starts_formula((struct span){cell.bytes + 1, cell.length - 1}))
        cell = (struct span){cell.bytes + 1, cell.length - 1};
    for (size_t i = 0; i < cell.length; i += cell.bytes[i] == '"' ? 2 : 1)
        *text++ = cell.bytes[i];
    *text++ = '\0';
    return text;
}

bool cell_is_plain(struct span text, bool numeric)
{
    bool letters = false;
    for (size_t i = 0; i < text.length; i++) {
        unsigned char c = (unsigned char)text.bytes[i];
        if ((c >= '-' && c <= '9') || c == 'e' || c == '+' || c == 'i')
            continue;
        if (c < 'a' || c > 'z' || c == 'j')
            return false;
        letters = true;
    }
    return text.length == 0 || (text.bytes[0] != '+' && (text.bytes[0] != '-' || (numeric && !letters)));
}

typedef unsigned char block __attribute__((vector_size(16)));

/* Packs the result of a vector comparison into an integer: bit i is set if byte i is true. */
static unsigned bits_of(block set)
{
#ifdef __SSE2__
    return (unsigned)_mm_movemask_epi8((__m128i)set);
#else
    unsigned bits = 0;
    for (int i = 0; i < 16; i += 8)
        bits |= (unsigned)((word_read((const char *)&set + i) & EACH_BYTE) * 0x0102040810204080U >> 56) << i;
    return bits;
#endif
}

bool split_plain(struct span line, size_t fields, uint32_t *start, bool *signs)
{
    uint32_t *next = start + 1, *last = start + fields;
    unsigned unusual = 0, signed_fields = 0, firsts = 1; /* each has a bit for each byte of a block */
    for (size_t at = 0; at < line.length; at += sizeof(block)) {
        block bytes;
        memcpy(&bytes, line.bytes + at, sizeof bytes);
        unsigned inside = line.length - at < sizeof bytes ? (1U << (line.length - at)) - 1 : 0xFFFF;
        unsigned commas = inside & bits_of((block)(bytes == ','));
        unusual |= inside & ~bits_of((block)((bytes - '+' <= '9' - '+') |
                                             ((bytes - 'a' <= 'z' - 'a') & (bytes != 'j')) | (bytes == '_')));
        firsts |= commas << 1;
        signed_fields |= inside & firsts & bits_of((block)((bytes == '-') | (bytes == '+')));
        firsts >>= sizeof bytes;
        for (; commas; commas &= commas - 1) {
            if (next == last)
                return false;
            *next++ = (uint32_t)at + (uint32_t)__builtin_ctz(commas) + 1;
        }
    }
    *last = (uint32_t)line.length + 1;
    *signs = signed_fields;
    return next == last && !unusual;
}

/*
 * Whether the comma could be a thousands separator, as in 1,234. This is asked only in tab-separated files;
 * in semicolon-separated ones a comma is always the decimal point.
 */
static bool may_be_thousands(struct span text)
{
    const char *comma = memchr(text.bytes, ',', text.length), *first = text.bytes + (text.bytes[0] == '-');
    return text.bytes + text.length - comma == 4 && comma > first && comma - first <= 3 && *first != '0' &&
           strspn(comma + 1, "0123456789") == 3;
}

bool cell_take(struct buffer *out, struct span text, bool numeric, char delimiter)
{
    if (cell_is_plain(text, numeric)) {
        buffer_add(out, text.bytes, text.length);
        return true;
    }
    char copy[2 * NUMBER_BYTES] = "";
    struct span with_points = {copy, text.length < sizeof copy ? text.length : 0}, bare = with_points;
    memcpy(copy, text.bytes, with_points.length);
    bool commas = delimiter != ',' && strchr(copy, ',');
    bool ambiguous = commas && delimiter == '\t' && may_be_thousands(with_points);
    for (char *c = copy; commas && (c = strchr(c, ',')); c++)
        *c = '.';

    double complex number;
    bool has_unit = false, is_number = parse_complex(bare, &number);
    for (enum dimension d = OF_LENGTH; d < DIMENSIONS && !is_number; d++) {
        bare = with_points;
        has_unit = is_number = take_unit_of(&bare, d) && parse_complex(bare, &number);
    }
    if (is_number && ambiguous && numeric)
        return false;
    if (is_number && numeric && !has_unit)
        buffer_add(out, copy, format_complex(copy, number));
    else
        cell_write(out, is_number && !ambiguous ? with_points : text);
    return true;
}

uint64_t cell_hash(uint64_t hash, struct span cell)
{
    double complex number;
    if (parse_complex(cell, &number)) {
        number += CMPLX(0, 0); /* turns −0 into 0 */
        cell = (struct span){(const char *)&number, sizeof number};
    }
    hash = (hash ^ hash >> 29) + 0xCBF29CE484222325U;
    for (size_t i = 0; i < cell.length; i++)
        hash = (hash ^ (unsigned char)cell.bytes[i]) * 0x100000001B3U;
    return hash;
}
