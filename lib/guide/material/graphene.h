/* The local conductivity of graphene, by Kubo's formula (Hanson, J. Appl. Phys. 103, 064302, 2008). */
#pragma once

#include "special/dual.h"

#define ROOM_TEMPERATURE 300.0    /* K, unless another is given */
#define BOLTZMANN 8.617333262e-5  /* eV/K */
#define HBAR_C 0.1973269804593025 /* eV µm */

struct graphene {
    double fermi, relaxation, temperature; /* eV, ps and K */
};

/* The complex photon energy ħ(ck + i/τ), in eV, for k in 1/µm. */
double complex graphene_energy(const struct graphene *graphene, double complex k);

/*
 * σ times the impedance of vacuum, with its derivative in k. Below the real axis of that energy Ω it is
 * continued from the right. It is singular at Ω = 0, with a cut leftwards, and where cosh((Ω/2 ± fermi)/2k_B
 * T) = 0 below the axis.
 */
struct dual graphene_conductivity(const struct graphene *graphene, double complex k);
