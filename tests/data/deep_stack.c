/* A plugin for z − c that needs 1.5 MB of stack. */
#include "winding.h"

#include <complex.h>
#include <math.h>

#define STACK_BYTES 1500000

static void evaluate(const double complex *p, size_t n, const double complex *z, double complex *f,
                     double complex *df)
{
    volatile char scratch[STACK_BYTES];
    for (size_t i = STACK_BYTES; i > 0; i -= 1000)
        scratch[i - 1] = 0;
    for (size_t i = 0; i < n; i++) {
        f[i] = z[i] - p[0] + scratch[STACK_BYTES - 1];
        if (df)
            df[i] = 1;
    }
}

static const struct winding_parameter parameters[] = {{"c", NAN}, {0}};

const struct winding_plugin winding_plugin = {WINDING_PLUGIN_ABI, parameters, evaluate, 1, NULL, NULL};
