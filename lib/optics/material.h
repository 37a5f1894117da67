/* Permittivity against wavelength: built-in models, and files from the refractiveindex.info database. */
#ifndef MATERIAL_H
#define MATERIAL_H

#include "base/base.h"
#include "special/arith.h"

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

struct curve {
    size_t count; /* 0 if there is none */
    double *wavelength, *value;
    gsl_interp *interpolation;
};

struct material {
    double shortest, longest; /* µm */
    struct formula formula;
    struct curve n, k;
};

/* A built-in name or a file's path. Free the material whether or not this succeeds. */
bool material_open(struct material *material, const char *name, struct complaint *complaint);
void material_free(struct material *material);

bool material_permittivity(const struct material *material, double wavelength, double complex *eps,
                           struct complaint *complaint);

/* For derivatives: the smooth continuation from a wavelength in range to one nearby, which need not be. */
double complex material_near(const struct material *material, double from, double wavelength);

/* The two sources. The first returns false, leaving the complaint empty, for a name that is not built in. */
bool material_builtin(struct material *material, const char *name, struct complaint *complaint);
bool material_parse(struct material *material, const unsigned char *yaml, size_t size,
                    struct complaint *complaint);

const char *material_builtin_name(size_t index); /* NULL after the last */

#endif
