/* A stack as a guide, whose modes the programs can describe, sample, couple and follow. */
#pragma once

#include "guide/mode/guide.h"

extern const struct guide_type layered_guide;
