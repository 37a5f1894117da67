/* The determinant of one symmetry class of a holey fiber, at one level of its series, as a function of β². */
#pragma once

#include "guide/holey/relation/series.h"
#include "roots/contour/shape.h"
#include "roots/matrix/determinant.h"

struct multipole {
    struct determinant determinant;
    struct series series;
};

/* The domain and the span that a holey fiber's determinants share, as a function that has no type yet. */
struct function multipole_outline(const struct holey *holey);

/*
 * `whole` is the fiber's function, whose domain and crew it takes. The level has its orders chosen for roots
 * in the region. NULL if memory runs out.
 */
struct multipole *multipole_new(const struct function *whole, const struct holey *holey,
                                struct symmetry_class class, int level, const struct shape *region);

/* The number of rows that its matrix would have. */
int multipole_size(const struct holey *holey, struct symmetry_class class, int level,
                   const struct shape *region);
