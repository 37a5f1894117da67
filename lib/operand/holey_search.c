#include "operand/holey_search.h"

#include "guide/holey/modes/holey_function.h"
#include "guide/holey/structure/cores.h"
#include "guide/holey/structure/extent.h"
#include "roots/truncated/truncation.h"

#define MOST_GUIDED 600 /* modes; a fiber with that many takes minutes */
#define LEAST_SIZE \
    0.02            /* wavelengths; a fiber of dielectrics that is smaller was probably typed in two units */
#define FARTHEST 16 /* times the largest |k²ε| */

static int largest_matrix(const struct function *function, const struct shape *region)
{
    const struct truncation *truncation = function->type->truncation;
    int largest = 0, last = truncation->factors(function, region);
    for (int factor = 1; factor <= last && largest <= MOST_ROWS_TO_COUNT; factor++) {
        int size = truncation->size(function, factor, FIRST_FULL_LEVEL, region);
        largest = size > largest ? size : largest;
    }
    return largest;
}

bool holey_check_region(const struct function *function, const struct shape *region,
                        struct complaint *complaint)
{
    const struct holey *h = holey_of(function);
    double modes = is_half_plane(region) ? holey_modes_above(h, creal(region->box.lo)) : 0;
    if (is_half_plane(region) && !isfinite(function->domain.half_plane.reach))
        return complain(
            complaint,
            "a metal touches another circle or is at its plasmon resonance, so the guided modes have no "
            "bound; give a window, with neff_from and neff_to");
    if (modes > MOST_GUIDED)
        return complain(complaint,
                        "the fiber has about %.0f such modes%s, past the limit of %d; ask for the first few, "
                        "as with modes=4, or "
                        "for a window, with neff_from and neff_to",
                        modes, holey_density(h, 0) == 1 ? " in its background of vacuum" : "", MOST_GUIDED);
    int rows = largest_matrix(function, region);
    return rows <= MOST_ROWS_TO_COUNT ||
           complain(complaint,
                    "counting the modes in this region needs a matrix of %d rows or more, past the limit of "
                    "%d; fewer circles, wider gaps, "
                    "more symmetry or a region nearer the light lines would need less",
                    rows, MOST_ROWS_TO_COUNT);
}

double holey_farthest(const struct function *function)
{
    return FARTHEST * (magnitude(function->domain.cut.branch) + function->span);
}

bool holey_explain_no_guidance(const struct function *function, struct complaint *explanation)
{
    const struct holey *h = holey_of(function);
    if (!holey_cannot_guide(h))
        return false;
    complain(
        explanation,
        "no circle is denser than the background, so every mode leaks; ask for those nearest to the core's "
        "fundamental mode, as in modes=2 near=%.6g, or for a window with some height, as in neff_from=A "
        "neff_to=B+1e-4i",
        sqrt(h->cores ? holey_core_level(h) : magnitude(holey_density(h, 0))));
    return true;
}

static bool has_metal(const struct holey *h)
{
    for (int i = 1; i < h->media; i++)
        if (is_plasmonic(h, i, 0))
            return true;
    return false;
}

bool holey_advise(const struct function *function, const struct values *values, struct complaint *advice)
{
    const struct holey *h = holey_of(function);
    double wavelength = 2 * PI / h->k;
    if (h->radius < LEAST_SIZE * wavelength && !has_metal(h))
        complain(advice,
                 "the wavelength is %.3g times the fiber's radius. If that is not meant, give every length "
                 "its unit, as in "
                 "pitch=2.3um wavelength=1550nm",
                 wavelength / h->radius);
    else if (cimag(values_get(values, "neff_from")) == 0 && cimag(values_get(values, "neff_to")) == 0 &&
             values_find(values, "neff_to") && holey_cannot_guide(h))
        complain(advice,
                 "the window has no height, but every mode of this fiber leaks and so lies above it. Give "
                 "neff_to an imaginary part, "
                 "as in %.6g+1e-4i",
                 creal(values_get(values, "neff_to")));
    else if (holey_is_nearly_symmetric(h))
        complain(advice, "the circles are nearly symmetric, but not to 14 digits, so they are solved as they "
                         "stand: that is slower, "
                         "and splits degenerate pairs. If they are meant to be, give more digits, or "
                         "formulas such as 6.75*sin(pi/3)");
    else
        return false;
    return true;
}
