/* Integrals of a mode over the cross-section. */
#ifndef POWER_H
#define POWER_H

#include "guide/layered/relation/mode.h"

/* They are NaN unless the field decays. */
struct power {
    double total, core_fraction, area; /* area is (∫|E|²)² / ∫|E|⁴ */
    double diameter;                   /* Petermann II: 2 sqrt(2 ∫|H_t|² / ∫|∇H_t|²) */
    bool finished;                     /* false if the integrals were given up */
};

#define NO_POWER ((struct power){NAN, NAN, NAN, NAN, true})

struct power mode_power(const struct mode *mode);

#endif
