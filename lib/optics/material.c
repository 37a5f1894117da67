/* Opening and evaluating a material. */
#include "optics/material.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ELECTRONVOLT_MICRONS 1.239841984332 /* hc */

static bool read_file(struct material *material, const char *path, struct complaint *complaint)
{
    FILE *file = fopen(path, "rb");
    if (!file) {
        char names[200] = "";
        int cause = errno;
        for (size_t i = 0; material_builtin_name(i); i++)
            snprintf(names + strlen(names), sizeof names - strlen(names), " %s", material_builtin_name(i));
        return complain(complaint, "%.200s: %s; the built-in materials are%s", path, strerror(cause), names);
    }
    unsigned char *yaml = malloc(MAX_YAML_BYTES + 1);
    size_t size = yaml ? fread(yaml, 1, MAX_YAML_BYTES + 1, file) : 0;
    bool read = !yaml          ? complain_of_memory(complaint)
                : ferror(file) ? complain(complaint, "%s", strerror(errno))
                               : material_parse(material, yaml, size, complaint);
    fclose(file);
    free(yaml);
    return read || complain_at(complaint, "%s", path);
}

bool material_open(struct material *material, const char *name, struct complaint *complaint)
{
    *material = (struct material){.longest = INFINITY};
    complaint->text[0] = '\0';
    return material_builtin(material, name, complaint) ||
           (!complaint->text[0] && read_file(material, name, complaint));
}

void material_free(struct material *material)
{
    struct curve *curves[] = {&material->n, &material->k};
    for (size_t i = 0; i < COUNT(curves); i++) {
        free(curves[i]->wavelength);
        free(curves[i]->value);
        gsl_interp_free(curves[i]->interpolation);
    }
}

/* A term whose amplitude is zero is absent, even where its denominator is zero too. */
static double term(double amplitude, double denominator)
{
    return amplitude == 0 ? 0 : amplitude / denominator;
}

/* The sum over pairs of coefficients, from index `first`, that formulas 1 to 6 share. */
static double series(const struct formula *f, int first, double L)
{
    double sum = 0;
    for (const double *c = f->c + first; c + 1 < f->c + MAX_COEFFICIENTS; c += 2) {
        if (c[0] == 0)
            continue;
        if (f->number <= 2)
            sum += c[0] * L * L / (L * L - (f->number == 1 ? c[1] * c[1] : c[1]));
        else
            sum += f->number == 6 ? c[0] / (c[1] - 1 / (L * L)) : c[0] * pow(L, c[1]);
    }
    return sum;
}

static double complex lorentz_drude(const double *c, double L)
{
    double energy = ELECTRONVOLT_MICRONS / L;
    double complex eps = 1;
    for (int i = 1; i + 2 < MAX_COEFFICIENTS && c[i] != 0; i += 3)
        eps += c[i] * c[0] * c[0] / CMPLX(c[i + 2] * c[i + 2] - energy * energy, -energy * c[i + 1]);
    return eps;
}

static double complex index_squared(const struct formula *f, double L)
{
    const double *c = f->c;
    double L2 = L * L, x;
    switch (f->number) {
    case 1:
    case 2:
        return 1 + c[0] + series(f, 1, L);
    case 3:
        return c[0] + series(f, 1, L);
    case 4:
        return c[0] + term(c[1] * pow(L, c[2]), L2 - pow(c[3], c[4])) +
               term(c[5] * pow(L, c[6]), L2 - pow(c[7], c[8])) + series(f, 9, L);
    case 5:
    case 6:
        x = (f->number == 6) + c[0] + series(f, 1, L);
        return x * x;
    case 7:
        x = L2 - 0.028;
        x = c[0] + term(c[1], x) + term(c[2], x * x) + L2 * (c[3] + L2 * (c[4] + L2 * c[5]));
        return x * x;
    case 8:
        x = c[0] + term(c[1] * L2, L2 - c[2]) + c[3] * L2;
        return (1 + 2 * x) / (1 - x);
    case 9:
        return c[0] + term(c[1], L2 - c[2]) + term(c[3] * (L - c[4]), (L - c[4]) * (L - c[4]) + c[5]);
    default:
        return lorentz_drude(c, L);
    }
}

/* Steffen's interpolant is monotonic between rows, so k stays zero between zeros and never turns negative. */
static double curve_near(const struct curve *curve, double from, double wavelength)
{
    if (curve->count < 2)
        return curve->count ? curve->value[0] : 0;
    const double *x = curve->wavelength, *y = curve->value;
    from = smaller(larger(from, x[0]), x[curve->count - 1]); /* outside its table GSL would abort */
    size_t i = gsl_interp_bsearch(x, from, 0, curve->count - 1);
    double value = from == x[i + 1] ? y[i + 1] : gsl_interp_eval(curve->interpolation, x, y, from, NULL);
    value = smaller(larger(value, smaller(y[i], y[i + 1])), larger(y[i], y[i + 1])); /* even by rounding */
    double step = wavelength - from;
    return value + step * (gsl_interp_eval_deriv(curve->interpolation, x, y, from, NULL) +
                           step / 2 * gsl_interp_eval_deriv2(curve->interpolation, x, y, from, NULL));
}

double complex material_near(const struct material *material, double from, double wavelength)
{
    double complex n = curve_near(&material->n, from, wavelength);
    if (material->formula.number) {
        double complex squared = index_squared(&material->formula, wavelength);
        if (material->k.count == 0)
            return squared;
        n = csqrt(squared);
    }
    n += I * curve_near(&material->k, from, wavelength);
    return n * n;
}

bool material_permittivity(const struct material *material, double wavelength, double complex *eps,
                           struct complaint *complaint)
{
    /* A wavelength worked out from k may miss the end of the range by rounding. */
    double inside = smaller(larger(wavelength, material->shortest), material->longest);
    if (!(fabs(inside - wavelength) <= 4 * DBL_EPSILON * wavelength))
        return complain(complaint, "the wavelength %.10g um is outside the data's range, %.10g to %.10g um",
                        wavelength, material->shortest, material->longest);
    *eps = material_near(material, inside, inside);
    return is_finite(*eps) || complain(complaint, "the formula has no finite value at %.10g um", wavelength);
}
