/* The roots at one place on a sweep, with what helps to know them again at the next. */
#pragma once

#include "guide/mode/mode.h"

#define NO_CURVE ((size_t)-1)
#define PRINT_INTERFACES 4 /* the field is compared at so many of a mode's landmarks */
#define PRINT_SIZE (6 * PRINT_INTERFACES)

/* A multiple root is that many marks. */
struct mark {
    struct root root;
    double complex place; /* z, or for β² the square of the effective index, which moves far less */
    double complex rate;  /* of the place, per step of the sweep; NaN if it is not known */
    double noise;         /* in the place */
    bool exact_rate, has_print;
    float complex print[PRINT_SIZE]; /* the field, of length 1 */
    size_t row;                      /* within its case, if the frame is of the stream */
    size_t curve;
    struct name name; /* in a sweep of the order only */
};

/* Start from {0}. */
struct frame {
    double share; /* of the way through the step */
    struct mark *mark;
    size_t count, capacity;
};

/* `function` may be NULL. False if memory runs out. */
bool frame_add(struct frame *frame, const struct function *function, const struct root *root, size_t row);

/* Takes the fields of a guide's roots. */
void frame_take_prints(struct frame *frame, const struct function *function);

/* Takes the rates of simple roots, from the frame's own function and those one and two small shares of a step
 * on. */
#define RATE_SAMPLES 3
void frame_take_rates(struct frame *frame, const struct function *const *functions, double share);

/* |⟨a, b⟩|² of their fields, or 1 if either has none. */
double mark_likeness(const struct mark *a, const struct mark *b);
