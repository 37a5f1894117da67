/* Integrals of a holey fiber's mode that tell its parts apart: each one's share of the power, and γ. */
#pragma once

#include "guide/holey/modes/standing.h"
#include "guide/mode/quantities.h"

/* Sets the fractions or γ, as the request asks. `power` is the mode's. */
void set_part_integrals(struct standing *mode, double power, const struct mode_request *request,
                        struct quantities *q);
