/* Any bytes as a material file: parsed, then evaluated across its range. */
#include "fuzz.h"
#include "guide/material/sources.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct material material;
    struct complaint complaint;
    bool parsed = material_parse(&material, data, size, NULL, &complaint);
    for (int i = 0; i <= 4 && parsed; i++) {
        double wavelength = material.shortest + (material.longest - material.shortest) / 4 * i;
        double complex eps;
        if (material_permittivity(&material, wavelength, &eps, &complaint)) {
            require(is_finite(eps));
            material_localise(&material, wavelength);
        }
    }
    material_free(&material);
    return 0;
}
