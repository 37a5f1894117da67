#include "optics/label.h"

#include "contour/chain.h"
#include "optics/power.h"
#include "special/bessel.h"

#include <stdlib.h>

const char *const family_names[MODE_FAMILIES] = {"", "TE", "TM", "HE", "EH"};

/* In an HE mode the transverse field turns mostly as exp(i(m − 1)φ), in an EH mode as exp(i(m + 1)φ). */
enum mode_family mode_family(const struct mode *mode)
{
    const struct fiber *fiber = &mode->fiber;
    double complex f[FIELD_COMPONENTS];
    double electric = 0, magnetic = 0;
    for (int i = 0; i < fiber->layers; i++) {
        mode_field_in(mode, i, fiber->layer[i].radius, f);
        electric += norm2(f[E_Z]) + norm2(f[H_PHI]);
        magnetic += norm2(f[H_Z]) + norm2(f[E_PHI]);
    }
    if (fiber->m == 0)
        return electric > magnetic ? TM : TE;
    if (fiber->beta == 0) /* only fiber-eps and fiber-k get here, and they have one layer */
        return norm2(f[E_Z]) > norm2(f[H_Z]) ? TM : TE;
    /* With one layer H_z/E_z is the same everywhere. */
    double handedness = fiber->layers == 1 ? cimag(conj(f[E_Z]) * f[H_Z]) : mode_power(mode).handedness;
    handedness *= (fiber->m < 0) == (creal(fiber->beta) < 0) ? 1 : -1;
    return handedness < 0 ? HE : handedness > 0 ? EH : NO_FAMILY;
}

bool census_take(struct census *census, const struct function *function)
{
    *census = (struct census){.search = {.function = function}};
    struct search *search = &census->search;
    if (function->fiber->unknown != BETA_SQUARED)
        return true;
    struct shape region = guided_region(function);
    search_all(search, &region);
    roots_sort(search->roots, search->root_count, true);
    census->radial = calloc(search->root_count + 1, sizeof *census->radial);
    struct mode *mode = malloc(sizeof *mode);
    bool taken = census->radial && mode && !search->out_of_memory;
    int seen[MODE_FAMILIES] = {0};
    for (size_t i = 0; taken && i < search->root_count && !search->gap_count; i++) {
        const struct root *root = &search->roots[i];
        if (root->order == 2 && function->fiber->m == 0) { /* a TE and a TM mode together */
            seen[TE]++;
            seen[TM]++;
            continue;
        }
        enum mode_family family =
            root->order == 1 && mode_open(mode, function, root) ? mode_family(mode) : NO_FAMILY;
        if (family == NO_FAMILY)
            break; /* the ranks below it are unknown */
        census->radial[i] = ++seen[family];
    }
    free(mode);
    return taken;
}

void census_free(struct census *census)
{
    search_free(&census->search);
    free(census->radial);
}

int census_radial(const struct census *census, const struct root *root)
{
    const struct search *search = &census->search;
    double nearest = INFINITY;
    size_t best = 0;
    for (size_t i = 0; i < search->root_count; i++) {
        double apart = magnitude(search->roots[i].log_offset - root->log_offset);
        best = apart < nearest ? i : best;
        nearest = smaller(apart, nearest);
    }
    if (isinf(nearest) || fabs(cimag(root->log_offset)) >= PI / 2)
        return 0;
    /* Nine digits allow for a root that has been through a spreadsheet, or has not been polished. */
    return magnitude(search->roots[best].z - root->z) <= 1e-9 * (magnitude(root->z) + search->function->span)
               ? census->radial[best]
               : 0;
}

double cutoff_v(const struct fiber *fiber, enum mode_family family, int radial)
{
    const struct layer *core = &fiber->layer[0], *outside = core + 1;
    int m = abs(fiber->m);
    bool plain = fiber->layers == 1 && core->mu == outside->mu && cimag(core->mu) == 0 &&
                 creal(core->mu) > 0 && cimag(core->eps) == 0 && cimag(outside->eps) == 0 &&
                 creal(outside->eps) > 0 && creal(core->eps) > creal(outside->eps);
    if (!plain || radial < 1)
        return NAN;
    if (family != HE)
        return bessel_j_zero(m, radial);
    if (m == 1)
        return radial == 1 ? 0 : bessel_j_zero(1, radial - 1);
    /* (ε_c/ε_b + 1)(m − 1) J_{m−1}(V) = V J_m(V), once between these zeros. */
    double low = bessel_j_zero(m - 2, radial), high = bessel_j_zero(m - 1, radial);
    double target = (creal(core->eps) / creal(outside->eps) + 1) * (m - 1);
    while (high - low > 2 * DBL_EPSILON * high) {
        double V = (low + high) / 2;
        struct j_chain c = bessel_j_ratios(m - 1, V * V);
        *(V * V * creal(quotient(c.j[1], c.j[0])) < target ? &low : &high) = V;
    }
    return (low + high) / 2;
}
