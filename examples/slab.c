/*
 * A plugin: the TE modes of a symmetric slab waveguide, with z = β².
 *
 *     cc -shared -fPIC $(pkg-config --cflags winding) slab.c -o slab.so -lm
 *     singularities ./slab.so k=4 d=2 eps_c=2.25 from=0-5i to=40+5i | contours | apm ./slab.so | polish
 * ./slab.so
 *
 * With κ² = k²ε_c − β² and γ² = β² − k²ε_b, the modes obey (κ² − γ²) sin(κd)/κ = 2γ cos(κd). That is even in
 * κ, so the only branch point is γ = 0. It gives no derivative, and the programs manage without.
 */
#include <winding.h>

#include <complex.h>
#include <math.h>

enum { K, THICKNESS, EPS_C, EPS_B };

static const struct winding_parameter parameters[] = {
    {"k", NAN}, {"d", NAN}, {"eps_c", NAN}, {"eps_b", 1}, {0}};

static void evaluate(const double complex *p, size_t n, const double complex *z, double complex *f,
                     double complex *df)
{
    (void)df;
    for (size_t i = 0; i < n; i++) {
        double complex kappa = csqrt(p[K] * p[K] * p[EPS_C] - z[i]),
                       gamma = csqrt(z[i] - p[K] * p[K] * p[EPS_B]);
        double complex sine = kappa == 0 ? p[THICKNESS] : csin(kappa * p[THICKNESS]) / kappa;
        f[i] = (kappa * kappa - gamma * gamma) * sine - 2 * gamma * ccos(kappa * p[THICKNESS]);
    }
}

/* csqrt is cut along the negative real axis, so this sheet holds the decaying fields. */
static int branch(const double complex *p, double complex *point, double *cut)
{
    *point = p[K] * p[K] * p[EPS_B];
    *cut = -180;
    return 1;
}

const struct winding_plugin winding_plugin = {
    .abi = WINDING_PLUGIN_ABI, .parameters = parameters, .evaluate = evaluate, .branch = branch};
