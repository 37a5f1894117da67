/* The fields of a step-index fiber's mode in closed form, to ten digits. */
#pragma once

#include "guide/layered/engine/unknown.h"

/* As engine.solve_rod. */
bool rough_rod_solve(struct layered_mode *mode, double complex offset) PER_ISA(rough_rod_solve);

/* The field in the core or the background, at a register of radii. */
void rough_rod_field(const struct layered_mode *mode, int medium, vreal r, vcomplex *field)
    PER_ISA(rough_rod_field);
