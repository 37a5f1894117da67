/*
 * In the core that has the most power, the transverse field is split by its total angular momentum m. In a
 * mode HE_m, E_x − iE_y turns as exp(i(m − 1)φ); in EH_m, E_x + iE_y turns as exp(i(m + 1)φ). With m = 0, TM
 * is radial and TE goes round. The strongest part gives the family and the order, and its rings give the
 * radial number.
 */
#include "guide/holey/modes/core_name.h"

#include <stdlib.h>

#define RADII 32
#define ANGLES 64
#define HIGHEST_ORDER 24

#define SPIRAL_POINTS 64
#define GOLDEN_ANGLE 2.399963229728653 /* radians from each of those to the next */

#define MOSTLY 0.5      /* the share of the power that must be in the cores, and there in one LP group */
#define FAINT_RING 0.02 /* of a part's power: a fainter ring is not counted */

/* One part's profile along the radius. For m = 0 the two families are TM and TE, and otherwise HE and EH. */
struct part {
    int m, family;
    double complex profile[RADII];
    double power;
};

bool is_held_by_index(const struct solution *s)
{
    const struct holey *h = fiber_of(s);
    double cladding = creal(holey_density(h, 0)), index2 = creal(s->root.z) / (h->k * h->k);
    bool raised = false;
    for (int c = 0; c < h->interfaces; c++) {
        bool is_core = false;
        for (int i = 0; i < h->cores; i++)
            is_core |= magnitude(h->core[i].centre - h->interface[c].centre) + h->interface[c].radius <=
                       h->core[i].radius;
        cladding = is_core ? cladding : larger(creal(holey_density(h, h->interface[c].medium)), cladding);
        raised |= is_core && creal(holey_density(h, h->interface[c].medium)) > index2;
    }
    return raised && index2 >= cladding * (1 - 4 * DBL_EPSILON);
}

/* The core with the most power, by a rough sum over a spiral of points that share out its area evenly. */
static const struct holey_circle *fullest_core(const struct solution *s)
{
    const struct holey *h = fiber_of(s);
    const struct holey_circle *fullest = h->core;
    double most = 0;
    for (const struct holey_circle *core = h->core; core < h->core + h->cores; core++) {
        double power = 0;
        for (int i = 0; i < SPIRAL_POINTS; i++) {
            double complex f[FIELD_COMPONENTS];
            solution_field(
                s, core->centre + core->radius * sqrt((i + 0.5) / SPIRAL_POINTS) * cexp(I * GOLDEN_ANGLE * i),
                f);
            power += core->radius * core->radius * axial_flux(f);
        }
        fullest = power > most ? core : fullest;
        most = larger(power, most);
    }
    return fullest;
}

static int scalar_order_of(const struct part *p)
{
    return p->m == 0 ? 1 : abs(p->m) + (p->family ? 1 : -1);
}

/* Fills in ring j of every part. They are listed from m = −HIGHEST_ORDER up, with both families for each. */
static void sample_ring(const struct solution *s, const struct holey_circle *core, int j, struct part *parts)
{
    double complex plus[ANGLES], minus[ANGLES], unit[ANGLES];
    for (int a = 0; a < ANGLES; a++) {
        double complex f[FIELD_COMPONENTS];
        unit[a] = direction(2 * PI * a / ANGLES);
        solution_field(s, core->centre + core->radius * (j + 0.5) / RADII * unit[a], f);
        plus[a] = (f[E_R] + I * f[E_PHI]) * conj(unit[a]);
        minus[a] = (f[E_R] - I * f[E_PHI]) * unit[a];
    }
    for (int m = -HIGHEST_ORDER; m <= HIGHEST_ORDER; m++) {
        double complex up = 0, down = 0;
        for (int a = 0; a < ANGLES; a++) {
            up += plus[a] * conj(unit[(m + ANGLES) * a % ANGLES]);
            down += minus[a] * conj(unit[(m + ANGLES) * a % ANGLES]);
        }
        const double complex value[2] = {m > 0   ? down
                                         : m < 0 ? up
                                                 : (up + down) / sqrt(2),
                                         m > 0   ? up
                                         : m < 0 ? down
                                                 : (up - down) / sqrt(2)};
        for (int family = 0; family < 2; family++, parts++) {
            parts->m = m;
            parts->family = family;
            parts->profile[j] = value[family];
            parts->power += (j + 0.5) * norm2(value[family]);
        }
    }
}

static int count_rings(const struct part *p)
{
    double complex peak = 0;
    for (int j = 0; j < RADII; j++)
        peak = norm2(p->profile[j]) > norm2(peak) ? p->profile[j] : peak;
    int rings = 0, last_sign = 0;
    for (int j = 0; j < RADII;) {
        int sign = creal(p->profile[j] * conj(peak)) < 0 ? -1 : 1;
        double power = 0;
        for (; j < RADII && (creal(p->profile[j] * conj(peak)) < 0 ? -1 : 1) == sign; j++)
            power += (j + 0.5) * norm2(p->profile[j]);
        if (power > FAINT_RING * p->power) {
            rings += sign != last_sign;
            last_sign = sign;
        }
    }
    return rings;
}

struct mode_name core_mode_name(const struct solution *s, double core_fraction)
{
    struct part parts[2 * (2 * HIGHEST_ORDER + 1)] = {0}, *end = parts + COUNT(parts), *best = parts;
    if (!(core_fraction > MOSTLY))
        return (struct mode_name){0};
    const struct holey_circle *core = fullest_core(s);
    for (int j = 0; j < RADII; j++)
        sample_ring(s, core, j, parts);
    double total = 0, strongest = 0, group = 0;
    for (struct part *p = parts; p < end; p++) {
        /* A standing mode has its power in m and −m alike. */
        double both = p->power + (p->m ? parts[2 * (HIGHEST_ORDER - p->m) + p->family].power : 0);
        if (both > strongest || (both == strongest && p->power > best->power)) {
            strongest = both;
            best = p;
        }
        total += p->power;
    }
    for (const struct part *p = parts; p < end; p++)
        group += scalar_order_of(p) == scalar_order_of(best) ? p->power : 0;
    if (!(group > MOSTLY * total))
        return (struct mode_name){0};
    enum mode_family family = best->m ? (best->family ? EH : HE) : best->family ? TE : TM;
    return (struct mode_name){family, count_rings(best), count_rings(best), abs(best->m)};
}
