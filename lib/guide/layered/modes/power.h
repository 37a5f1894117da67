/* Integrals of a mode over the cross-section. */
#pragma once

#include "guide/layered/relation/layered_fields.h"

struct power layered_power(const struct layered_mode *mode);
