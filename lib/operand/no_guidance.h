/* Why a guide plainly has no guided mode, and what to ask for instead. */
#pragma once

#include "roots/function/function.h"

/* Whether no layer is denser than the outside. The explanation goes on from "has no guided mode, since". */
bool cannot_guide(const struct function *function, struct complaint *explanation);

/* For any other: whether a barrier holds a core whose first mode is too fast to be guided. If so, gives
 * advice. */
bool core_only_leaks(const struct function *function, struct complaint *advice);
