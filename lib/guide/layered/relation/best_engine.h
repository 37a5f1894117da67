/* The choice of instruction set, made when the program runs. */
#pragma once

#include "guide/layered/engine/engine.h"

/* The quickest engine that this processor can run. */
const struct engine *best_engine(void);
