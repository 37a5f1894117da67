/* track --where: finds the crossings, the places on each curve where the condition holds. */
#pragma once

#include "pipeline/track/condition.h"
#include "pipeline/track/swept_stream.h"

/*
 * Writes a row for each crossing, with the case solved again there. Returns how many. If there is an `other`
 * stream, each curve is paired with each of that, whose row is joined on.
 */
size_t crossings_write(const struct swept_stream *own, const struct swept_stream *other,
                       const struct condition *condition);
