/* Pairs the roots of one frame with those of the next. */
#pragma once

#include "pipeline/track/frame.h"

#define NO_PARTNER ((size_t)-1)

/* Of the marks that have a curve, how many are paired in doubt, and for what reason. */
struct doubts {
    size_t followed;
    size_t rivalled; /* another root fits nearly as well */
    size_t crossing; /* it passes through another, and may only have come close */
    size_t lost;     /* it has no partner, and a new root appears that may be it */
};

/* Fills `partner` for each mark of `from`, by its place, its rate and its field. */
struct doubts frames_match(const struct frame *from, const struct frame *to, size_t *partner);
