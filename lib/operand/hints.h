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
    unsigned given;  /* the kinds that have been shown, each of which would otherwise repeat in every case */
    bool other_unit; /* some radius or thickness was typed in a unit other than µm */
};

/* Takes note of the unit that an operand was typed in, which may be NO_UNIT. */
static inline void hint_note_unit(struct hints *hints, const struct operand *o, int exponent)
{
    hints->other_unit |= o->quantity == LENGTH && strncmp(o->name, "wavelength", strlen("wavelength")) != 0 &&
                         exponent != NO_UNIT && exponent != 0;
}

/* In hints_of_text.c. About an operand of the command line: before it is read as a sweep, and after. */
void hint_at_commas(struct hints *hints, const struct operand *operand, const char *text);
void hint_at_dash(struct hints *hints, const struct operand *operand, const char *text);
void hint_at_range(struct hints *hints, const struct sweep *sweep, const char *text);

/* About an i that a formula takes into an exponent, as in 10^-6i, or with `divisors` into 1/1000i too. */
bool hint_at_stray_i(struct hints *hints, const char *name, const char *text, bool divisors);

/* In hints_of_case.c. About a case that has been read from these settings. */
void hint_at_case(struct hints *hints, const struct problem *problem, const struct family *family,
                  const struct setting *settings, size_t count);

/* About an empty cell in that case's row of a file. */
void hint_at_empty_cell(struct hints *hints, const struct problem *problem, const struct setting *empty,
                        const struct setting *settings, size_t count);

/* Formats a hint as a complaint is, and shows it. */
#define give_hint(hints, ...)                   \
    do {                                        \
        struct complaint hint_text;             \
        complaint_set(&hint_text, __VA_ARGS__); \
        (hints)->show(hint_text.text);          \
    } while (0)
