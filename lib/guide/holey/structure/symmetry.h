/* The rotations and mirrors that leave a holey fiber unchanged, and the classes into which they sort its
 * modes. */
#pragma once

#include "guide/holey/structure/holey.h"

/* Sets the centre, the radius, the symmetry and each inclusion's part in it. The tree must have been built.
 */
void holey_find_symmetry(struct holey *holey);

/* Whether the fiber would have more symmetry if its circles were moved by as much as six digits leave open.
 */
bool holey_is_nearly_symmetric(const struct holey *holey);

/*
 * A mode of the class p is multiplied by exp(2πip/N) when the fiber is turned by 2π/N. Classes p and −p have
 * the same roots, so those with 0 < p < N/2 are degenerate pairs. For p = 0 and N/2 a mirror parts the modes
 * further, by the parity of E_z.
 */
struct symmetry_class {
    int p;
    int parity; /* 1 for even and −1 for odd; or 0 if there is no such part */
};

/* Classes are numbered from 1. Concentric circles have no last class; otherwise this is their number. */
int class_count(const struct holey *holey);
struct symmetry_class class_numbered(const struct holey *holey, int number);

static inline bool is_paired(const struct holey *h, struct symmetry_class c)
{
    return c.p != 0 && 2 * c.p != h->turns;
}

/* The Mulliken symbol: A for p = 0 and B for N/2, with 1 if even and 2 if odd; and for a pair E, with p. */
void class_name(const struct holey *holey, struct symmetry_class c, char *name, size_t size);

/* The number of the class with that name, or 0. */
int class_named(const struct holey *holey, const char *name);
