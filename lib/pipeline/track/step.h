/* One step of a sweep. Where its two ends leave doubt, the function is solved in between. */
#pragma once

#include "pipeline/filter/job.h"
#include "pipeline/track/frame.h"

struct step_of_sweep {
    const struct job *job; /* of either case */
    struct row from, to;
    struct variant *variant; /* RATE_SAMPLES of them; NULL if the function cannot be evaluated */
};

/* The second says that the step's ends alone would have misled, though the curves are right. */
enum doubt { NO_DOUBT, TOO_COARSE, MAY_BE_SWAPPED };

/* Passes the curves of one frame on to the next. */
enum doubt step_follow(const struct step_of_sweep *step, struct frame *from, struct frame *to);
