/*
 * A permittivity that varies across one layer, as a chain of polynomials. The coordinate r is the radius, or
 * in a slab the height above the substrate.
 */
#pragma once

#include "base/base.h"
#include "roots/contour/shape.h"

#define MAX_DEGREE 12

/* The functions of r that a grading holds. */
enum channel {
    CHANNEL_EPS,
    CHANNEL_SHARE, /* the share of ε that follows the next medium, as (r/a)^α does in a power law */
    CHANNEL_RATE,  /* dε/ds at 1 + s times the frequency, apart from that share */
    CHANNEL_BEND,  /* d²ε/ds², likewise */
    CHANNEL_AXIAL, /* ε_z, and then its two derivatives, in an anisotropic medium */
    CHANNEL_AXIAL_RATE,
    CHANNEL_AXIAL_BEND,
    CHANNELS
};

struct segment {
    double from, to;
    int degree;
    size_t first; /* of its coefficients, channel by channel, in powers of (r − centre)/(half its width) */
    double complex deficit; /* the field across the layers sees this much less than ε; see coarse_grading.h */
};

static inline double complex horner(const double complex *c, int degree, double t)
{
    double complex sum = 0;
    for (int j = degree; j >= 0; j--)
        sum = sum * t + c[j];
    return sum;
}

/* Start from {.channels = how many are used}, and add segments outwards. */
struct grading {
    int channels;
    struct segment *segment;
    double complex *coefficient;
    size_t segments, coefficients, segment_capacity, coefficient_capacity;
    struct box range[2];        /* rectangles that hold every ε, and every ε_z */
    const struct grading *fine; /* of a coarse grading: the one that it stands for; otherwise NULL */
    double blur;                /* of a coarse grading: the share of ε by which it may move n_eff² */
    bool plain;                 /* it is known to have no narrow feature that a fit could miss */
    bool flat;                  /* it is a film's, so messages call the coordinate x */
    struct grading *mirror;     /* see grading_mirror() */
};

static inline bool grading_has_axial(const struct grading *grading)
{
    return grading->channels > CHANNEL_AXIAL;
}

typedef void grading_source(const void *context, double r, double complex value[CHANNELS]);

/*
 * Fits a function of r to rounding. It refuses an ε that is not finite, that has Re ε ≤ 0, or whose range is
 * too wide for such a fit.
 */
bool grading_fit(struct grading *grading, grading_source *source, const void *context, double from, double to,
                 struct complaint *complaint);

/* Adds a segment to a grading of one channel, whose range must hold it already. False if memory runs out. */
bool grading_append(struct grading *grading, struct segment segment, const double complex *powers);

/* Adds a segment on which the index is linear, or if `of_index` is false, ε is. It refuses Re ε ≤ 0. */
bool grading_add_line(struct grading *grading, double from, double to, const double complex ends[2],
                      bool of_index, struct complaint *complaint);

/*
 * Sets `mirror` to the same film in a slab of this thickness that is turned upside down. The mirror's own
 * mirror is the original. False if memory runs out.
 */
bool grading_mirror(struct grading *grading, double thickness);

/* Frees its mirror too. */
void grading_free(struct grading *grading);

/* The segment that goes on from r, outwards or inwards. */
const struct segment *grading_segment(const struct grading *grading, double r, bool outwards);

/* A channel's coefficients in powers of τ, where the radius is r + τ·step. */
void grading_expand(const struct grading *grading, const struct segment *segment, enum channel channel,
                    double r, double step, double complex *coefficient);

/* A channel at r, as the segment that goes on outwards has it. */
double complex grading_value(const struct grading *grading, enum channel channel, double r);

static inline double complex grading_at(const struct grading *grading, double r)
{
    return grading_value(grading, CHANNEL_EPS, r);
}

/*
 * How far from `from` towards `to` ε changes by under half of itself. The field across the layers follows
 * 1/ε, which over a longer stretch is far from a polynomial.
 */
double grading_gentle_until(const struct grading *grading, double from, double to);
