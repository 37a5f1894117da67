/* Why a guide plainly has no guided mode, and what to ask for instead. */
#pragma once

#include "roots/function/function.h"

/* Whether no layer is denser than the outside. If so, `explanation` completes "has no guided mode, since". */
bool cannot_guide(const struct function *function, struct complaint *explanation);

/*
 * For a guide that passes cannot_guide(): whether it has a core behind a barrier of lower index, whose first
 * mode has an n_eff below the outer index and so leaks. If so, `advice` says how to ask for that mode.
 */
bool core_only_leaks(const struct function *function, struct complaint *advice);

/*
 * Whether the outside is a conductor written as ε = 1 + iσ/ωε₀, whose real part keeps faster modes off the
 * list.
 */
bool wall_hides_modes(const struct function *function, struct complaint *advice);

/*
 * False for a stack whose guided modes cannot be listed, being bent or hyperbolic. The advice says what to
 * ask for.
 */
bool has_guided_list(const struct function *function, struct complaint *advice);
