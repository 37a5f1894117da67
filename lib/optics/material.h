/* Permittivity against wavelength: built-in models, and files from the refractiveindex.info database. */
#ifndef MATERIAL_H
#define MATERIAL_H

#include "base/base.h"
#include "optics/trend.h"
#include "special/dual.h"

#include <gsl/gsl_interp.h>

#define MAX_COEFFICIENTS 40
#define MAX_YAML_BYTES (8 << 20)
#define MAX_YAML_DEPTH 16

/* Formulas 1 to 9 are the database's. This one has ω_p, then (f, Γ, ω) for each oscillator, in eV. */
#define LORENTZ_DRUDE 10

struct formula {
    int number; /* 0 if there is none */
    double c[MAX_COEFFICIENTS];
};

/* ε at a wavelength in µm, with its derivative. */
struct dual formula_permittivity(const struct formula *formula, struct dual wavelength);

struct curve {
    size_t count;                      /* 0 if there is none */
    double *wavelength, *value, *unit; /* the last is the place of each value's last digit */
    gsl_interp *interpolation;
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
    bool tabulated;
    double value[2];       /* of the tables of n and k */
    struct trend trend[2]; /* their derivatives in the wavelength */
};

struct local_material material_localise(const struct material *material, double wavelength);

/* How much ε has changed at 1 + shift times the frequency, and its derivative in the shift. */
struct dual material_change(const struct local_material *local, double shift);

/* The two sources. The first returns false, leaving the complaint empty, for a name that is not built in. */
bool material_builtin(struct material *material, const char *name, struct complaint *complaint);
bool material_parse(struct material *material, const unsigned char *yaml, size_t size,
                    struct complaint *complaint);

const char *material_builtin_name(size_t index); /* NULL after the last */

#endif
