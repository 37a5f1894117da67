/* A mode's tangential fields at its stations. */
#ifndef AMPLITUDES_H
#define AMPLITUDES_H

#include "guide/layered/engine/geometry.h"

/* The `solve` of an engine. */
bool amplitudes_solve(struct mode *mode) PER_ISA(amplitudes_solve);

/* The mode's own wave in every lane. Returns β in the wave's unit. */
double complex mode_wave(const struct mode *mode, struct wave *wave) PER_ISA(mode_wave);

#endif
