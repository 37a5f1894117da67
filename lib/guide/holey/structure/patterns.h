/* The usual arrangements of circles. Each adds its circles to a fiber, and must not pass MAX_CIRCLES. */
#pragma once

#include "guide/holey/structure/holey.h"

/* Hexagonal rings of circles round an empty core. With the one that marks that, they are 3·rings·(rings + 1)
 * + 1. */
void add_rings(struct holey *holey, int rings, double pitch, double radius, int medium);

/*
 * Cores at a distance `pitch` from their neighbours: 7, 19, 37 and so on as a hexagonal array from the centre
 * outwards, and any other number on a ring.
 */
void add_cores(struct holey *holey, int cores, double pitch, double radius, int medium);

struct tubes {
    int count;
    double core_radius, radius, wall;
    double nested_radius; /* 0 if there is no tube inside each */
    int filling;
};

/* Tubes of the background's medium round a hollow core, which touch its jacket. So do the nested ones. The
 * jacket and the core are a circle each. */
void add_tubes(struct holey *holey, const struct tubes *tubes);
