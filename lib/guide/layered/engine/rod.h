#pragma once

#include "guide/layered/engine/unknown.h"

/* The relation of a step-index fiber, as f·exp(scale). */
void rod_relation(const struct wave *wave, vdual *f, vdual *scale) PER_ISA(rod_relation);
