/* A slab mode's rank by the number of times that its field changes sign. */
#pragma once

#include "guide/layered/relation/layered_fields.h"

/* That number plus one; or 0 if there are too many to count. */
int rank_by_nodes(const struct layered_mode *mode);
