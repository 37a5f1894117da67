/*
 * A frame is the set of roots at one value of the swept parameter, with what helps to recognise them in the
 * next.
 */
#pragma once

#include "guide/mode/mode.h"

#define NO_CURVE ((size_t)-1)
/* A mode's signature is its six field components at this many of its landmarks (see mode.h). */
#define SIGNATURE_LANDMARKS 4
#define SIGNATURE_SIZE (6 * SIGNATURE_LANDMARKS)

/* One root in a frame. A multiple root of order n has n of these, up to 8, one for each curve through it. */
struct tracked_root {
    struct root root;
    double complex position; /* z, or for a root in β² the square of n_eff, which moves far less */
    double complex rate;     /* the change in position per step of the sweep; NaN if it is not known */
    double noise;            /* the uncertainty in the position */
    bool multiple;           /* it is a multiple root, and not merely a pair that symmetry makes degenerate */
    int factors;             /* of a truncated function, to tell whether two roots' factors can be compared */
    bool exact_rate, has_signature; /* an exact rate comes from the function, not from the last move */
    float complex signature[SIGNATURE_SIZE]; /* samples of the mode's field, scaled to norm 1 */
    size_t row;            /* the index of its row in the case, if the frame is from the stream */
    size_t curve;          /* or NO_CURVE */
    struct mode_name name; /* in a sweep of the order only */
};

/* Start from {0}. */
struct frame {
    double share; /* how far through a step of the sweep it lies, from 0 to 1 */
    struct tracked_root *tracked;
    size_t count, capacity;
};

/* Adds a root to the frame. `function` may be NULL. False if memory runs out. */
bool frame_add(struct frame *frame, const struct function *function, const struct root *root, size_t row);

/* Gives each simple root its signature, if the function is a guide's. */
void frame_take_signatures(struct frame *frame, const struct function *function);

/*
 * Sets the rate of each simple root by finite differences. `functions` are the frame's own function, and
 * those at `share` and at 2·`share` of a step further on.
 */
#define RATE_SAMPLES 3
void frame_take_rates(struct frame *frame, const struct function *const *functions, double share);

/* How alike two roots' fields are: |⟨a, b⟩|² of their signatures, or 1 if either has none. It is 0 if their
 * symmetries differ. */
double field_likeness(const struct tracked_root *a, const struct tracked_root *b);
