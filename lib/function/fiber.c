/* Reading and checking a fiber. */
#include "function/fiber.h"

#include <stdio.h>
#include <string.h>

/* Keeps the squares and products in the relations inside the range of a double. */
#define SMALLEST 1e-60
#define LARGEST 1e60
#define MAX_CONTRAST 1e8 /* |V| for a metal, which has few modes but needs Bessel functions of that size */

#define MAX_ARGUMENT 1e10 /* beyond this the phase of a Bessel function has under six digits */

void fiber_copy(struct fiber *to, const struct fiber *from)
{
    memcpy(to, from, offsetof(struct fiber, layer) + (size_t)(from->layers + 1) * sizeof *from->layer);
}

static double complex numbered(const struct values *values, const char *stem, int number)
{
    char name[MAX_NAME];
    snprintf(name, sizeof name, "%s%d", stem, number);
    return values_get(values, name);
}

static bool read_layers(struct fiber *fiber, const struct values *values, struct complaint *complaint)
{
    fiber->layers = 0;
    for (int n = 1; n <= MAX_LAYERS; n++) {
        struct layer layer = {creal(numbered(values, "a", n)), numbered(values, "eps", n),
                              numbered(values, "mu", n)};
        if (isnan(layer.radius) || isnan(creal(layer.eps)))
            break;
        if (isnan(creal(layer.mu)))
            layer.mu = 1;
        fiber->layer[fiber->layers++] = layer;
    }
    return fiber->layers > 0 || complain(complaint, "a1 and eps1 are required");
}

bool fiber_read(struct fiber *fiber, enum unknown unknown, const struct values *values,
                struct complaint *complaint)
{
    fiber->unknown = unknown;
    fiber->m = (int)creal(values_get(values, "m"));
    fiber->k = unknown == WAVENUMBER ? 0 : values_get(values, "k");
    fiber->beta = unknown == BETA_SQUARED ? 0 : values_get(values, "beta");
    fiber->cut = unknown == BETA_SQUARED ? creal(values_get(values, "cut")) / 180 * PI : 0;
    fiber->layers = 1;
    if (values_find(values, "a"))
        fiber->layer[0] = (struct layer){creal(values_get(values, "a")),
                                         unknown == CORE_PERMITTIVITY ? 1 : values_get(values, "eps_c"),
                                         values_get(values, "mu_c")};
    else if (!read_layers(fiber, values, complaint))
        return false;
    fiber->layer[fiber->layers] =
        (struct layer){INFINITY, values_get(values, "eps_b"), values_get(values, "mu_b")};
    return fiber_check(fiber, complaint);
}

static bool in_range(double complex z)
{
    return magnitude(z) >= SMALLEST && magnitude(z) <= LARGEST;
}

static bool check_material(const struct fiber *fiber, int i, struct complaint *complaint)
{
    const struct layer *layer = &fiber->layer[i];
    /* A lone core may have ε = 0. The layered relation divides by it. */
    bool eps_fits = in_range(layer->eps) || (layer->eps == 0 && i == 0 && fiber->layers == 1);
    if (eps_fits && in_range(layer->mu))
        return true;
    char suffix[16];
    if (i == fiber->layers || fiber->layers == 1)
        snprintf(suffix, sizeof suffix, "_%c", i ? 'b' : 'c');
    else
        snprintf(suffix, sizeof suffix, "%d", i + 1);
    return complain(complaint, "%s%s must not be zero, and its size must be between %g and %g",
                    eps_fits ? "mu" : "eps", suffix, SMALLEST, LARGEST);
}

/* The largest V of any layer, against a background with this Re εμ. */
static double largest_v(const struct fiber *fiber, double background)
{
    double V2 = 0;
    for (const struct layer *layer = fiber->layer; layer < fiber->layer + fiber->layers; layer++)
        V2 = larger(norm2(fiber->k * layer->radius) * (creal(layer->eps * layer->mu) - background), V2);
    return sqrt(V2);
}

bool fiber_check(const struct fiber *fiber, struct complaint *complaint)
{
    const struct layer *outside = &fiber->layer[fiber->layers];
    if (fiber->m < -MAX_ORDER || fiber->m > MAX_ORDER)
        return complain(complaint, "m is past the limit of %d", MAX_ORDER);
    if (fiber->unknown != WAVENUMBER && !in_range(fiber->k))
        return complain(complaint, "k must be between %g and %g", SMALLEST, LARGEST);
    for (int i = 0; i <= fiber->layers; i++)
        if (!check_material(fiber, i, complaint))
            return false;
    for (int i = 0; i < fiber->layers; i++) {
        const struct layer *layer = &fiber->layer[i];
        if (!(layer->radius >= SMALLEST && layer->radius <= LARGEST))
            return complain(complaint, "a radius must be between %g and %g", SMALLEST, LARGEST);
        if (i > 0 && layer->radius <= layer[-1].radius)
            return complain(complaint, "a%d must be larger than a%d: radii are listed outwards", i + 1, i);
        double complex ka = fiber->k * layer->radius;
        double complex V2 = ka * ka * (layer->eps * layer->mu - outside->eps * outside->mu);
        if (!(sqrt(magnitude(V2)) + magnitude(fiber->beta) * layer->radius <= MAX_CONTRAST))
            return complain(complaint, "|V| or beta times the radius is past the limit of %g", MAX_CONTRAST);
    }
    return fiber->unknown != BETA_SQUARED ||
           largest_v(fiber, larger(creal(outside->eps * outside->mu), 0)) <= MAX_V ||
           complain(complaint, "V = %.6g is past the limit of %g; are k and the radius in one unit?",
                    largest_v(fiber, creal(outside->eps * outside->mu)), MAX_V);
}

bool fiber_check_guided(const struct fiber *fiber, struct complaint *complaint)
{
    const struct layer *outside = &fiber->layer[fiber->layers];
    double V = largest_v(fiber, creal(outside->eps * outside->mu));
    return fiber->unknown != BETA_SQUARED || V <= MAX_V ||
           complain(complaint,
                    "V = %.6g is past the limit of %g: in this metal, too many evanescent modes count as "
                    "guided; give a region with from and to",
                    V, MAX_V);
}

bool fiber_check_reach(const struct fiber *fiber, double reach, struct complaint *complaint)
{
    double wavenumber = fiber->unknown == WAVENUMBER
                            ? reach
                            : sqrt(reach) * (fiber->unknown == BETA_SQUARED ? 1 : magnitude(fiber->k));
    return wavenumber * fiber->layer[fiber->layers - 1].radius <= MAX_ARGUMENT ||
           complain(complaint,
                    "the region reaches so far that the Bessel functions' arguments pass the limit of %g",
                    MAX_ARGUMENT);
}
