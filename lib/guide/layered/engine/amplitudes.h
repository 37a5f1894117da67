/* A mode's tangential fields at its stations. */
#pragma once

#include "guide/layered/engine/equations.h"

/* The `solve` of an engine. */
bool amplitudes_solve(struct layered_mode *mode) PER_ISA(amplitudes_solve);

/* The mode's own wave in every lane. Returns β in the wave's unit. */
double complex mode_wave(const struct layered_mode *mode, struct wave *wave) PER_ISA(mode_wave);
