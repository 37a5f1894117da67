/* How a solution of Bessel's equation crosses an annulus. */
#ifndef ANNULUS_H
#define ANNULUS_H

#include "special/dual.h"

/*
 * For (rψ')'/r = (m²/r² + γ²)ψ, the pair (ψ, rψ') at the outer radius is exp(scale)·[A B; C D] times the pair
 * at the inner one. E = (D − A)/γ² and G = (C − m²B)/γ² are given in place of C, and found without dividing
 * by γ². All are entire in γ², and derivatives are in γ². E is left zero for m = 0, where nothing needs it.
 */
enum { ENTRY_A, ENTRY_B, ENTRY_D, ENTRY_E, ENTRY_G, ENTRIES };

struct crossing {
    struct dual entry[ENTRIES];
    struct dual scale;
};

struct crossing annulus_cross(int m, double complex gamma2, double inner, double outer);

#endif
