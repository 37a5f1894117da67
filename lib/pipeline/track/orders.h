/*
 * A sweep of the order m or l. Nothing lies between two orders, so no root can be followed from one to the
 * next. A curve joins instead the modes of one family and radial rank, such as TE49_2 and TE50_2.
 */
#pragma once

#include "pipeline/track/step.h"

/*
 * Gives a family and a rank to the frame's roots from `first` on, which must be those of the job's case. The
 * job's function must be open.
 */
void frame_take_names(struct frame *frame, size_t first, struct job *job);

/* Like step_follow. Roots that have no rank are paired by their last moves, which gives MAY_BE_SWAPPED. */
enum doubt orders_follow(const struct step_of_sweep *step, struct frame *from, struct frame *to);
