/* The built-in materials. winding-materials(7) gives each one's source in full. */
#include "guide/material/sources.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define DOPED "germania-silica"

enum { SILICA = 2, GERMANIA };

static const struct {
    const char *name;
    double shortest, longest;
    struct formula formula;
} models[] = {
    {"vacuum", 0, INFINITY, {1, {0}}},
    /* Ciddor 1996: dry, 15 °C, 101325 Pa, 450 ppm CO2 */
    {"air", 0.23, 1.69, {6, {0, 0.05792105, 238.0185, 0.00167917, 57.362}}},
    /* Malitson 1965, with the range of Tan 1998 */
    [SILICA] = {"silica",
                0.21,
                6.7,
                {1, {0, 0.6961663, 0.0684043, 0.4079426, 0.1162414, 0.8974794, 9.896161}}},
    /* Fleming 1984 */
    [GERMANIA] = {"germania",
                  0.36,
                  4.3,
                  {1, {0, 0.80686642, 0.068972606, 0.71815848, 0.15396605, 0.85416831, 11.841931}}},
    /* Salzberg and Villa 1957, as fitted by Tatian 1984 */
    {"silicon", 1.357, 11.04, {1, {0, 10.6684293, 0.301516485, 0.0030434748, 1.13475115, 1.54133408, 1104}}},
    /* Rodney, Malitson and King 1958 */
    {"As2S3",
     0.57,
     11.8,
     {2, {0, 1.8983678, 0.0225, 1.9222979, 0.0625, 0.8765134, 0.1225, 0.1188704, 0.2025, 0.9569903, 750}}},
    /* Rakić, Djurišić, Elazar and Majewski 1998 */
    {"gold",
     0.248,
     6.199,
     {LORENTZ_DRUDE,
      {9.03, 0.760, 0.053, 0, 0.024, 0.241, 0.415, 0.010, 0.345, 0.830, 0.071, 0.870, 2.969, 0.601, 2.494,
       4.304, 4.384, 2.214, 13.32}}},
    {"silver",
     0.248,
     12.398,
     {LORENTZ_DRUDE,
      {9.01, 0.845, 0.048, 0, 0.065, 3.886, 0.816, 0.124, 0.452, 4.481, 0.011, 0.065, 8.185, 0.840, 0.916,
       9.083, 5.646, 2.419, 20.29}}},
};

const char *material_builtin_name(size_t index)
{
    return index < COUNT(models) ? models[index].name : index == COUNT(models) ? DOPED ":FRACTION" : NULL;
}

static void use_model(struct material *material, size_t i)
{
    *material = (struct material){
        .shortest = models[i].shortest, .longest = models[i].longest, .formula = models[i].formula};
}

/* Fleming's rule: each Sellmeier coefficient is linear in the mole fraction of germania. */
static bool dope(struct material *material, const char *suffix, struct complaint *complaint)
{
    char *end = NULL;
    double fraction = *suffix == ':' ? strtod(suffix + 1, &end) : NAN;
    if (!(fraction >= 0 && fraction <= 1) || end == suffix + 1 || *end)
        return complain(complaint, "give germania's mole fraction, from 0 to 1, as in " DOPED ":0.035");
    use_model(material, GERMANIA);
    for (int i = 0; i < MAX_COEFFICIENTS; i++)
        material->formula.c[i] =
            fraction * material->formula.c[i] + (1 - fraction) * models[SILICA].formula.c[i];
    return true;
}

bool material_builtin(struct material *material, const char *name, struct complaint *complaint)
{
    size_t stem = strlen(DOPED);
    if (!strncasecmp(name, DOPED, stem) && (name[stem] == ':' || !name[stem]))
        return dope(material, name + stem, complaint);
    for (size_t i = 0; i < COUNT(models); i++)
        if (!strcasecmp(name, models[i].name)) {
            use_model(material, i);
            return true;
        }
    return false;
}
