#include "guide/material/model.h"

#include "base/unit.h"

static const struct dual one = {1, 0};

/* A term whose amplitude is zero is absent, even where its denominator is zero too. */
static struct dual term(double amplitude, struct dual numerator, struct dual denominator)
{
    if (amplitude == 0)
        return (struct dual){0, 0};
    struct dual top = dual_times(amplitude, numerator);
    double complex value = top.v / denominator.v;
    return (struct dual){value, (top.d - value * denominator.d) / denominator.v};
}

static struct dual raised(struct dual L, double exponent)
{
    double complex value = cimag(L.v) == 0              ? pow(creal(L.v), exponent)
                           : exponent == rint(exponent) ? power(L.v, (int)exponent)
                                                        : cpow(L.v, exponent);
    return (struct dual){value, exponent * value * L.d / L.v};
}

/* The sum over pairs of coefficients, from index `first`, that formulas 1 to 6 share. */
static struct dual series(const struct formula *f, int first, struct dual L)
{
    struct dual sum = {0, 0}, L2 = dual_mul(L, L);
    for (const double *c = f->c + first; c + 1 < f->c + MAX_COEFFICIENTS; c += 2) {
        if (c[0] == 0)
            continue;
        if (f->number <= 2 || f->number == CLAUSIUS_MOSSOTTI)
            sum = dual_add(sum, term(c[0], L2, dual_plus(f->number == 2 ? -c[1] : -c[1] * c[1], L2)));
        else if (f->number == 6)
            sum = dual_add(sum, term(c[0], L2, dual_plus(-1, dual_times(c[1], L2))));
        else
            sum = dual_add(sum, dual_times(c[0], raised(L, c[1])));
    }
    return sum;
}

static struct dual lorentz_drude(const double *c, struct dual L)
{
    struct dual energy = term(ELECTRONVOLT_MICRONS, one, L), eps = one;
    for (int i = 1; i + 2 < MAX_COEFFICIENTS && c[i] != 0; i += 3) {
        struct dual damped = dual_mul(energy, dual_plus(I * c[i + 1], energy));
        eps = dual_sub(eps, term(c[i] * c[0] * c[0], one, dual_plus(-c[i + 2] * c[i + 2], damped)));
    }
    return eps;
}

struct dual formula_permittivity(const struct formula *f, struct dual L)
{
    const double *c = f->c;
    struct dual L2 = dual_mul(L, L), x;
    switch (f->number) {
    case 1:
    case 2:
    case 3:
        return dual_plus((f->number < 3) + c[0], series(f, 1, L));
    case 4:
        x = dual_add(term(c[1], raised(L, c[2]), dual_plus(-pow(c[3], c[4]), L2)),
                     term(c[5], raised(L, c[6]), dual_plus(-pow(c[7], c[8]), L2)));
        return dual_add(dual_plus(c[0], x), series(f, 9, L));
    case 5:
    case 6:
        x = dual_plus((f->number == 6) + c[0], series(f, 1, L));
        return dual_mul(x, x);
    case 7:
        x = dual_plus(-0.028, L2);
        x = dual_add(dual_plus(c[0], dual_add(term(c[1], one, x), term(c[2], one, dual_mul(x, x)))),
                     dual_mul(L2, dual_plus(c[3], dual_mul(L2, dual_plus(c[4], dual_times(c[5], L2))))));
        return dual_mul(x, x);
    case 8:
    case CLAUSIUS_MOSSOTTI:
        x = f->number == 8
                ? dual_plus(c[0], dual_add(term(c[1], L2, dual_plus(-c[2], L2)), dual_times(c[3], L2)))
                : series(f, 1, L);
        return term(1, dual_plus(1, dual_times(2, x)), dual_sub(one, x));
    case 9:
        x = dual_plus(-c[4], L);
        return dual_plus(c[0], dual_add(term(c[1], one, dual_plus(-c[2], L2)),
                                        term(c[3], x, dual_plus(c[5], dual_mul(x, x)))));
    default:
        return lorentz_drude(c, L);
    }
}
