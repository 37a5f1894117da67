/* One step of a sweep. Where its two ends leave doubt, the function is solved in between. */
#ifndef STEP_H
#define STEP_H

#include "filter/job.h"
#include "track/frame.h"

struct step_of_sweep {
    const struct job *job; /* of either case */
    struct row from, to;
    struct variant *variant; /* RATE_SAMPLES of them; NULL if the function cannot be evaluated */
};

/* Passes the curves of one frame on to the next. Returns a warning, or NULL. */
const char *step_follow(const struct step_of_sweep *step, struct frame *from, struct frame *to);

#endif
