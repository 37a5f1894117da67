/* Everything that modeinfo says of a root. */
#pragma once

#include "guide/mode/mode.h"

#define MOST_WARNINGS 12

/* In a bend of radius R the power falls as exp(−2αz), with 2α = exp(log_factor − rate·R)/sqrt(R). */
struct bend_law {
    double log_factor, rate;
    double least_radius; /* in a tighter bend that may be off by more than a factor of two */
    bool clad;           /* a tight bend radiates into a layer, which is denser than the background */
};

/* A number is NaN where it does not apply, or where it is not known to the digits that modeinfo(1) states. */
struct quantities {
    struct mode_name name;
    char label[32], lp_label[32];
    double loss, group_index, dispersion, core_fraction, area, cutoff_v, q_factor;
    double v_number, b_normalised, diameter, propagation_length, group_delay, resonance_wavelength,
        cutoff_wavelength;
    double beta2, beta3, beta4, dispersion_slope, kerr_coefficient, bend_loss, mode_volume,
        free_spectral_range;
    bool has_fields;      /* the mode has been solved */
    struct bend_law bend; /* with ASK_BEND; describe_bend() works out bend_loss from it */
    double *fractions;    /* with ASK_FRACTIONS: each medium's share of the power; the describer owns it */
    const double *core_fractions; /* each core's share of the power, in a guide that may have several */
    int cores;
    const char *warning[MOST_WARNINGS]; /* why a number is missing, or may mislead */
    int warnings;
    char tight_bend[200]; /* the text of that warning */
};

static inline void quantities_warn(struct quantities *q, const char *text)
{
    if (q->warnings < MOST_WARNINGS)
        q->warning[q->warnings++] = text;
}

/* What the roots of one case share. It must not move while it is in use. */
struct describer {
    const struct function *function;
    bool micrometres;
    struct mode_request request; /* the caller sets its tuner and n₂ */
    double *fractions;
    struct mode *mode; /* of the last root named; NULL before the first */
    int place;         /* the mode's, or 0 */
    bool is_root;
};

/* `lowest` is the least Re z of the roots that will be described. */
void describer_init(struct describer *d, const struct function *function,
                    const struct guide_materials *made_of, bool micrometres, unsigned asked, double lowest);
void describer_free(struct describer *d);

/* First the name, which is false if memory runs out; then, if that mode is wanted, the numbers. */
bool describe_name(struct describer *d, const struct root *root, int place, struct quantities *q);
void describe_numbers(struct describer *d, const struct root *root, struct quantities *q);

/* After that, the loss in a bend of this radius in micrometres. It may be called for several. */
void describe_bend(double radius, struct quantities *q);
