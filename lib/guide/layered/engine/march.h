/*
 * Carries the solutions of one end through the stack (Godunov's orthonormalisation, Uspekhi Mat. Nauk 16
 * (1961)).
 */
#pragma once

#include "guide/layered/engine/equations.h"

/* Solution s was length[s] times the new one, plus for the second, `overlap` times the new first. */
struct triangle {
    vreal length[MOST_SOLUTIONS];
    vcomplex overlap;
};

/* Gram–Schmidt, so that the faster-growing solution does not hide the other. */
void orthonormalise(int solutions, const vreal *weight, struct basis *basis, struct triangle *factors)
    PER_ISA(orthonormalise);

/* The stack's relation, as f·exp(scale). */
void march_relation(const struct wave *wave, vdual *f, vdual *scale) PER_ISA(march_relation);
