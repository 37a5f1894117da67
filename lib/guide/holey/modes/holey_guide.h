/* The modes of a holey fiber, as the programs see them. */
#pragma once

#include "guide/mode/guide.h"

extern const struct guide_type holey_guide;
