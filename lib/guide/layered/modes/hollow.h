/* Metal pipes and coaxial lines. A hollow is the space inside a metal wall, taken as a guide of its own. */
#pragma once

#include "guide/layered/relation/layered_fields.h"

struct hollow {
    int first, wall; /* its media are from `first` to before `wall`; if first > 0 it has an inner conductor */
    double leak;     /* the share of a reflected field that has been through a wall */
    bool separates;  /* one filling and good walls, so that each mode is nearly TE or TM */
};

/* The hollow that the mode lives in. False if it is not inside a wall. */
bool hollow_of(const struct layered_mode *mode, struct hollow *hollow);

/* The hollow with its walls made infinitely thick. */
void hollow_alone(const struct stack *stack, const struct hollow *hollow, struct stack *alone);

/* Whether E_z holds more energy than H_z, in the medium inside this wall. */
bool is_transverse_magnetic(const struct layered_mode *mode, int wall);
