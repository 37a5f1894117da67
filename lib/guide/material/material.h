/* Permittivity against wavelength: built-in models, and files from the refractiveindex.info database. */
#pragma once

#include "base/base.h"
#include "guide/material/model.h"
#include "guide/material/trend.h"

/* A table of n or k against the wavelength in µm. */
struct curve {
    size_t count;                      /* 0 if there is none */
    double *wavelength, *value, *unit; /* `unit` is the place value of each last digit */
};

struct material {
    double shortest, longest; /* µm, for n; a table of k may cover less */
    struct formula formula;
    struct curve n, k;
};

/* A built-in name or a file's path. Free the material whether or not this succeeds. */
bool material_open(struct material *material, const char *name, struct complaint *complaint);
void material_free(struct material *material);

bool material_permittivity(const struct material *material, double wavelength, double complex *eps,
                           struct complaint *complaint);

/* Whether the file has a table of k that does not reach this wavelength. k is then taken as 0. */
bool material_lacks_k(const struct material *material, double wavelength);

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
