/* A permittivity that varies with the radius across one layer, as a chain of polynomials. */
#pragma once

#include "base/arith.h"
#include "base/base.h"

#define MAX_DEGREE 12

enum channel {
    CHANNEL_EPS,
    CHANNEL_SHARE, /* how far ε follows the next medium's and not the layer's own, when those change */
    CHANNEL_RATE,  /* what else ε gains with frequency: dε/ds at 1 + s times the frequency, */
    CHANNEL_BEND,  /* and d²ε/ds² */
    CHANNELS
};

struct segment {
    double from, to;
    int degree;
    size_t first; /* of its coefficients, channel by channel, in powers of (r − centre)/(half its width) */
};

/* Start from {.channels = how many are used}, and add segments outwards. */
struct grading {
    int channels;
    struct segment *segment;
    double complex *coefficient;
    size_t segments, coefficients, segment_capacity, coefficient_capacity;
    double complex low, high; /* corners of a rectangle that holds every ε */
};

typedef void grading_source(const void *context, double r, double complex value[CHANNELS]);

/*
 * These refuse an ε that is not finite or has Re ε ≤ 0. The first fits a function to rounding, and refuses
 * one whose range is too wide for that.
 */
bool grading_fit(struct grading *grading, grading_source *source, const void *context, double from, double to,
                 struct complaint *complaint);

/* The second adds a segment on which the index is linear, or with `of_index` false, ε. */
bool grading_add_line(struct grading *grading, double from, double to, const double complex ends[2],
                      bool of_index, struct complaint *complaint);

void grading_free(struct grading *grading);

/* The segment that goes on from r, outwards or inwards. */
const struct segment *grading_segment(const struct grading *grading, double r, bool outwards);

/* A channel's coefficients in powers of τ, where the radius is r + τ·step. */
void grading_expand(const struct grading *grading, const struct segment *segment, enum channel channel,
                    double r, double step, double complex *coefficient);

/* ε at r, as the segment that goes on outwards has it. */
double complex grading_at(const struct grading *grading, double r);

/*
 * How far from `from` towards `to` ε changes by under half of itself. The field across the layers follows
 * 1/ε, which over a longer stretch is far from a polynomial.
 */
double grading_gentle_until(const struct grading *grading, double from, double to);
