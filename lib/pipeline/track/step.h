/* Follows roots over one step of a sweep. Where the step's two ends leave doubt, it solves in between. */
#pragma once

#include "pipeline/filter/job.h"
#include "pipeline/track/frame.h"

struct step_of_sweep {
    const struct job *job; /* of either case */
    struct row from, to;
    struct variant *variant; /* RATE_SAMPLES of them; NULL if the function cannot be evaluated */
};

/* TOO_COARSE means that the step's two ends alone would have misled, though the curves found are right. */
enum doubt { NO_DOUBT, TOO_COARSE, MAY_BE_SWAPPED };

/* Gives each root of `to` the curve of the root of `from` that moves to it. */
enum doubt step_follow(const struct step_of_sweep *step, struct frame *from, struct frame *to);
