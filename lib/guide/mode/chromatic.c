#include "guide/mode/chromatic.h"

#include "base/unit.h"
#include "guide/mode/higher_dispersion.h"

#define LIGHT_SPEED 299792458.0 /* m/s */
#define NS_PER_KM (1e12 / LIGHT_SPEED)

/*
 * What modeinfo(1) promises, as shares of the value. Dispersion passes through zero, so it has a floor too.
 */
#define GROUP_TOLERANCE 1e-8
#define DISPERSION_TOLERANCE 1e-5
#define DISPERSION_FLOOR 1e-8 /* of |β|/k² */
#define THIRD_TOLERANCE 1e-5
#define THIRD_FLOOR 1e-7 /* of |β|/k³ */
#define FOURTH_TOLERANCE 1e-4
#define FOURTH_FLOOR 1e-6 /* of |β|/k⁴ */
#define TABLE_GROUP_TOLERANCE 0.01
#define TABLE_DISPERSION_TOLERANCE 0.05
#define TABLE_DISPERSION_FLOOR 0.5 /* ps/(nm·km) */

/* Drops the digits after the first uncertain one. */
static double rounded(double x, double error)
{
    if (!(error > 1e-12 * fabs(x)))
        return x;
    double scale = pow(10, 1 - floor(log10(error)));
    return scale >= 1 ? rint(x * scale) / scale : rint(x * scale) * rint(1 / scale);
}

/* From dⁿβ/dkⁿ with lengths in µm to βₙ = dⁿβ/dωⁿ in psⁿ/km. */
static double per_frequency(int n)
{
    return 1e9 / pow(LIGHT_SPEED_UM_THZ, n);
}

static void set_higher(struct describer *d, const struct root *root, const struct dispersion *own,
                       struct quantities *q)
{
    double k = creal(guide_of(d->function)->k), size = sqrt(magnitude(root->z));
    if (own->table_error[1] > DISPERSION_FLOOR * size / (k * k)) {
        quantities_warn(
            q,
            "beta3, beta4 and the dispersion slope are empty because a material's table cannot give a third "
            "derivative; use a formula");
        return;
    }
    struct higher_dispersion h = higher_dispersion(d->function, root, q->name.family, own, d->request.tuner);
    if (h.error[0] <= THIRD_TOLERANCE * magnitude(h.derivative[0]) + THIRD_FLOOR * size / pow(k, 3)) {
        /* S = dD/dλ = ω⁴β₃/(2πc)² + 2ω³β₂/(2πc)², with c in nm/ps. */
        double omega = k * LIGHT_SPEED_UM_THZ, factor = pow(omega, 3) / pow(2e3 * PI * LIGHT_SPEED_UM_THZ, 2);
        double beta3 = per_frequency(3) * creal(h.derivative[0]), error = per_frequency(3) * h.error[0];
        q->beta3 = rounded(beta3, error);
        q->dispersion_slope = rounded(factor * (omega * beta3 + 2 * q->beta2), factor * omega * error);
    }
    if (h.error[1] <= FOURTH_TOLERANCE * magnitude(h.derivative[1]) + FOURTH_FLOOR * size / pow(k, 4))
        q->beta4 = rounded(per_frequency(4) * creal(h.derivative[1]), per_frequency(4) * h.error[1]);
    if (isnan(q->beta3 + q->beta4))
        quantities_warn(q, "beta3 or beta4 is empty where it cannot be found to its digits: at cutoff, "
                           "beside another mode, at "
                           "the end of a material's range, or if a length is a formula of the wavelength");
}

void set_chromatic(struct describer *d, const struct root *root, struct quantities *q)
{
    const struct guide_materials *made_of = d->request.made_of;
    if (made_of && made_of->by_formula && made_of->rough)
        return; /* the case has its warning */
    struct dispersion s = d->mode->type->dispersion(d->mode, root, d->request.asked & ASK_DISPERSION ? 2 : 1);
    double k = creal(guide_of(d->function)->k), size = magnitude(s.derivative[0]);
    if (!(d->request.asked & ASK_GROUP))
        q->group_index = NAN;
    else if (!(s.error[0] <= GROUP_TOLERANCE * size))
        quantities_warn(q,
                        "group_index is empty where rounding leaves under eight digits: at cutoff, or beside "
                        "another mode");
    else if (!(s.table_error[0] <= TABLE_GROUP_TOLERANCE * size))
        quantities_warn(
            q, "group_index is empty because a material's table has too few rows or digits for its slope");
    else
        q->group_index = rounded(creal(s.derivative[0]), s.table_error[0]);
    q->group_delay = rounded(q->group_index * NS_PER_KM, s.table_error[0] * NS_PER_KM);
    if (!(d->request.asked & ASK_DISPERSION))
        return;

    /* D = d(n_g/c)/dλ with dk/dλ = −k²/2π; a second per metre and micrometre is 1e12 ps/(nm·km). */
    double to_d = k * k / (2 * PI) / LIGHT_SPEED * 1e12, D = -to_d * creal(s.derivative[1]);
    double floor = DISPERSION_FLOOR * sqrt(magnitude(root->z)) / (k * k);
    if (!(s.error[1] <= DISPERSION_TOLERANCE * magnitude(s.derivative[1]) + floor))
        quantities_warn(q, "the dispersion is empty where rounding leaves under five digits: at cutoff, or "
                           "beside another mode");
    else if (!(to_d * s.table_error[1] <=
               larger(TABLE_DISPERSION_TOLERANCE * fabs(D), TABLE_DISPERSION_FLOOR)))
        quantities_warn(q,
                        "the dispersion is empty because a material's table has too few rows or digits for a "
                        "second derivative; use a formula");
    else
        q->dispersion = rounded(D, to_d * s.table_error[1]);
    if (isnan(q->dispersion))
        return;
    q->beta2 = rounded(per_frequency(2) * creal(s.derivative[1]), per_frequency(2) * s.table_error[1]);
    if (d->request.asked & ASK_HIGHER_DISPERSION)
        set_higher(d, root, &s, q);
}
