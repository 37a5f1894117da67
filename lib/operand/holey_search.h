/* The limits on a search of a holey fiber, and advice on where to search. */
#pragma once

#include "base/values.h"
#include "roots/contour/shape.h"
#include "roots/function/function.h"

/* Refuses a region that needs too large a matrix, or a guided one that is endless or holds too many modes. */
bool holey_check_region(const struct function *function, const struct shape *region,
                        struct complaint *complaint);

/* The |β²| beyond which a region that grows round a target stops. */
double holey_farthest(const struct function *function);

/* If the fiber can have no guided mode, says why, and what to ask for. */
bool holey_explain_no_guidance(const struct function *function, struct complaint *explanation);

/* Sets a hint at a likely slip: mixed units, a window that can hold no mode, or a symmetry that is spoilt by
 * rounding. */
bool holey_advise(const struct function *function, const struct values *values, struct complaint *advice);
