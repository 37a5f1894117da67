/* The names of modes, and their cutoffs. */
#ifndef LABEL_H
#define LABEL_H

#include "optics/mode.h"

enum mode_family { NO_FAMILY, TE, TM, HE, EH, MODE_FAMILIES };

extern const char *const family_names[MODE_FAMILIES];

enum mode_family mode_family(const struct mode *mode);

/* All the guided modes of one order, so that a mode's rank does not depend on the region in which it was
 * found. */
struct census {
    struct search search;
    int *radial;
};

/* False if memory runs out. Free the census either way. */
bool census_take(struct census *census, const struct function *function);
void census_free(struct census *census);

/* From 1 within the mode's family; 0 if it is not guided, or if the census is incomplete. */
int census_radial(const struct census *census, const struct root *root);

/* V at cutoff for a lossless step-index fiber with μ_c = μ_b and a denser core; otherwise NaN. */
double cutoff_v(const struct fiber *fiber, enum mode_family family, int radial);

#endif
