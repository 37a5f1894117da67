#include "guide/layered/modes/cutoff.h"

#include "guide/layered/relation/stack_function.h"
#include "guide/layered/stack/limits.h"
#include "roots/contour/chain.h"
#include "roots/solve.h"
#include "special/bessel.h"

#include <stdlib.h>

#define LOWEST_SHARE 1e-6 /* of k; a mode that is still guided there has no cutoff */

/* Closer to a cutoff than this, rounding in a layered relation may leave the count unresolved. */
#define NOISY_SHARE 1e-10
#define NOISY_WORK 3000 /* evaluations, after which such a count is given up */

double cutoff_v(const struct stack *stack, enum mode_family family, int radial)
{
    const struct medium *core = &stack->layer[0].medium, *outside = &stack->layer[1].medium;
    int m = abs(stack->m);
    bool plain = stack_is_rod(stack) && medium_normal(core, true) == medium_normal(outside, true) &&
                 stack_loss(stack) == LOSSLESS && medium_clarity(outside) > 0 &&
                 stack_densest(stack, 0) > stack_densest(stack, 1);
    if (!plain || radial < 1)
        return NAN;
    if (family != HE)
        return bessel_j_zero(m, radial);
    if (m == 1)
        return radial == 1 ? 0 : bessel_j_zero(1, radial - 1);
    /* (ε_c/ε_b + 1)(m − 1) J_{m−1}(V) = V J_m(V), once between these zeros. */
    double low = bessel_j_zero(m - 2, radial), high = bessel_j_zero(m - 1, radial);
    double target = (medium_size(core, false) / medium_size(outside, false) + 1) * (m - 1);
    while (high - low > 2 * DBL_EPSILON * high) {
        double V = (low + high) / 2;
        struct j_chain c = bessel_j_ratios(m - 1, V * V);
        *(V * V * creal(quotient(c.j[1], c.j[0])) < target ? &low : &high) = V;
    }
    return (low + high) / 2;
}

enum { NO_STRUCTURE = -2, NO_COUNT = -1 };

/* The number of guided modes; or if `last` is given, the number down to and including that root. */
static int count_guided(const struct function *whole, enum polarisation polarisation, const struct root *last,
                        size_t budget)
{
    struct complaint too_many;
    if (!whole)
        return NO_STRUCTURE;
    struct function *function =
        stack_check_guided(stack_of(whole), &too_many) ? stack_factor(whole, polarisation) : NULL;
    if (!function)
        return NO_COUNT;
    struct search search = {.function = function, .budget = budget};
    struct shape region = half_plane_of(function);
    search_contours(&search, NULL, 0, &region, &(struct selection){0});
    roots_sort(search.roots, search.root_count, true);
    int count = 0, place = NO_COUNT;
    double nearest = INFINITY;
    for (const struct root *r = search.roots; r != search.roots + search.root_count; r++) {
        count += r->order;
        double apart = !last
                           ? INFINITY
                           : magnitude(unfolds(function) ? r->log_offset - last->log_offset : r->z - last->z);
        if (apart < nearest) {
            nearest = apart;
            place = count;
        }
    }
    count = search.gap_count || search.out_of_memory ? NO_COUNT : last ? place : count;
    search_free(&search);
    function_free(function);
    return count;
}

enum cutoff_outcome cutoff_wavenumber(const struct function *function, const struct root *root,
                                      enum mode_family family, struct tuner tuner, double *k)
{
    const struct stack *stack = stack_of(function);
    enum polarisation only = stack->m != 0 ? BOTH_POLARISATIONS : family == TE ? ONLY_TE : ONLY_TM;
    int place = count_guided(function, only, root, 0), below = place;
    double high = creal(stack->k), low = high, step = 0.1;
    while (below >= place && place > 0 && low > LOWEST_SHARE * creal(stack->k)) {
        high = low;
        low *= exp(-(step *= 1.3));
        below = count_guided(tuner.at(tuner.context, low), only, NULL, 0);
    }
    if (place < 1 || below >= place)
        return place < 1 ? CUTOFF_UNRESOLVED : NO_CUTOFF;
    while (high - low > (below == NO_STRUCTURE ? 1e-4 : 2 * DBL_EPSILON) * high) {
        double middle = (low + high) / 2;
        bool noisy = high - low < NOISY_SHARE * high;
        int count = count_guided(tuner.at(tuner.context, middle), only, NULL,
                                 noisy ? NOISY_WORK + 200 * (size_t)place : 0);
        if (count == NO_COUNT && noisy)
            break;
        *(count >= place ? &high : &low) = middle;
        below = count >= place ? below : count;
    }
    *k = (low + high) / 2;
    if (below == NO_STRUCTURE)
        return place == 1 && abs(stack->m) == stack->geometry->first_mode_order ? NO_CUTOFF
                                                                                : CUTOFF_OUT_OF_RANGE;
    return below == NO_COUNT ? CUTOFF_UNRESOLVED : CUTOFF_FOUND;
}
