#include "operand/catalogue.h"

#include "guide/holey/modes/holey_function.h"

#include <string.h>

/* The parameters of each relation are listed in the order of the stream's columns. */
/* clang-format off */
#define SOME(name, quantity) {name, quantity, OPTIONAL}
#define FIBER_ORDER {"m", ORDER, REQUIRED}
#define SPHERE_ORDER {"l", ORDER, REQUIRED}, POL
#define POL {"pol", POLARISATION, REQUIRED}
#define K {"k", POSITIVE, REQUIRED}
#define BETA {"beta", ANY_COMPLEX, 0}
#define EPS_C {"eps_c", MEDIUM, REQUIRED}
#define MU_C {"mu_c", ANY_COMPLEX, 1}
#define MEDIA {"eps#", MEDIUM, REQUIRED}, {"mu#", ANY_COMPLEX, 1}, SOME("sigma#", CONDUCTANCE)
#define SHELLS {"a", LENGTH, 1}, {"a#", LENGTH, REQUIRED}, MEDIA, SOME("sigma_c", CONDUCTANCE), SOME("alpha", POSITIVE)
#define FILMS {"eps_s", MEDIUM, OPTIONAL}, {"mu_s", ANY_COMPLEX, OPTIONAL}, {"d#", LENGTH, REQUIRED}, MEDIA, \
    SOME("sigma_s", CONDUCTANCE)
#define LAYER {"layer", TALLY, OPTIONAL}
#define EPS_B {"eps_b", MEDIUM, 1}
#define MU_B {"mu_b", ANY_COMPLEX, 1}
#define CUT {"cut", CUT_ANGLE, -90}
#define LIST(...) (const struct parameter[]){__VA_ARGS__, {0}}

#define FIBER_BETA LIST(FIBER_ORDER, K, EPS_C, SHELLS, EPS_B, MU_C, MU_B, CUT)

#define CIRCLES SOME("circles", FILE_NAME), SOME("rings", TALLY), SOME("cores", TALLY), SOME("tubes", TALLY), \
    SOME("pitch", LENGTH), SOME("hole_diameter", LENGTH), SOME("a", LENGTH), SOME("core_diameter", LENGTH), \
    SOME("tube_diameter", LENGTH), SOME("wall", LENGTH), SOME("nested_diameter", LENGTH), \
    SOME("eps_c", ANY_COMPLEX), SOME("eps_h", ANY_COMPLEX), {"eps_b", ANY_COMPLEX, 1}

const struct relation relations[] = {
    {"fiber-beta",   &geometries[CYLINDER], BETA_SQUARED, GUIDED_MODES, false, FIBER_BETA},
    {"fiber-eps",    &geometries[CYLINDER], PERMITTIVITY, FIRST_POLES,  false, LIST(FIBER_ORDER, K, BETA, SHELLS, LAYER, EPS_B, MU_C, MU_B)},
    {"fiber-k",      &geometries[CYLINDER], WAVENUMBER,   NEEDS_REGION, false, LIST(FIBER_ORDER, EPS_C, BETA, SHELLS, EPS_B, MU_C, MU_B)},
    {"fiber-mu",     &geometries[CYLINDER], PERMEABILITY, FIRST_POLES,  false, LIST(FIBER_ORDER, K, BETA, EPS_C, SHELLS, LAYER, EPS_B, MU_B)},
    {"layered-beta", &geometries[CYLINDER], BETA_SQUARED, GUIDED_MODES, true,  FIBER_BETA},
    {"slab-beta",    &geometries[SLAB],     BETA_SQUARED, GUIDED_MODES, false, LIST(POL, K, FILMS, SOME("bend", LENGTH), EPS_B, MU_B, {"cut_s", CUT_ANGLE, OPTIONAL}, CUT)},
    {"slab-eps",     &geometries[SLAB],     PERMITTIVITY, NEEDS_REGION, false, LIST(POL, K, BETA, FILMS, LAYER, EPS_B, MU_B)},
    {"slab-k",       &geometries[SLAB],     WAVENUMBER,   NEEDS_REGION, false, LIST(POL, BETA, FILMS, EPS_B, MU_B)},
    {"slab-mu",      &geometries[SLAB],     PERMEABILITY, NEEDS_REGION, false, LIST(POL, K, BETA, FILMS, LAYER, EPS_B, MU_B)},
    {"sphere-eps",   &geometries[SPHERE],   PERMITTIVITY, NEEDS_REGION, false, LIST(SPHERE_ORDER, K, SHELLS, LAYER, EPS_B, MU_C, MU_B)},
    {"sphere-k",     &geometries[SPHERE],   WAVENUMBER,   NEEDS_REGION, false, LIST(SPHERE_ORDER, EPS_C, SHELLS, EPS_B, MU_C, MU_B)},
    {"sphere-mu",    &geometries[SPHERE],   PERMEABILITY, NEEDS_REGION, false, LIST(SPHERE_ORDER, K, EPS_C, SHELLS, LAYER, EPS_B, MU_B)},
    {"holey-beta",   &holey_geometry,       BETA_SQUARED, GUIDED_MODES, false, LIST(K, CIRCLES, SOME("tolerance", POSITIVE), SOME("use_symmetry", SWITCH), CUT)},
    {0}};
/* clang-format on */

const struct relation *relation_find(const char *name)
{
    for (const struct relation *r = relations; r->name; r++)
        if (!strcmp(r->name, name))
            return r;
    return NULL;
}
