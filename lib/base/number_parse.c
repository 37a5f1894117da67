#include "base/number.h"

#include "base/word.h"

#include <stdlib.h>

#define MAX_DIGITS 800 /* more than any double has */

static bool is_digit(char c)
{
    return (unsigned char)(c - '0') < 10;
}

/*
 * Sets x to digits·10^exponent, correctly rounded, if both factors are exact in floating point so that one
 * multiplication or division does it. Otherwise returns false.
 */
static inline bool convert_quickly(uint64_t digits, int exponent, double *x)
{
    static const double tens[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                  1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (abs(exponent) >= (int)COUNT(tens) || digits >= (uint64_t)1 << 53)
        return false;
    *x = exponent < 0 ? (double)digits / tens[-exponent] : (double)digits * tens[exponent];
    return true;
}

/*
 * Sets x to digits/10^places, correctly rounded, by multiplying by the first 64 bits of 1/10^places, as
 * Lemire does (Softw. Pract. Exp. 51 (2021) 1700). False if the bits left out could change the rounding.
 */
static inline bool convert_fraction(uint64_t digits, int places, double *x)
{
    static const uint64_t tenths[] = {
        0xCCCCCCCCCCCCCCCCU, 0xA3D70A3D70A3D70AU, 0x83126E978D4FDF3BU, 0xD1B71758E219652BU,
        0xA7C5AC471B478423U, 0x8637BD05AF6C69B5U, 0xD6BF94D5E57A42BCU, 0xABCC77118461CEFCU,
        0x89705F4136B4A597U, 0xDBE6FECEBDEDD5BEU, 0xAFEBFF0BCB24AAFEU, 0x8CBCCC096F5088CBU,
        0xE12E13424BB40E13U, 0xB424DC35095CD80FU, 0x901D7CF73AB0ACD9U, 0xE69594BEC44DE15BU,
        0xB877AA3236A4B449U, 0x9392EE8E921D5D07U, 0xEC1E4A7DB69561A5U, 0xBCE5086492111AEAU,
        0x971DA05074DA7BEEU, 0xF1C90080BAF72CB1U, 0xC16D9A0095928A27U, 0x9ABE14CD44753B52U,
        0xF79687AED3EEC551U, 0xC612062576589DDAU, 0x9E74D1B791E07E48U};
    if (digits == 0 || places < 1 || places > (int)COUNT(tenths))
        return false;
    int zeros = __builtin_clzll(digits), twos = places * 1701 / 512; /* 1701/512 is log2(10) */
    uint64_t product =
        (uint64_t)((uint128)(digits << zeros) * tenths[places - 1] >> 64); /* under 2 too small */
    int spare = 10 + (int)(product >> 63); /* bits beyond the 53 of a double */
    uint64_t half = (uint64_t)1 << (spare - 1);
    if ((product & (2 * half - 1)) - (half - 1) <= 1)
        return false;
    /* The mantissa's leading bit adds one to the exponent. */
    uint64_t bits = ((uint64_t)(1074 + spare - zeros - twos) << 52) + (((product >> (spare - 1)) + 1) >> 1);
    memcpy(x, &bits, sizeof bits);
    return true;
}

/* Moves *c past the token if that comes next. */
static bool take(const char **c, const char *end, const char *token)
{
    size_t length = strlen(token);
    bool found = (size_t)(end - *c) >= length && !memcmp(*c, token, length);
    *c += found ? length : 0;
    return found;
}

/* The same for a hyphen, a Unicode minus or an en dash. */
static bool take_minus(const char **c, const char *end)
{
    return take(c, end, "-") || take(c, end, "\xE2\x88\x92") || take(c, end, "\xE2\x80\x93");
}

/* Adds an exponent such as "e-7" to *exponent, and returns where it ends. Returns c if there is none. */
static const char *scan_exponent(const char *c, const char *end, int *exponent)
{
    if (end - c < 2 || (*c != 'e' && *c != 'E'))
        return c;
    const char *digit = c + 1;
    bool negative = !take(&digit, end, "+") && take_minus(&digit, end);
    if (digit == end || !is_digit(*digit))
        return c;
    int size = 0;
    for (; digit < end && is_digit(*digit); digit++)
        size = size < 9999 ? size * 10 + (*digit - '0') : size;
    *exponent += negative ? -size : size;
    return digit;
}

/*
 * Appends the next eight bytes to *digits, or all that are left if they are fewer, and moves *c past them.
 * Does nothing unless all are digits. It reads the eight bytes that end with those, which must be within the
 * text.
 */
static inline void take_digits(const char **c, const char *end, uint64_t *digits)
{
    static const uint32_t tens[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
    ptrdiff_t count = end - *c < 8 ? end - *c : 8;
    uint64_t wanted = ~(UINT64_MAX >> 4 * count >> 4 * count);
    uint64_t word = (word_read(*c + count - 8) ^ ZERO_DIGITS) & wanted;
    if ((word | (word + 6 * EACH_BYTE)) & 0xF0 * EACH_BYTE) /* some byte is over 9 */
        return;
    word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FFU; /* joins the digits in twos, then in fours */
    word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFFU;
    *digits = *digits * tens[count] + (uint32_t)(word * 10000 + (word >> 32));
    *c += count;
}

/* Converts the number from `start` to `end` by the C library. False if it is too long or is not finite. */
static bool convert_slowly(const char *start, const char *end, double *x)
{
    char copy[MAX_DIGITS];
    if (end - start >= MAX_DIGITS)
        return false;
    char *to = copy;
    for (const char *c = start; c < end; to++)
        if (take_minus(&c, end))
            *to = '-';
        else
            *to = *c++;
    *to = '\0';
    *x = strtod(copy, NULL); /* no program here calls setlocale */
    return isfinite(*x);
}

/* Reads an unsigned decimal number. Returns where it ends, or NULL if there is none or it is not finite. */
static const char *scan_decimal(const char *start, const char *end, double *x)
{
    const char *c = start;
    uint64_t digits = 0;
    for (; c < end && is_digit(*c); c++)
        digits = digits * 10 + (uint64_t)(*c - '0');
    int count = (int)(c - start), exponent = 0;
    if (c < end && *c == '.') {
        const char *fraction = ++c;
        if (end - c >= 8) { /* two words hold most fractions */
            take_digits(&c, end, &digits);
            take_digits(&c, end, &digits);
        }
        for (; c < end && is_digit(*c); c++)
            digits = digits * 10 + (uint64_t)(*c - '0');
        exponent = (int)(fraction - c);
        count -= exponent;
    }
    if (count == 0 || count > MAX_DIGITS - 16)
        return NULL;
    c = scan_exponent(c, end, &exponent);
    return (count <= 19 &&
            (convert_fraction(digits, -exponent, x) || convert_quickly(digits, exponent, x))) ||
                   convert_slowly(start, c, x)
               ? c
               : NULL;
}

static void skip_spaces(const char **c, const char *end)
{
    while (take(c, end, " ") || take(c, end, "\t") || take(c, end, "\xC2\xA0"))
        continue;
}

/* One signed real or imaginary term. */
static bool scan_term(const char **c, const char *end, bool needs_sign, double *x, bool *imaginary)
{
    skip_spaces(c, end);
    bool negative = take_minus(c, end);
    if (!negative && !take(c, end, "+") && needs_sign)
        return false;
    skip_spaces(c, end);
    const char *after = scan_decimal(*c, end, x);
    if (after)
        *c = after;
    else
        *x = 1;
    *imaginary = take(c, end, "i") || take(c, end, "j");
    *x = negative ? 0 - *x : *x;
    skip_spaces(c, end);
    return after || *imaginary;
}

/* The quick path, for a real number as our programs write it. */
static inline bool parse_plain(struct span text, double *x)
{
    const char *end = text.bytes + text.length;
    bool negative = text.length > 0 && *text.bytes == '-';
    double size = 0;
    if (text.length == 1 && is_digit(*text.bytes)) {
        *x = *text.bytes - '0';
        return true;
    }
    if (scan_decimal(text.bytes + negative, end, &size) != end)
        return false;
    *x = negative ? 0 - size : size;
    return true;
}

bool parse_complex(struct span text, double complex *z)
{
    const char *c = text.bytes, *end = c + text.length;
    double re = 0, im = 0;
    bool imaginary;
    if (parse_plain(text, &re)) {
        *z = re;
        return true;
    }
    skip_spaces(&c, end);
    bool bracket = take(&c, end, "(");
    if (!scan_term(&c, end, false, &re, &imaginary))
        return false;
    *z = imaginary ? CMPLX(0, re) : re;
    if (!imaginary && c < end && *c != ')') {
        if (!scan_term(&c, end, true, &im, &imaginary) || !imaginary)
            return false;
        *z = CMPLX(re, im);
    }
    if (bracket && !(imaginary && take(&c, end, ")"))) /* to an accountant, (5) is −5 */
        return false;
    skip_spaces(&c, end);
    return c == end;
}

bool parse_real(struct span text, double *x)
{
    double complex z;
    if (parse_plain(text, x))
        return true;
    if (!parse_complex(text, &z) || cimag(z) != 0)
        return false;
    *x = creal(z);
    return true;
}
