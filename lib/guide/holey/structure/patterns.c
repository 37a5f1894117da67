#include "guide/holey/structure/patterns.h"

static void add_circle(struct holey *h, double complex centre, double radius, int medium)
{
    h->circle[h->circles++] = (struct holey_circle){centre, radius, medium, false, 0, medium};
}

/* A circle of the medium round it changes nothing. */
static void mark_core(struct holey *h, double radius, int medium)
{
    h->circle[h->circles++] = (struct holey_circle){0, radius, medium, true, 0, medium};
}

/* Each ring starts on the positive x axis, and runs anticlockwise. */
static void add_lattice(struct holey *h, int rings, double pitch, double radius, int medium)
{
    for (int ring = 1; ring <= rings; ring++)
        for (int side = 0; side < 6; side++)
            for (int step = 0; step < ring; step++)
                add_circle(h,
                           pitch * (ring * direction(PI * side / 3) + step * direction(PI * (side + 2) / 3)),
                           radius, medium);
}

void add_rings(struct holey *h, int rings, double pitch, double radius, int medium)
{
    add_lattice(h, rings, pitch, radius, medium);
    mark_core(h, pitch - radius, 0);
}

void add_cores(struct holey *h, int cores, double pitch, double radius, int medium)
{
    int rings = 0;
    while (3 * rings * (rings + 1) + 1 < cores)
        rings++;
    if (3 * rings * (rings + 1) + 1 == cores) {
        add_circle(h, 0, radius, medium);
        add_lattice(h, rings, pitch, radius, medium);
        return;
    }
    for (int i = 0; i < cores; i++)
        add_circle(h, pitch / (2 * sin(PI / cores)) * direction(2 * PI * i / cores), radius, medium);
}

void add_tubes(struct holey *h, const struct tubes *t)
{
    double distance = t->core_radius + t->radius;
    add_circle(h, 0, distance + t->radius, t->filling);
    mark_core(h, t->core_radius, t->filling);
    for (int i = 0; i < t->count; i++) {
        double complex outwards = direction(2 * PI * i / t->count);
        double complex nested = (distance + t->radius - t->wall - t->nested_radius) * outwards;
        add_circle(h, distance * outwards, t->radius, 0);
        add_circle(h, distance * outwards, t->radius - t->wall, t->filling);
        if (t->nested_radius > 0) {
            add_circle(h, nested, t->nested_radius, 0);
            add_circle(h, nested, t->nested_radius - t->wall, t->filling);
        }
    }
}
