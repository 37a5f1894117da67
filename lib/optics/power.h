/* Integrals of a mode over the cross-section. */
#ifndef POWER_H
#define POWER_H

#include "relation/mode.h"

/* All but `handedness` are NaN unless the field decays. */
struct power {
    double total, core_fraction, area; /* area is (∫|E|²)² / ∫|E|⁴ */
    double handedness;                 /* ∫ Im(E_z* H_z) within the last interface */
    bool finished;                     /* false if the integrals were given up */
};

struct power mode_power(const struct mode *mode);

#endif
