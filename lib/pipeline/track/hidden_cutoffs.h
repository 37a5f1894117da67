/* The cutoffs that a sweep's empty cases hide from track --where. */
#pragma once

#include "pipeline/track/crossing_row.h"

/*
 * A case with no roots leaves no rows. So if every root at one end of the stream would be gone a step farther
 * on, the sweep may have gone past their cutoffs, which we cannot know. Hints at that. There must be a curve.
 */
void hint_at_hidden_cutoffs(struct crossing_writer *writer);
