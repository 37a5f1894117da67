/* A plugin for the tests: tan(z) − c, with its derivative and its first ten poles on the right. */
#include <winding.h>

#include <complex.h>
#include <math.h>

static void evaluate(const double complex *p, size_t n, const double complex *z, double complex *f,
                     double complex *df)
{
    for (size_t i = 0; i < n; i++) {
        f[i] = ctan(z[i]) - p[0];
        if (df)
            df[i] = 1 / (ccos(z[i]) * ccos(z[i]));
    }
}

static int pole(const double complex *p, int index, struct winding_pole *found)
{
    (void)p;
    *found = (struct winding_pole){(index + 0.5) * acos(-1), 1};
    return index < 10;
}

const struct winding_plugin winding_plugin = {
    WINDING_PLUGIN_ABI, (const struct winding_parameter[]){{"c", NAN}, {0}}, evaluate, 1, pole, NULL};
