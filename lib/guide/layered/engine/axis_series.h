/* The fields round the axis of a graded cylinder, in one stride where ε is a single polynomial there. */
#pragma once

#include "guide/layered/engine/tangents.h"

#define LEAST_AXIS_SHARE (1.0 / 16) /* of the core's radius, which that polynomial must cover */

static inline bool has_axis_series(const struct stack *stack)
{
    const struct medium *core = &stack->layer[0].medium;
    return core->grading && stack->geometry->hybrid && !medium_is_anisotropic(core) &&
           core->grading->segment->to >= LEAST_AXIS_SHARE * stack->layer[0].radius;
}

/* The radius out to which the series converges quickly, and loses under a digit. */
double axis_series_reach(const struct wave *wave) PER_ISA(axis_series_reach);

/* The two solutions that are regular on the axis, over r^m, at radii within that reach. */
void axis_series_start(const struct wave *wave, vreal r, struct basis *basis) PER_ISA(axis_series_start);
