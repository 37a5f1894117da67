/* What one interface of a stack can bind: the sizes from which the bounds on its roots and orders are made.
 */
#pragma once

#include "guide/layered/stack/stack.h"

struct interface {
    double V2;        /* |V²| across it */
    double resonance; /* (|ε| + |ε'|)/|ε + ε'| or the same for μ, whichever is larger: 1 for dielectrics */
    double surface;   /* |w²| of a surface wave on a flat interface */
    double coupling; /* |w⁴|/m² at which the term that couples ε and μ matters */
    bool balanced;   /* ε + ε' or μ + μ' is exactly zero */
};

/* The interface at the end of medium i. */
struct interface interface_at(const struct stack *stack, int i);

/* How many times farther from the branch point a medium's anisotropy may put a guided mode, in β². */
double axial_spread(const struct medium *m);
