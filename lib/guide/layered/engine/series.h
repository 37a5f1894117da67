/*
 * Crosses a graded or bent layer in steps, each a Taylor series that a geometry sums. Every series is summed
 * to rounding, so the result does not depend on the steps, and is analytic in the unknown as the count needs.
 */
#pragma once

#include "guide/layered/engine/equations.h"

#define MOST_TERMS 48

/* What a step's kε and kμ are. They are constants if β² alone varies. */
enum coefficients { VARYING, CONSTANTS, REAL_CONSTANTS };

/* A coefficient times a term, in as few operations as its kind allows. */
VECTOR vdual times_coefficient(enum coefficients kind, vdual coefficient, vdual term)
{
    return kind == REAL_CONSTANTS ? d_stretch(coefficient.v.re, term)
                                  : d_by(kind == CONSTANTS, coefficient, term);
}

struct step {
    enum coefficients coefficients;
    double r, h;
    vreal share; /* of the step that each lane takes */
    int degree;
    vdual ke[MAX_DEGREE + 1], kz[MAX_DEGREE + 1]; /* kε and kε_z, in powers of (radius − r)/h */
    vdual per_ke, km, per_km;                     /* 1/kε at r; kμ and 1/kμ */
};

/* Moves the basis by one step. False, with the basis unchanged, if the series has not converged. */
typedef bool step_taker(const struct wave *wave, const struct step *step, struct basis *basis);

/* Every lane starts from one radius, and goes the same way. False if that would take too many steps. */
bool series_cross(const struct wave *wave, int i, double from, vreal to, step_taker *take,
                  struct basis *basis) PER_ISA(series_cross);

/* The largest |γ| of any lane, anywhere in layer i. */
double series_rate(const struct wave *wave, int i) PER_ISA(series_rate);

/* Describes a step from the axis of a graded core to the radii r, within its first segment. */
void series_step_from_axis(const struct wave *wave, vreal r, struct step *step)
    PER_ISA(series_step_from_axis);

/* The nth term of the product of a polynomial and a series, without the polynomial's first `first` terms. */
VECTOR vdual convolve(const vdual *polynomial, int first, int degree, const vdual *series, int n)
{
    vdual sum = d_all(0);
    for (int j = first; j <= degree && j <= n; j++)
        sum = d_add(sum, d_mul(polynomial[j], series[n - j]));
    return sum;
}

/*
 * Given a series' next term, returns that of its product with (a + bτ)². `last` keeps the two terms before.
 */
VECTOR vdual times_square(double a, double b, vdual *last, vdual term)
{
    vdual product = d_add(d_scale(a * a, term), d_add(d_scale(2 * a * b, last[0]), d_scale(b * b, last[1])));
    last[1] = last[0];
    last[0] = term;
    return product;
}

/* Moves a power of two near the root of `size2` from the solutions to their scale. */
VECTOR void series_rescale(int solutions, vreal size2, struct basis *basis)
{
    vreal size = v_pick(size2 > 0, v_sqrt(size2), v_all(1));
    basis->scale.v.re += LOG_2 * v_exponent(size);
    for (int s = 0; s < solutions; s++)
        for (int c = 0; c < 2 * solutions; c++)
            basis->solution[s][c] = d_stretch(v_inverse_power_of_two(size), basis->solution[s][c]);
}
