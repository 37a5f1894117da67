/*
 * Both calls of the library: the roots of z exp(z) = 2, and the modes of a lossy rod.
 *
 *     cc library.c $(pkg-config --cflags --libs winding) -lm
 */
#include <winding.h>

#include <complex.h>
#include <stdio.h>

static int lambert(void *context, size_t n, const double complex *z, double complex *f, double complex *df)
{
    for (size_t i = 0; i < n; i++) {
        f[i] = z[i] * cexp(z[i]) - *(const double *)context;
        if (df)
            df[i] = (z[i] + 1) * cexp(z[i]);
    }
    return 0;
}

static int show(const char *name, enum winding_status status, struct winding_result *result)
{
    for (size_t i = 0; i < result->root_count; i++)
        printf("%s %.10f %+.10fi\n", name, creal(result->roots[i].z), cimag(result->roots[i].z));
    if (status != WINDING_OK)
        fprintf(stderr, "%s: %s\n", name, result->message);
    winding_result_free(result);
    return status != WINDING_OK;
}

int main(void)
{
    double c = 2;
    struct winding_function function = {.evaluate = lambert, .context = &c, .has_derivative = 1};
    struct winding_region disc = {.shape = WINDING_DISC, .around = 0, .within = 6};
    struct winding_layer core = {.radius = 1, .eps = 12 + I, .mu = 1};
    struct winding_fiber fiber = {.layers = &core, .layer_count = 1, .eps_b = 1, .mu_b = 1, .k = 2.5};
    struct winding_result result;

    int failed = show("root", winding_roots(&function, &disc, &result), &result);
    return failed | show("mode", winding_modes(&fiber, 1, NULL, &result), &result);
}
