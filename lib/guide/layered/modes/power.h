/* Integrals of a mode over the cross-section. */
#pragma once

#include "guide/layered/relation/integrals.h"
#include "guide/mode/quantities.h"

/*
 * Where the integrals end in the background. If the field decays, that is infinity. If it radiates, it is the
 * last interface, or the radius (|m| + 1)/|γ| at which the outgoing wave begins if that is larger.
 */
double integration_end(const struct layered_mode *mode);

/*
 * ∫|E|² over one more radian 1/|γ| of each outgoing wave. The integrals of a leaky mode mean something only
 * if this is a small share of them.
 */
double outgoing_square(const struct layered_mode *mode);

struct power layered_power(const struct layered_mode *mode);

/* Sets the fractions or γ, as the request asks. */
void set_media_integrals(const struct layered_mode *mode, const struct mode_request *request,
                         struct quantities *q);
