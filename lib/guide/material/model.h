/* The dispersion formulas of the refractiveindex.info database, and two more. */
#pragma once

#include "special/dual.h"

#define MAX_COEFFICIENTS 40

/*
 * Formulas 1 to 9 are the database's. Number 10 is Lorentz–Drude, ε = 1 − Σ f ω_p²/(ω² − ω_j² + iΓω). Its
 * coefficients are ω_p, then f, Γ and ω_j for each oscillator, with the frequencies in eV.
 */
#define LORENTZ_DRUDE 10

/* (ε − 1)/(ε + 2) is the sum that formula 1 has for ε − 1. */
#define CLAUSIUS_MOSSOTTI 11

struct formula {
    int number; /* 0 if there is none */
    double c[MAX_COEFFICIENTS];
};

/* ε at a wavelength L in µm, with its derivative. */
struct dual formula_permittivity(const struct formula *f, struct dual L);
