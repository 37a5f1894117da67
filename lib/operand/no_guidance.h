/* Why a structure plainly has no guided mode, and what to ask for instead. */
#ifndef NO_GUIDANCE_H
#define NO_GUIDANCE_H

#include "base/base.h"
#include "guide/layered/stack/stack.h"

/* For a stack of which stack_cannot_guide is true. The text goes on from "has no guided mode, since". */
void no_guidance_explain(const struct stack *stack, struct complaint *explanation);

/* For any other: whether a barrier holds a core whose first mode is too fast to be guided, and if so, advice.
 */
bool core_only_leaks(const struct stack *stack, struct complaint *advice);

#endif
