#include "base/number.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

__extension__ typedef unsigned __int128 uint128;

/* digits·10^exponent */
struct decimal {
    uint64_t digits;
    int exponent;
};

/* The shortest digits of a positive x, from printf: tries 15, 16 and 17 digits until they read back as x. */
static struct decimal shortest_slowly(double x)
{
    char text[NUMBER_BYTES];
    int after = x < DBL_MIN ? -1 : 13;
    do
        snprintf(text, sizeof text, "%.*e", ++after, x);
    while (after < 16 && strtod(text, NULL) != x);
    struct decimal d = {0, 0};
    const char *c = text;
    for (; *c != 'e'; c++)
        if (*c != '.')
            d.digits = d.digits * 10 + (uint64_t)(*c - '0');
    d.exponent = (int)strtol(c + 1, NULL, 10) - after;
    for (; d.digits % 10 == 0; d.digits /= 10)
        d.exponent++;
    return d;
}

static uint128 power_of_five(int k)
{
    static const uint32_t low[] = {1, 5, 25, 125, 625, 3125, 15625, 78125};
    static const uint64_t high[] = {1, 390625, 152587890625, 59604644775390625};
    return (uint128)high[k / 8] * low[k % 8];
}

/*
 * The shortest digits of a positive x. Scales x to 17 digits in exact integers, where every whole number from
 * `low` to `high` reads back as x. Then drops digits for as long as that interval still holds a whole number.
 */
static struct decimal shortest(double x)
{
    if (!(x > 2e-15 && x < 1e15)) /* outside this range the product needs more than 128 bits */
        return shortest_slowly(x);
    uint64_t bits, hidden = (uint64_t)1 << 52;
    memcpy(&bits, &x, sizeof bits);
    uint64_t mantissa = (bits & (hidden - 1)) | hidden;
    int binary = (int)(bits >> 52) - 1023;
    int k = 16 - (((binary + 4096) * 1233 >> 12) - 1233), shift = 54 - binary - k; /* 1233/4096 is log10(2) */
    uint128 five = power_of_five(k), value = five * mantissa * 4;
    uint64_t low = (uint64_t)((value - (mantissa == hidden ? five : 2 * five)) >> shift) + 1;
    uint64_t high = (uint64_t)((value + 2 * five - 1) >> shift);
    uint64_t twice = (uint64_t)(value >> (shift - 1));
    struct decimal d = {0, -k};
    for (; (low + 9999) / 10000 <= high / 10000; d.exponent += 4) {
        low = (low + 9999) / 10000;
        high /= 10000;
        twice /= 10000;
    }
    for (; (low + 9) / 10 <= high / 10; d.exponent++) {
        low = (low + 9) / 10;
        high /= 10;
        twice /= 10;
    }
    d.digits = (twice + 1) / 2;
    d.digits = d.digits < low ? low : d.digits > high ? high : d.digits;
    return d;
}

/* Writes the digits of n so that they finish at `end`, and returns where they begin. */
static char *spell(char *end, uint64_t n)
{
    for (; n >= 10000; n /= 10000) {
        unsigned four = (unsigned)(n % 10000), upper = four / 100, lower = four % 100;
        *--end = (char)('0' + lower % 10);
        *--end = (char)('0' + lower / 10);
        *--end = (char)('0' + upper % 10);
        *--end = (char)('0' + upper / 10);
    }
    do
        *--end = (char)('0' + n % 10);
    while (n /= 10);
    return end;
}

/* Writes d as a plain decimal, or as in 1.5e-07 if it is below 1e-4 or from 1e16 up. Returns the length. */
static size_t lay_out(char *text, struct decimal d)
{
    char spelt[64], *end = spelt + 32, *out = text;
    memset(spelt, '0', sizeof spelt);
    const char *digits = spell(end, d.digits);
    int count = (int)(end - digits), whole = count + d.exponent; /* digits before the point */
    bool scientific = whole < -3 || whole > 16;
    if (scientific || whole > 0) {
        int before = scientific ? 1 : whole;
        memcpy(out, digits, 16); /* fixed sizes copy fastest, and the zeros after the digits are wanted */
        out += before;
        if (count > before) {
            *out++ = '.';
            memcpy(out, digits + before, 16);
            out += count - before;
        }
    } else {
        memcpy(out, "0.000", 6);
        memcpy(out += 2 - whole, digits, 17);
        out += count;
    }
    if (scientific) {
        const char *power = spell(end, (uint64_t)abs(whole - 1));
        *out++ = 'e';
        *out++ = whole > 0 ? '+' : '-';
        if (end - power < 2)
            *out++ = '0';
        while (power < end)
            *out++ = *power++;
    }
    *out = '\0';
    return (size_t)(out - text);
}

size_t format_real(char *text, double x)
{
    if (!isfinite(x))
        return (size_t)snprintf(text, NUMBER_BYTES / 2, "%s", isnan(x) ? "nan" : x > 0 ? "inf" : "-inf");
    double size = fabs(x);
    bool whole = size < 1e15 && size == (double)(int64_t)size;
    *text = '-';
    return (x < 0) + lay_out(text + (x < 0), whole ? (struct decimal){(uint64_t)size, 0} : shortest(size));
}

size_t format_complex(char *text, double complex z)
{
    size_t length = format_real(text, creal(z));
    if (cimag(z) == 0)
        return length;
    text[length++] = cimag(z) < 0 ? '-' : '+';
    length += format_real(text + length, fabs(cimag(z)));
    text[length++] = 'i';
    text[length] = '\0';
    return length;
}

size_t format_error(char *text, double x)
{
    if (!(x > 1e-300 && x < 1e300))
        return format_real(text, x);
    int exponent = (int)floor(log10(x)) - 1;
    struct decimal d = {(uint64_t)ceil(x * exp(-exponent * 2.302585092994046) * (1 - 1e-12)), exponent};
    for (; d.digits % 10 == 0; d.digits /= 10)
        d.exponent++;
    return lay_out(text, d);
}

double shift_decimal(double x, int exponent)
{
    if (x == 0 || exponent == 0)
        return x;
    char text[NUMBER_BYTES];
    struct decimal d = shortest(fabs(x));
    d.exponent += exponent;
    double size;
    return copysign(parse_real((struct span){text, lay_out(text, d)}, &size) ? size : INFINITY, x);
}

double last_place(double x)
{
    if (x == 0)
        return 1;
    char text[32];
    snprintf(text, sizeof text, "%.14e", fabs(x));
    int digits = 14;
    while (digits > 0 && text[1 + digits] == '0')
        digits--;
    return pow(10, (double)strtol(text + 17, NULL, 10) - digits);
}
