/* How a solution of Bessel's equation crosses an annulus. */
#pragma once

#include "special/lanes.h"

/*
 * For (rψ′)′/r = (m²/r² + γ²)ψ, the pair (ψ, rψ′) at one radius is exp(scale)·[A B; C D] times the pair at
 * the other. E = (D − A)/γ² and G = (C − m²B)/γ² are given in place of C, and found without dividing by γ².
 * All are entire in γ². E is left zero for m = 0, where nothing needs it.
 */
struct crossing {
    vdual A, B, D, E, G, scale;
};

void annulus_cross(double m, vdual gamma2, vreal from, vreal to, struct crossing *crossing)
    PER_ISA(annulus_cross);
