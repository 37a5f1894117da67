/*
 * Hints about operands that are legal but probably not meant. Each says how the operand was read, and how to
 * write either meaning. A hint changes nothing, and is never a failure.
 */
#pragma once

#include "base/unit.h"
#include "operand/case.h"
#include "operand/sweep.h"

/* Set `show`, and zero the rest. */
struct hints {
    void (*show)(const char *text);
    /* A bit for each kind of hint that has been shown, so that it is not repeated for every case. */
    unsigned shown;
    bool other_unit; /* some radius or thickness was typed in a unit other than µm */
};

/* Takes note of the unit that an operand was typed in, which may be NO_UNIT. */
static inline void hint_note_unit(struct hints *hints, const struct operand *o, int exponent)
{
    hints->other_unit |= o->quantity == LENGTH && strncmp(o->name, "wavelength", strlen("wavelength")) != 0 &&
                         exponent != NO_UNIT && exponent != 0;
}

/*
 * In hints_of_text.c, for an operand of the command line. The first two look at its text, for a decimal comma
 * (1,5) or a range with a dash (1-5). The third looks at the sweep that it was read as.
 */
void hint_at_commas(struct hints *hints, const struct operand *operand, const char *text);
void hint_at_dash(struct hints *hints, const struct operand *operand, const char *text);
void hint_at_range(struct hints *hints, const struct sweep *sweep, const char *text);

/*
 * Hints at an i that a formula takes into an exponent, as in 10^-6i, or if `divisors` is set, into a divisor,
 * as in 1/1000i. Returns whether it found one.
 */
bool hint_at_stray_i(struct hints *hints, const char *name, const char *text, bool divisors);

/* In hints_of_case.c. Gives the hints for a case that has been read from these settings. */
void hint_at_case(struct hints *hints, const struct problem *problem, const struct family *family,
                  const struct setting *settings, size_t count);

/* Hints that an empty cell in the case's row of a file was read as the default radius or outer medium. */
void hint_at_empty_cell(struct hints *hints, const struct problem *problem, const struct setting *empty,
                        const struct setting *settings, size_t count);

/* Formats a hint as printf would, and shows it. */
#define give_hint(hints, ...)                   \
    do {                                        \
        struct complaint hint_text;             \
        complaint_set(&hint_text, __VA_ARGS__); \
        (hints)->show(hint_text.text);          \
    } while (0)
