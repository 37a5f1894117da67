#include "base/number.h"

#include "base/word.h"

#include <stdio.h>
#include <stdlib.h>

#define LEAST_DIGITS 10000000000000000U /* the least number of 17 digits */
#define EIGHT_DIGITS 100000000U         /* and the least of more than eight */

/* A positive number as 17 digits, of which the first is not zero and has the place value 10^exponent. */
struct decimal {
    uint64_t digits;
    int exponent;
};

/* n·10^exponent, for n from 1 to below 10¹⁷. */
static struct decimal decimal_of(uint64_t n, int exponent)
{
    struct decimal d = {n, exponent + 16};
    for (; d.digits < LEAST_DIGITS; d.digits *= 10)
        d.exponent--;
    return d;
}

/* The shortest digits of a positive x, from printf: tries 15, 16 and 17 digits until they read back as x. */
static struct decimal shortest_slowly(double x)
{
    char text[NUMBER_BYTES];
    int after = x < DBL_MIN ? -1 : 13;
    do
        snprintf(text, sizeof text, "%.*e", ++after, x);
    while (after < 16 && strtod(text, NULL) != x);
    uint64_t digits = 0;
    const char *c = text;
    for (; *c != 'e'; c++)
        if (*c != '.')
            digits = digits * 10 + (uint64_t)(*c - '0');
    return decimal_of(digits, (int)strtol(c + 1, NULL, 10) - after);
}

static uint128 power_of_five(unsigned k)
{
    static const uint32_t low[] = {1, 5, 25, 125, 625, 3125, 15625, 78125};
    static const uint64_t high[] = {1, 390625, 152587890625, 59604644775390625};
    return (uint128)high[k / 8] * low[k % 8];
}

/*
 * The shortest digits of a positive x. Scales x by 10^k in exact integers, so that every whole number from
 * `low` to `high` reads back as x. As in Giulietti's Schubfach, k makes that interval from 1 to 10 wide. If
 * it holds a multiple of ten, that is the only shorter number; otherwise the nearest whole number is the
 * answer.
 */
static struct decimal shortest(double x)
{
    if (!(x > 2e-15 && x < 1e15)) /* outside this range the product needs more than 128 bits */
        return shortest_slowly(x);
    uint64_t bits, hidden = (uint64_t)1 << 52;
    memcpy(&bits, &x, sizeof bits);
    uint64_t mantissa = (bits & (hidden - 1)) | hidden;
    int places = 1075 - (int)(bits >> 52); /* x = mantissa/2^places */
    bool lopsided = mantissa == hidden;    /* the double below is half as far away as the one above */
    /* Over 2²², these constants are log10(2) and log10(4/3). */
    int k = ((places * 1262611 + lopsided * 524031) >> 22) + 1, shift = places + 2 - k;
    uint128 five = power_of_five((unsigned)k), value = five * mantissa * 4;
    uint64_t low = (uint64_t)((value - (lopsided ? five : 2 * five)) >> shift) + 1;
    uint64_t high = (uint64_t)((value + 2 * five - 1) >> shift);
    uint64_t nearest = ((uint64_t)(value >> (shift - 1)) + 1) / 2, round = high / 10 * 10;
    nearest = nearest < low ? low : nearest;
    /* These choices are made by arithmetic, since a processor cannot predict them. */
    uint64_t digits = nearest + (round >= low) * (round - nearest);
    bool sixteen = digits < LEAST_DIGITS;
    return (struct decimal){digits * (1 + 9U * sixteen), 16 - k - sixteen};
}

/* The eight digits of n < 10⁸ as a word, each from 0 to 9. Splits n into fours, then twos, then ones. */
static inline uint64_t spread(uint64_t n)
{
    uint64_t fours = n / 10000 | n % 10000 << 32;
    uint64_t hundreds = fours * 10486 >> 20 & 0x0000007F0000007FU; /* each four over 100 */
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = twos * 103 >> 10 & 0x000F000F000F000FU; /* each two over 10 */
    return tens | (twos - 10 * tens) << 8;
}

/* Writes n < 10⁸ with at least `least` digits, and a NUL. Returns the length. */
static size_t spell(char *text, uint64_t n, int least)
{
    uint64_t word = spread(n);
    int zeros = __builtin_ctzll(word | (uint64_t)1 << 8 * (8 - least)) / 8;
    word_write(text, (word + ZERO_DIGITS) >> 8 * zeros);
    text[8 - zeros] = '\0';
    return (size_t)(8 - zeros);
}

/* Writes sixteen digits, such as two calls of spread() give. */
static void write_sixteen(char *text, uint128 digits)
{
    word_write(text, (uint64_t)digits + ZERO_DIGITS);
    word_write(text + 8, (uint64_t)(digits >> 64) + ZERO_DIGITS);
}

/* Writes d as a plain decimal, or as in 1.5e-07 if it is below 1e-4 or from 1e16 up. Returns the length. */
static size_t lay_out(char *text, struct decimal d)
{
    char first = (char)('0' + d.digits / LEAST_DIGITS);
    uint64_t upper = spread(d.digits / EIGHT_DIGITS % EIGHT_DIGITS), lower = spread(d.digits % EIGHT_DIGITS);
    uint128 rest = (uint128)lower << 64 | upper;
    int count = lower ? 17 - __builtin_clzll(lower) / 8 : upper ? 9 - __builtin_clzll(upper) / 8 : 1, length;
    bool scientific = d.exponent < -4 || d.exponent > 15;
    if (scientific || d.exponent >= 0) {
        int before = scientific ? 1 : d.exponent + 1; /* digits before the point */
        text[0] = first;
        write_sixteen(text + 1, rest);
        text[before] = '.';
        write_sixteen(text + before + 1, rest >> 8 * (before - 1));
        length = count > before ? count + 1 : before;
    } else {
        memcpy(text, "0.000", 6);
        text[1 - d.exponent] = first;
        write_sixteen(text + 2 - d.exponent, rest);
        length = 1 - d.exponent + count;
    }
    if (scientific) {
        text[length++] = 'e';
        text[length++] = d.exponent < 0 ? '-' : '+';
        return (size_t)length + spell(text + length, (uint64_t)abs(d.exponent), 2);
    }
    text[length] = '\0';
    return (size_t)length;
}

size_t format_real(char *text, double x)
{
    if (!isfinite(x))
        return (size_t)snprintf(text, NUMBER_BYTES / 2, "%s", isnan(x) ? "nan" : x > 0 ? "inf" : "-inf");
    double size = fabs(x);
    size_t sign = x < 0;
    *text = '-';
    if (size < EIGHT_DIGITS && size == (double)(int32_t)size)
        return sign + spell(text + sign, (uint32_t)size, 1);
    return sign + lay_out(text + sign, shortest(size));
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
    uint64_t digits = (uint64_t)ceil(x * exp(-exponent * 2.302585092994046) * (1 - 1e-12));
    return lay_out(text, decimal_of(digits * (LEAST_DIGITS / 100), exponent - 14));
}

double shift_decimal(double x, int exponent)
{
    if (x == 0 || exponent == 0 || !isfinite(x))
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
