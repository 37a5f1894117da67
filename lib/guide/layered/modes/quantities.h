/* Everything that modeinfo says of a root. */
#ifndef QUANTITIES_H
#define QUANTITIES_H

#include "guide/layered/modes/cutoff.h"
#include "guide/layered/modes/dispersion.h"
#include "guide/layered/modes/label.h"

#define MOST_WARNINGS 8

/* What can be asked for. Nothing is spent on the rest. */
enum {
    ASK_FAMILY = 1,
    ASK_RANK = 2,
    ASK_LOSS = 4,
    ASK_GROUP = 8,
    ASK_DISPERSION = 16,
    ASK_POWER = 32,
    ASK_CUTOFF = 64,
    ASK_CUTOFF_WAVELENGTH = 128
};

/* A number is NaN where it does not apply, or where it is not known to the digits that modeinfo(1) states. */
struct quantities {
    struct name name;
    char label[32], lp_label[32];
    double loss, group_index, dispersion, core_fraction, area, cutoff_v, q_factor;
    double v_number, b_normalised, diameter, propagation_length, group_delay, resonance_wavelength,
        cutoff_wavelength;
    const char *warning[MOST_WARNINGS]; /* static text: why a number is missing, or may mislead */
    int warnings;
};

/* What the roots of one case share. */
struct describer {
    const struct function *function;
    bool micrometres;
    unsigned asked;
    struct tuner tuner; /* for the caller to set, with ASK_CUTOFF_WAVELENGTH */
    struct spectrum spectrum;
    struct register_of_modes known;
    struct mode mode; /* of the last root named */
    bool is_root, has_fields;
};

/* `lowest` is the least Re z of the roots that will be described. */
void describer_init(struct describer *d, const struct function *function, const struct glass *glass,
                    bool micrometres, unsigned asked, double lowest);
void describer_free(struct describer *d);

/* First the name, which is false if memory runs out; then, if that mode is wanted, the numbers. */
bool describe_name(struct describer *d, const struct root *root, int place, struct quantities *q);
void describe_numbers(struct describer *d, const struct root *root, struct quantities *q);

#endif
