/* Numbers to and from text, exactly, quickly and whatever the locale. */
#pragma once

#include "base/arith.h"
#include "base/buffer.h"

#define NUMBER_BYTES 64 /* enough for any complex number and its NUL */

/* Write the shortest digits that read back as the same number, and a NUL. They return the length. */
size_t format_real(char *text, double x);
size_t format_complex(char *text, double complex z);

/* Writes an error bound, rounded up to two significant digits. */
size_t format_error(char *text, double x);

/*
 * The whole text must be one finite number, such as 12, 1.5E+00, 12+1i, 12 + i or (12+1j). A minus sign may
 * also be the typographic − or an en dash.
 */
bool parse_complex(struct span text, double complex *z);
bool parse_real(struct span text, double *x);

/* The place value of the last nonzero digit of x, written to 15 digits: 0.01 for 1.25. For 0 it is 1. */
double last_place(double x);

/* x·10^exponent, found by moving the decimal point in x's shortest digits, so that 30 gives exactly 0.03. */
double shift_decimal(double x, int exponent);
