#include "optics/label.h"

#include "contour/chain.h"
#include "optics/hollow.h"
#include "optics/power.h"
#include "special/bessel.h"

#include <stdlib.h>

const char *const family_names[MODE_FAMILIES] = {"", "TE", "TM", "HE", "EH", "TEM"};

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

static enum mode_family family_in(const struct mode *mode, const struct hollow *hollow, int wall)
{
    if (hollow && hollow->separates && mode->fiber.m != 0)
        return is_transverse_magnetic(mode, wall) ? TM : TE;
    return mode_family(mode);
}

static void census_free(struct census *census)
{
    if (census) {
        search_free(&census->search);
        free(census->names);
    }
    free(census);
}

/* Names stop at the first mode that has no family, since the ranks below it are unknown. */
static void name_all(struct census *census, const struct hollow *hollow, struct mode *mode)
{
    const struct search *search = &census->search;
    const struct fiber *fiber = search->function->fiber;
    int seen[MODE_FAMILIES] = {0};
    for (size_t i = 0; i < search->root_count && !search->gap_count; i++) {
        const struct root *root = &search->roots[i];
        if (root->order == 2 && fiber->m == 0) { /* a TE and a TM mode together */
            seen[TE]++;
            seen[TM]++;
            continue;
        }
        if (root->order > 1 || !mode_open(mode, search->function, root))
            break;
        enum mode_family family = family_in(mode, hollow, fiber->layers);
        if (family == NO_FAMILY)
            break;
        if (family == TM && fiber->m == 0 && hollow && hollow->first > 0 && !seen[TEM])
            family = TEM;
        census->names[i] = (struct name){family, ++seen[family]};
    }
}

/* Of the guided modes, or of a hollow's modes in a box. NULL if memory runs out. */
static struct census *census_take(const struct function *function, const struct hollow *hollow,
                                  struct box box)
{
    struct fiber alone;
    if (hollow)
        hollow_alone(function->fiber, hollow, &alone);
    struct function *own = hollow ? modes_function(&alone) : NULL;
    struct census *census = calloc(1, sizeof *census);
    struct mode *mode = malloc(sizeof *mode);
    if (census && mode && (own || !hollow)) {
        struct search *search = &census->search;
        struct shape region = hollow ? (struct shape){SHAPE_BOX, box} : guided_region(function);
        census->box = box;
        search->function = hollow ? own : function;
        search_all(search, &region);
        roots_sort(search->roots, search->root_count, true);
        census->names = search->out_of_memory ? NULL : calloc(search->root_count + 1, sizeof *census->names);
    }
    if (census && census->names) {
        name_all(census, hollow, mode);
    } else {
        census_free(census);
        census = NULL;
    }
    function_free(own);
    free(mode);
    return census;
}

/* Near the branch point only the logarithm tells roots apart, and far from it only z. */
static struct name census_name(const struct census *census, const struct root *root, bool by_log,
                               double tolerance)
{
    const struct search *search = &census->search;
    double nearest = INFINITY;
    size_t best = 0;
    for (size_t i = 0; i < search->root_count; i++) {
        const struct root *other = &search->roots[i];
        double apart = magnitude(by_log ? other->log_offset - root->log_offset : other->z - root->z);
        best = apart < nearest ? i : best;
        nearest = smaller(apart, nearest);
    }
    bool found = isfinite(nearest) && magnitude(search->roots[best].z - root->z) <= tolerance;
    return found ? census->names[best] : (struct name){NO_FAMILY, 0};
}

/* A box that holds every mode of a hollow down to this one, with room for the next few that may be asked for.
 */
static struct box box_above(const struct function *function, const struct root *root, double scale)
{
    struct box box = box_around(0, 4 * (magnitude(root->z) + scale), 4 * (magnitude(root->z) + scale));
    double left = smaller(2 * creal(root->z), 0) - scale, branch = creal(function->branch);
    box.lo = CMPLX(function->remote && creal(root->z) > branch ? larger(left, branch) : left, cimag(box.lo));
    return box;
}

bool mode_name(struct register_of_modes *known, const struct function *function, const struct root *root,
               const struct mode *mode, struct name *name)
{
    struct hollow found;
    const struct hollow *hollow =
        function->fiber->unknown == BETA_SQUARED && hollow_of(mode, &found) ? &found : NULL;
    int wall = hollow ? hollow->wall : 0;
    *name = (struct name){family_in(mode, hollow, wall), 0};
    if (function->fiber->unknown != BETA_SQUARED || (!hollow && !root_is_guided(root)))
        return true;

    double scale = function->span, tolerance = ROOT_TOLERANCE * (magnitude(root->z) + scale);
    struct census **census = &known->census[wall];
    if (hollow) {
        scale += norm2(function->fiber->k) + 1 / norm2(function->fiber->layer[wall - 1].radius);
        tolerance += hollow->leak * (magnitude(root->z) + scale);
        /* On the other sheet the wall has the opposite impedance, which moves a root a little. */
        if (wall == function->fiber->layers && fabs(cimag(root->log_offset)) > PI)
            tolerance += 4 * (magnitude(root->z) + scale) / sqrt(magnitude(function->fiber->layer[wall].eps));
        if (*census && !box_holds(box_widened((*census)->box, -tolerance), root->z)) {
            census_free(*census);
            *census = NULL;
        }
    }
    if (!*census && !(*census = census_take(function, hollow, box_above(function, root, scale))))
        return false;
    struct name ranked =
        census_name(*census, root, !hollow && magnitude(root->offset) < magnitude(root->z), tolerance);
    if (ranked.family == name->family || (ranked.family == TEM && name->family == TM))
        *name = (struct name){ranked.family, ranked.family == TEM ? 0 : ranked.radial};
    else
        known->incomplete = true;
    return true;
}

void register_free(struct register_of_modes *known)
{
    for (size_t i = 0; i < COUNT(known->census); i++)
        census_free(known->census[i]);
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
