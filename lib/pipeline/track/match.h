/* Pairs the roots of one frame with those of the next. */
#pragma once

#include "pipeline/track/frame.h"

#define NO_PARTNER ((size_t)-1)

/* How many of the roots being followed are paired in doubt, for each reason. */
struct doubts {
    size_t followed; /* all of them, in doubt or not */
    size_t rivalled; /* another root fits nearly as well */
    size_t crossing; /* the root passes through another, or may only have come close and turned away */
    size_t lost;     /* the root moved much farther, or otherwise, than its rates predict */
};

/*
 * Pairs roots by their positions, rates and signatures. Sets partner[i] to the index in `to` of root i of
 * `from`, or to NO_PARTNER.
 */
struct doubts frames_match(const struct frame *from, const struct frame *to, size_t *partner);
