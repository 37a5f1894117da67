/* Integrals of a mode over the cross-section. */
#ifndef POWER_H
#define POWER_H

#include "relation/mode.h"

/* They are NaN unless the field decays. */
struct power {
    double total, core_fraction, area; /* area is (∫|E|²)² / ∫|E|⁴ */
    bool finished;                     /* false if the integrals were given up */
};

struct power mode_power(const struct mode *mode);

#endif
