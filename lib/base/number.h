/* Numbers to and from text, exactly, quickly and whatever the locale. */
#pragma once

#include "base/arith.h"
#include "base/buffer.h"

#define NUMBER_BYTES 64 /* enough for any complex number and its NUL */

/* The shortest digits that read back as the same number. These return the length, and add a NUL. */
size_t format_real(char *text, double x);
size_t format_complex(char *text, double complex z);

/* Two digits, rounded up. */
size_t format_error(char *text, double x);

/* The whole text must be one finite number: 12, 1.5E+00, 12+1i, 12 + i, (12+1j), with − for - if it likes. */
bool parse_complex(struct span text, double complex *z);
bool parse_real(struct span text, double *x);

/* The place of the last of fifteen digits that is not zero: 0.01 for 1.25. For zero it is 1. */
double last_place(double x);

/* x·10^exponent, as if the decimal point had been moved in its shortest digits. */
double shift_decimal(double x, int exponent);
