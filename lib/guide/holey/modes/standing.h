/* A holey fiber's mode with its degenerate partner, if it has one, from which standing modes are made. */
#pragma once

#include "guide/holey/modes/solution.h"
#include "guide/mode/field_table.h"

/* Start from {0}. */
struct standing {
    struct solution own, partner; /* the partner is of the class −p, and is found only when it is needed */
    int level;
    double complex ratio; /* own + ratio·partner has E_x even about the line y = const through the centre */
};

/* Finds the mode of a converged root at one level. `whole` is the fiber's function. False on failure. */
bool standing_find(struct standing *standing, const struct function *whole, const struct holey *holey,
                   const struct root *root, int level);
void standing_free(struct standing *standing);

/* As solution_field. A mode that has no partner is the same in every pattern. */
void standing_field(struct standing *standing, double complex point, enum pattern pattern,
                    double complex *field);

/* Both standing patterns at a point. */
void standing_patterns(struct standing *standing, double complex point,
                       double complex field[PATTERNS][FIELD_COMPONENTS]);

/* Gives the table a copy of the mode that outlives the fiber. False on failure. */
bool standing_tabulate(const struct standing *standing, struct field_table *table);
