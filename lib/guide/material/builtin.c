/* The built-in materials. winding-materials(7) gives each one's source in full. */
#include "base/number.h"
#include "guide/material/sources.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#define ATMOSPHERE 1.01325 /* bar */
#define ROOM 293.15        /* K */
#define MOST_FLUORINE 0.02
#define NEARLY_IDEAL 0.02 /* of a gas's density; a larger departure from the ideal gas gets a warning */

/* The conditions of a gas's formula, and its critical point, in bar and kelvin. */
struct gas {
    double pressure, temperature, critical_pressure, critical_temperature;
};

static const struct model {
    const char *names; /* with a space round each; the first is the one that messages list */
    double shortest, longest;
    struct formula formula;
    enum { FIXED, GAS, GERMANIUM_DOPED, FLUORINE_DOPED } kind;
    struct gas gas;
    struct caution caution;
} models[] = {
    /* clang-format off */
    {" vacuum ", 0, INFINITY, .formula = {1, {0}}},
    /* Ciddor 1996: dry, 450 ppm CO2 */
    {" air ", 0.23, 1.69, .formula = {6, {0, 0.05792105, 238.0185, 0.00167917, 57.362}}, GAS, {ATMOSPHERE, 288.15, 37.9, 132.5}},
    /* Malitson 1965, with the range of Tan 1998 */
    {" silica SiO2 ", 0.21, 6.7, .formula = {1, {0, 0.6961663, 0.0684043, 0.4079426, 0.1162414, 0.8974794, 9.896161}}},
    /* Fleming 1984 */
#define GERMANIA 0.36, 4.3, .formula = {1, {0, 0.80686642, 0.068972606, 0.71815848, 0.15396605, 0.85416831, 11.841931}}
    {" germania GeO2 ", GERMANIA},
    {" germania-silica ", GERMANIA, GERMANIUM_DOPED},
    /* Sunak and Bastien 1989 */
    {" fluorine-silica ", 0.6, 1.8, .formula = {CLAUSIUS_MOSSOTTI,
     {0, 0.2045154578, 0.06130807320, 0.06451676258, 0.1108859848, 0.1311583151, 8.964441861}}, FLUORINE_DOPED},
    /* Salzberg and Villa 1957, as fitted by Tatian 1984 */
    {" silicon Si ", 1.2, 11.04, .formula = {1, {0, 10.6684293, 0.301516485, 0.0030434748, 1.13475115, 1.54133408, 1104}},
     .caution = {0, 1.25, "below 1.25 um its formula is near a pole, so its group index may be 2% too high"}},
    /* Rodney, Malitson and King 1958 */
    {" As2S3 ", 0.57, 11.8, .formula =
     {2, {0, 1.8983678, 0.0225, 1.9222979, 0.0625, 0.8765134, 0.1225, 0.1188704, 0.2025, 0.9569903, 750}}},
    /* Luke et al. 2015 */
    {" Si3N4 silicon-nitride ", 0.31, 5.504, .formula = {1, {0, 3.0249, 0.1353406, 40314, 1239.842}}},
    /* Zelmon, Small and Jundt 1997 */
    {" lithium-niobate-o LiNbO3-o ", 0.4, 5, .formula = {2, {0, 2.6734, 0.01764, 1.2290, 0.05914, 12.614, 474.60}}},
    {" lithium-niobate-e LiNbO3-e ", 0.4, 5, .formula = {2, {0, 2.9804, 0.02047, 0.5981, 0.0666, 8.9543, 416.08}}},
    /* Malitson and Dodge 1972 */
    {" sapphire-o Al2O3-o ", 0.2, 5, .formula = {1, {0, 1.4313493, 0.0726631, 0.65054713, 0.1193242, 5.3414021, 18.028251}}},
    {" sapphire-e Al2O3-e ", 0.2, 5, .formula = {1, {0, 1.5039759, 0.0740288, 0.55069141, 0.1216529, 6.5927379, 20.072248}}},
    /* Schott's catalogue */
    {" N-BK7 BK7 ", 0.3, 2.5, .formula = {2, {0, 1.03961212, 0.00600069867, 0.231792344, 0.0200179144, 1.01046945, 103.560653}}},
    /* Beadie et al. 2015 */
    {" PMMA ", 0.42, 1.62, .formula =
     {3, {2.1778, 6.1209e-3, 2, -1.5004e-3, 4, 2.3678e-2, -2, -4.2137e-3, -4, 7.3417e-4, -6, -4.5042e-5, -8}}},
    /* Daimon and Masumura 2007 */
    {" water H2O ", 0.182, 1.6, .formula = {2, {0, 5.684027565e-1, 5.101829712e-3, 1.726177391e-1, 1.821153936e-2,
                                                2.086189578e-2, 2.620722293e-2, 1.130748688e-1, 1.069792721e1}},
     .caution = {1.129, INFINITY, "above 1.13 um water absorbs, with k up to 3e-4, which its formula leaves out"}},
    /* Rakić, Djurišić, Elazar and Majewski 1998 */
    {" gold Au ", 0.248, 6.199, .formula = {LORENTZ_DRUDE, {9.03, 0.760, 0.053, 0, 0.024, 0.241, 0.415, 0.010, 0.345, 0.830,
                                            0.071, 0.870, 2.969, 0.601, 2.494, 4.304, 4.384, 2.214, 13.32}}},
    {" silver Ag ", 0.248, 12.398, .formula = {LORENTZ_DRUDE, {9.01, 0.845, 0.048, 0, 0.065, 3.886, 0.816, 0.124, 0.452, 4.481,
                                               0.011, 0.065, 8.185, 0.840, 0.916, 9.083, 5.646, 2.419, 20.29}}},
    {" copper Cu ", 0.2066, 12.398, .formula = {LORENTZ_DRUDE, {10.83, 0.575, 0.030, 0, 0.061, 0.378, 0.291, 0.104, 1.056, 2.957,
                                                0.723, 3.213, 5.300, 0.638, 4.305, 11.18}}},
    {" aluminium aluminum Al ", 0.062, 247.97, .formula = {LORENTZ_DRUDE, {14.98, 0.523, 0.047, 0, 0.227, 0.333, 0.162,
                                                           0.050, 0.312, 1.544, 0.166, 1.351, 1.808, 0.030, 3.382, 3.473}}},
    /* Börzsönyi et al. 2008. Helium's critical point is the effective one of a classical gas. */
    {" helium He ", 0.2, 2.1, .formula = {2, {0, 4977.77e-8, 28.54e-6, 1856.94e-8, 7.76e-3}}, GAS, {1, 273, 6.76, 10.47}},
    {" neon Ne ", 0.2, 2.1, .formula = {2, {0, 9154.48e-8, 656.97e-6, 4018.63e-8, 5.728e-3}}, GAS, {1, 273, 27.6, 44.4}},
    {" argon Ar ", 0.2, 2.1, .formula = {2, {0, 20332.29e-8, 206.12e-6, 34458.31e-8, 8.066e-3}}, GAS, {1, 273, 48.6, 150.7}},
    {" krypton Kr ", 0.2, 2.1, .formula = {2, {0, 26102.88e-8, 2.01e-6, 56946.82e-8, 10.043e-3}}, GAS, {1, 273, 55.3, 209.5}},
    {" xenon Xe ", 0.2, 2.1, .formula = {2, {0, 103701.61e-8, 12.75e-3, 31228.61e-8, 0.561e-3}}, GAS, {1, 273, 58.4, 289.7}},
    {" nitrogen N2 ", 0.2, 2.1, .formula = {2, {0, 39209.95e-8, 1146.24e-6, 18806.48e-8, 13.476e-3}}, GAS, {1, 273, 34.0, 126.2}},
    /* clang-format on */
};

static const struct model *model_named(const char *name, size_t length)
{
    for (const struct model *m = models; m < models + COUNT(models); m++)
        for (const char *own = m->names + 1; *own; own += strcspn(own, " ") + 1)
            if (strcspn(own, " ") == length && !strncasecmp(own, name, length))
                return m;
    return NULL;
}

bool material_builtin_name(size_t index, char name[MAX_NAME])
{
    for (const struct model *m = models; m < models + COUNT(models); m++)
        for (const char *own = m->names + 1; *own; own += strcspn(own, " ") + 1)
            if (index-- == 0)
                return snprintf(name, MAX_NAME, "%.*s", (int)strcspn(own, " "), own) > 0;
    return false;
}

const char *material_arguments(const char *name)
{
    size_t stem = strcspn(name, ":");
    const struct model *model = name[stem] ? model_named(name, stem) : NULL;
    return model && model->kind != FIXED ? name + stem : NULL;
}

/* Reads the numbers that follow colons. Returns how many, or −1 if there are too many, or one is no number.
 */
static int read_arguments(const char *text, double *argument, int most)
{
    int count = 0;
    for (; *text; text += 1 + strcspn(text + 1, ":"))
        if (count == most || !parse_real((struct span){text + 1, strcspn(text + 1, ":")}, &argument[count++]))
            return -1;
    return count;
}

/* Fleming's rule: each Sellmeier coefficient is linear in the mole fraction of germania. */
static bool add_germanium(struct material *material, const char *arguments, struct complaint *complaint)
{
    const struct formula *silica = &model_named("silica", strlen("silica"))->formula;
    double fraction;
    if (read_arguments(arguments, &fraction, 1) != 1 || !(fraction >= 0 && fraction <= 1))
        return complain(complaint, "give germania's mole fraction, from 0 to 1, as in germania-silica:0.035");
    for (int i = 0; i < MAX_COEFFICIENTS; i++)
        material->formula.c[i] = fraction * material->formula.c[i] + (1 - fraction) * silica->c[i];
    return true;
}

/* Each oscillator's strength is linear in the mole fraction of fluorine. */
static bool add_fluorine(struct material *material, const char *arguments, struct complaint *complaint)
{
    static const double rate[] = {-0.05413938039, -0.1788588824, -0.07445931332};
    double fraction;
    if (read_arguments(arguments, &fraction, 1) != 1 || !(fraction >= 0 && fraction <= MOST_FLUORINE))
        return complain(complaint, "give fluorine's mole fraction, from 0 to %g, as in fluorine-silica:0.01",
                        MOST_FLUORINE);
    for (size_t i = 0; i < COUNT(rate); i++)
        material->formula.c[1 + 2 * i] += fraction * rate[i];
    return true;
}

/*
 * ε − 1, or for air n − 1, is in proportion to the density of an ideal gas. The second virial coefficient, by
 * Pitzer's correlation, says how far a real one departs from that.
 */
static bool compress(struct material *material, const struct model *model, const char *arguments,
                     struct complaint *complaint)
{
    double given[2] = {ATMOSPHERE, ROOM};
    int count = read_arguments(arguments, given, 2);
    if (count < 0 || !(given[0] >= 0 && given[1] > 0))
        return complain(
            complaint,
            "give a gas its pressure in bar, and perhaps its temperature in kelvin, as in argon:5 or "
            "argon:5:300; for a sweep, write argon:p p=1:10");
    if (count == 0 && model->gas.pressure == ATMOSPHERE) /* standard air */
        return true;
    for (int i = 1; i < MAX_COEFFICIENTS; i += 2)
        material->formula.c[i] *= given[0] / model->gas.pressure * (model->gas.temperature / given[1]);
    double reduced = given[1] / model->gas.critical_temperature;
    if (fabs(0.083 - 0.422 / pow(reduced, 1.6)) * given[0] / (model->gas.critical_pressure * reduced) >
        NEARLY_IDEAL)
        material->caution =
            (struct caution){0, INFINITY,
                             "it is taken as an ideal gas, but at this pressure and temperature its density, "
                             "and so n - 1, differ from that by over 2%"};
    return true;
}

bool material_builtin(struct material *material, const char *name, struct complaint *complaint)
{
    const char *arguments = material_arguments(name);
    const struct model *m = model_named(name, arguments ? (size_t)(arguments - name) : strlen(name));
    char ordinary[MAX_NAME];
    snprintf(ordinary, sizeof ordinary, "%.28s-o", name);
    if (!m && model_named(ordinary, strlen(ordinary)))
        return complain(
            complaint,
            "this crystal has two indices: write %s-o for the ordinary one, or %s-e for that along its axis",
            name, name);
    if (!m)
        return false;
    *material = (struct material){m->shortest, m->longest, m->formula, .caution = m->caution};
    arguments = arguments ? arguments : "";
    return m->kind == GAS               ? compress(material, m, arguments, complaint)
           : m->kind == GERMANIUM_DOPED ? add_germanium(material, arguments, complaint)
                                        : m->kind == FIXED || add_fluorine(material, arguments, complaint);
}
