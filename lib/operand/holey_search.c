#include "operand/holey_search.h"

#include "guide/holey/modes/holey_function.h"
#include "guide/holey/structure/extent.h"
#include "roots/truncated/truncation.h"

#define MOST_GUIDED 600 /* modes; a fiber with that many takes minutes */
/* κa of the fundamental mode of a core of radius a. It is less than a pipe's 2.405, since the field reaches
 * between the circles. */
#define CORE_PHASE 2.2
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
                        "the fiber has about %.0f such modes, past the limit of %d; ask for the first few, "
                        "as with modes=4, or "
                        "for a window, with neff_from and neff_to",
                        modes, MOST_GUIDED);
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
    double across = h->cores ? CORE_PHASE / (h->k * h->core->radius) : 0;
    double index2 = creal(holey_density(h, h->cores ? h->core->medium : 0));
    complain(
        explanation,
        "no circle is denser than the background, so every mode leaks; ask for those nearest to the core's "
        "fundamental mode, as in modes=2 near=%.6g",
        sqrt(larger(index2 - across * across, 0)));
    return true;
}

bool holey_explain_lost_symmetry(const struct function *function, struct complaint *advice)
{
    bool nearly = holey_is_nearly_symmetric(holey_of(function));
    if (nearly)
        complain(advice, "the circles are nearly symmetric, but not to 14 digits, so they are solved as they "
                         "stand: that is slower, "
                         "and splits degenerate pairs. If they are meant to be, give more digits, or "
                         "formulas such as 6.75*sin(pi/3)");
    return nearly;
}
