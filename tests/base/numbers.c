/* Our number formatting and parsing against the C library's. */
#include "base/number.h"
#include "support.h"

static double random_double(void)
{
    uint64_t bits = random_bits();
    double x;
    memcpy(&x, &bits, sizeof x);
    switch (pick(4)) {
    case 0:
        return isfinite(x) ? x : 0;
    case 1:
        return ldexp(1, pick(140) - 70);
    case 2:
        return pick(100000) / pow(10, pick(12));
    default:
        return log_uniform(1e-17, 1e18) * (pick(2) ? 1 : -1);
    }
}

static int significant_digits(const char *text)
{
    int count = 0, zeros = 0;
    for (; *text && *text != 'e'; text++)
        if (*text >= '0' && *text <= '9' && (count || *text != '0')) {
            count++;
            zeros = *text == '0' ? zeros + 1 : 0;
        }
    return count - zeros;
}

TEST(printed_numbers_are_shortest_and_read_back)
{
    seed(1);
    for (long i = 0; i < case_count(200000); i++) {
        double x = random_double(), back = NAN;
        char text[NUMBER_BYTES], shorter[NUMBER_BYTES];
        size_t length = format_real(text, x);
        int digits = significant_digits(text);
        snprintf(shorter, sizeof shorter, "%.*e", digits > 2 ? digits - 2 : 0, x);
        if (length != strlen(text) || strtod(text, NULL) != x || !parse_real(span_of(text), &back) ||
            back != x || (digits > 1 && strtod(shorter, NULL) == x))
            fail_msg("%.17g was printed as %s and read as %.17g", x, text, back);
    }
}

TEST(long_decimals_round_as_strtod_does)
{
    seed(2);
    for (long i = 0; i < case_count(200000); i++) {
        char text[NUMBER_BYTES];
        double x = random_double(), back = NAN;
        /* Half way between two doubles, to 17, 18 or 19 digits. */
        snprintf(text, sizeof text, "%.*Le", 16 + pick(3), ((long double)x + nextafter(x, 0)) / 2);
        if (!parse_real(span_of(text), &back) || back != strtod(text, NULL))
            fail_msg("%s was read as %.17g", text, back);
    }
}

TEST(printed_digits_are_the_nearest)
{
    seed(3);
    for (long i = 0; i < case_count(200000); i++) {
        double x = log_uniform(1e-17, 1e9);
        char text[NUMBER_BYTES], nearest[NUMBER_BYTES], exact[NUMBER_BYTES];
        format_real(text, x);
        int digits = significant_digits(text);
        snprintf(nearest, sizeof nearest, "%.*e", digits - 1, x);
        snprintf(exact, sizeof exact, "%.40e", x);
        bool tie = significant_digits(exact) == digits + 1; /* printf rounds these to even, and we round up */
        if (!tie && strtold(text, NULL) != strtold(nearest, NULL))
            fail_msg("%s was printed as %s", nearest, text);
    }
}

/* Fractions are read a word at a time. Each text is in a block of its own size, so ASan sees a stray read. */
TEST(fractions_of_every_length)
{
    seed(4);
    for (long i = 0; i < case_count(200000); i++) {
        char text[NUMBER_BYTES];
        size_t length = (size_t)snprintf(text, sizeof text, "%.*f", 1 + pick(28), log_uniform(1e-12, 1e4));
        char *bytes = memcpy(malloc(length), text, length);
        double x = NAN;
        if (!parse_real((struct span){bytes, length}, &x) || x != strtod(text, NULL))
            fail_msg("%s was read as %.17g", text, x);
        bytes[pick((int)length)] = "/:?@\xB5\xFF"[pick(6)];
        if (parse_real((struct span){bytes, length}, &x))
            fail_msg("%.*s was taken for a number", (int)length, bytes);
        free(bytes);
    }
}

TEST(layouts)
{
    const char *texts[] = {"0",      "-7",      "99999999", "100000000",   "1000000000000000", "1e+16",
                           "0.0001", "1.5e-05", "120.5",    "-12345678.5", "1e-100",           "5e-324"};
    for (size_t i = 0; i < COUNT(texts); i++) {
        char text[NUMBER_BYTES];
        format_real(text, strtod(texts[i], NULL));
        assert_string_equal(text, texts[i]);
    }
}

TEST(spellings)
{
    const char *good[] = {"12+1i", "12+i", "12+1j", "(12+1j)", "12 + 1i", " +1.2E+01+1.i ", "12.0+.1e1i"};
    const char *bad[] = {"",   "nan", "inf", "1e999", "0x10", "1 2",   "1+2", "1i+2", "(1",
                         "1)", "--1", "1e",  ".",     "1,5",  "1+2ii", "()",  "(5)"};
    double complex z;
    char text[NUMBER_BYTES];
    for (size_t i = 0; i < COUNT(good); i++)
        assert_true(parse_complex(span_of(good[i]), &z) && z == 12 + I);
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_false(parse_complex(span_of(bad[i]), &z));
    assert_true(parse_complex(span_of("\u22122\u2212i"), &z) && z == -2 - I);
    format_complex(text, CMPLX(-1.2345678901234567e-300, -1.2345678901234567e-300));
    assert_string_equal(text, "-1.2345678901234568e-300-1.2345678901234568e-300i");
    format_error(text, 1.21e-13);
    assert_string_equal(text, "1.3e-13");
    assert_true(shift_decimal(632.8, -3) == 0.6328);
    assert_true(isnan(shift_decimal(NAN, -3)) && shift_decimal(-INFINITY, 3) == -INFINITY);
}

RUN(cmocka_unit_test(printed_numbers_are_shortest_and_read_back),
    cmocka_unit_test(long_decimals_round_as_strtod_does), cmocka_unit_test(printed_digits_are_the_nearest),
    cmocka_unit_test(fractions_of_every_length), cmocka_unit_test(layouts), cmocka_unit_test(spellings))
