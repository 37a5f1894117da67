/* Permittivity against wavelength: built-in models, and files of formulas or tables. */
#pragma once

#include "base/base.h"
#include "guide/material/curve.h"
#include "guide/material/model.h"
#include "guide/material/trend.h"

/* A warning that holds between two wavelengths, if its text is not NULL. */
struct caution {
    double shortest, longest;
    const char *text;
};

struct material {
    double shortest, longest; /* µm, for n; a table of k may cover less */
    struct formula formula;
    struct curve n, k;
    struct caution caution;
};

/* A built-in name or a file's path. Free the material whether or not this succeeds. */
bool material_open(struct material *material, const char *name, struct complaint *complaint);
void material_free(struct material *material);

bool material_permittivity(const struct material *material, double wavelength, double complex *eps,
                           struct complaint *complaint);

/* A warning about the material's value at this wavelength, or NULL. */
const char *material_caution(const struct material *material, double wavelength);

/* If the name is of a built-in material with arguments, as argon:5 is, the first colon; otherwise NULL. */
const char *material_arguments(const char *name);

/* A material near one wavelength, with its tables replaced by parabolas. */
struct local_material {
    const struct material *material; /* NULL for a constant permittivity */
    double wavelength;
    double complex eps, index;
    double complex change[2]; /* dε/ds and d²ε/ds² at 1 + s times the frequency */
    bool tabulated;
    double value[2];       /* of the tables of n and k */
    struct trend trend[2]; /* their derivatives in the wavelength */
};

struct local_material material_localise(const struct material *material, double wavelength);
