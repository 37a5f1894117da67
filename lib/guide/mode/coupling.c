/*
 * The integrals are in polar coordinates about one guide's axis, in panels that end at every jump of
 * either field. The line through the two axes is a mirror, so each standing mode meets only its like.
 */
#include "guide/mode/coupling.h"

#include <gsl/gsl_integration.h>
#include <stdlib.h>
#include <string.h>

#define NODES 20         /* GSL has this rule tabulated, so allocating it cannot fail */
#define ANGLE_PHASE 30.0 /* radians of phase that the rule integrates to 1e-10 */
#define RAMP_PHASE 5.0   /* the radians that a tilt may add to that */
#define SCALES 2.0       /* the same in units of a table_panel's `scale` */

/*
 * Round a ring, a smooth field's harmonics are below 1e-10 from this many times its turning_rate(), and
 * these.
 */
#define HARMONICS_PER_RATE 4
#define SPARE_HARMONICS 16

/*
 * With p = E_1 × H_2 and q = E_2 × H_1, the integrals of p, of q, of |p| + |q| and of |p − q|² / (|p| + |q|).
 */
struct products {
    double complex sum[2];
    double size, mismatch;
};

struct joint {
    const struct field_table *from, *to;
    size_t count;
    double offset, ramp;
    double node[NODES], weight[NODES];     /* on [0, 1] */
    struct products (*products)[PATTERNS]; /* for each first mode */
};

static void add_products(struct products *total, double weight, double complex p, double complex q)
{
    double size = magnitude(p) + magnitude(q);
    total->sum[0] += weight * p;
    total->sum[1] += weight * q;
    total->size += weight * size;
    total->mismatch += size > DBL_MIN ? weight * norm2(p - q) / size : 0;
}

/*
 * Adds the second mode's field at (r, φ) to the sums round a ring. It is turned into the first guide's polar
 * components, and each is multiplied by the first mode's angular factor.
 */
static void add_point(const struct joint *j, double r, double phi, double weight,
                      double complex ring[PATTERNS][ACROSS])
{
    double complex unit = CMPLX(cos(phi), sin(phi)), seen = r * unit - j->offset;
    double rho = magnitude(seen) + DBL_MIN, c = creal(seen * conj(unit)) / rho,
           s = cimag(seen * conj(unit)) / rho;
    double complex f[ACROSS], own[PATTERNS][ACROSS], other[PATTERNS][ACROSS];
    field_table_at(j->to, rho, f);
    for (int part = 0; part < ACROSS && j->ramp != 0; part++)
        f[part] *= direction(j->ramp * r * creal(unit));
    pattern_at(j->from->m, unit, own);
    pattern_at(j->to->m, seen / rho, other);
    for (int p = 0; p < PATTERNS; p++)
        for (int part = 0; part < ACROSS; part += 2) {
            double complex radial = f[part] * other[p][part], round = f[part + 1] * other[p][part + 1];
            ring[p][part] += weight * own[p][part] * (radial * c - round * s);
            ring[p][part + 1] += weight * own[p][part + 1] * (radial * s + round * c);
        }
}

/* The shortest scale of the second field between two of its radii. */
static double scale_between(const struct field_table *t, double inner, double outer)
{
    double scale = INFINITY;
    for (const struct table_panel *p = field_table_panel(t, inner);
         p && p < t->panel + t->panels && p->from <= outer; p++)
        scale = smaller(p->scale, scale);
    return scale;
}

/*
 * The radians of phase that the second field and the tilt have in a radian of a ring, where the field has
 * this scale.
 */
static double turning_rate(const struct joint *j, double r, double scale)
{
    return 2 + (r > j->offset ? j->to->m : 0) + 5 * smaller(r, j->offset) / scale + 2 * fabs(j->ramp) * r;
}

/*
 * Whether the second field is smooth all round a ring, and has no harmonic there as high as the first's
 * order.
 */
static bool lacks_harmonic(const struct joint *j, double r)
{
    const struct field_table *t = j->to;
    double inner = fabs(r - j->offset), outer = r + j->offset;
    for (const struct table_panel *p = field_table_panel(t, inner);
         p && p < t->panel + t->panels && p->to <= outer; p++)
        if (p->kink)
            return false;
    double rate = turning_rate(j, r, scale_between(t, inner, outer));
    return j->from->m > HARMONICS_PER_RATE * rate + SPARE_HARMONICS;
}

static void integrate_ring(const struct joint *j, double r, double complex ring[PATTERNS][ACROSS])
{
    const struct field_table *t = j->to;
    double d = j->offset, phi = 0, inner = fabs(r - d);
    if (d == 0 && j->ramp == 0) { /* the squares of the patterns average to these */
        field_table_at(t, r, ring[0]);
        for (int c = 0; c < ACROSS; c++) {
            bool even = c == ACROSS_E_R || c == ACROSS_H_PHI;
            ring[1][c] = (even ? t->m != 0 : -1) * 2 * PI * ring[0][c];
            ring[0][c] *= (even ? 1 : -(t->m != 0)) * 2 * PI;
        }
        return;
    }
    for (const struct table_panel *p = field_table_panel(t, inner); p && p < t->panel + t->panels && phi < PI;
         p++) {
        if (!p->jump && p + 1 < t->panel + t->panels && p->to < r + d)
            continue;
        double end =
            p->to >= r + d ? PI : acos(larger(smaller((r * r + d * d - p->to * p->to) / (2 * r * d), 1), -1));
        double rate = j->from->m + turning_rate(j, r, scale_between(t, inner, p->to));
        int parts = (int)smaller(ceil((end - phi) * rate / ANGLE_PHASE), 1e6);
        for (int part = 0; part < parts; part++)
            for (int i = 0; i < NODES; i++)
                add_point(j, r, phi + (end - phi) * (part + j->node[i]) / parts,
                          2 * j->weight[i] * (end - phi) / parts, ring);
        phi = end;
        inner = p->to;
    }
}

/* Where a ring touches a jump of the second field, the integrand has a square root. The cubic smooths it. */
static void add_panel(const struct joint *j, double from, double to)
{
    for (int i = 0; i < NODES; i++) {
        double t = j->node[i], r = from + (to - from) * (j->offset == 0 ? t : t * t * (3 - 2 * t));
        double weight = r * (to - from) * j->weight[i] * (j->offset == 0 ? 1 : 6 * t * (1 - t));
        double complex ring[PATTERNS][ACROSS] = {{0}}, f[ACROSS];
        if (lacks_harmonic(j, r))
            continue;
        integrate_ring(j, r, ring);
        for (size_t n = 0; n < j->count; n++) {
            field_table_at(&j->from[n], r, f);
            for (int p = 0; p < PATTERNS; p++)
                add_products(&j->products[n][p], weight, cross_product(f, ring[p]),
                             cross_product(ring[p], f));
        }
    }
}

/* The end of the panel that starts at r, or r itself if no first field reaches farther. */
static double panel_end(const struct joint *j, double r)
{
    const struct field_table *t = j->to;
    double d = j->offset, next = INFINITY;
    for (const struct field_table *own = j->from; own < j->from + j->count; own++)
        for (const struct table_panel *p = field_table_panel(own, r);
             p && p < own->panel + own->panels && p->from < next; p++)
            next = smaller(smaller(larger(r + SCALES * p->scale, p->from),
                                   p->kink || p + 1 == own->panel + own->panels ? p->to : INFINITY),
                           next);
    if (isinf(next) || r > d + t->panel[t->panels - 1].to)
        return r;
    next = smaller(r + RAMP_PHASE / fabs(j->ramp), next);
    next = r < d ? smaller(d, next) : next; /* a graded profile may have a cusp on its axis */
    for (const struct table_panel *p = d == 0 ? field_table_panel(t, r) : t->panel;
         p && p < t->panel + t->panels && (d != 0 || p->from < next); p++)
        for (int side = -1; side <= 1 && (d == 0 ? p->kink : p->jump || p + 1 == t->panel + t->panels);
             side += 2)
            next = fabs(p->to + side * d) > r ? smaller(fabs(p->to + side * d), next) : next;
    return smaller(r + SCALES * scale_between(t, larger(larger(r - d, d - next), 0), next + d), next);
}

/* A slab's field at x from its substrate, turned back if need be. */
static void flat_at(const struct field_table *t, double x, double complex *f)
{
    field_table_at(t, isnan(t->mirror) ? x : t->mirror - x, f);
    f[ACROSS_E_R] *= isnan(t->mirror) ? 1 : -1;
    f[ACROSS_H_PHI] *= isnan(t->mirror) ? 1 : -1;
}

static void add_flat_panel(const struct joint *j, size_t n, double from, double width)
{
    for (int i = 0; i < NODES; i++) {
        double x = from + width * j->node[i];
        double complex f[2][ACROSS], phase = direction(j->ramp * x);
        flat_at(&j->from[n], x, f[0]);
        flat_at(j->to, x - j->offset, f[1]);
        /* A TM mode is the first pattern, and a TE mode the second. */
        add_products(&j->products[n][0], width * j->weight[i], phase * f[0][ACROSS_E_R] * f[1][ACROSS_H_PHI],
                     phase * f[1][ACROSS_E_R] * f[0][ACROSS_H_PHI]);
        add_products(&j->products[n][1], width * j->weight[i], phase * f[0][ACROSS_E_PHI] * f[1][ACROSS_H_R],
                     phase * f[1][ACROSS_E_PHI] * f[0][ACROSS_H_R]);
    }
}

/* Between slabs the panels are those of both tables together. */
static bool integrate_flat(const struct joint *j, size_t n)
{
    const struct field_table *tables[2] = {&j->from[n], j->to};
    double *edge = malloc((tables[0]->panels + tables[1]->panels + 2) * sizeof *edge), *end = edge;
    if (!edge)
        return false;
    for (int side = 0; side < 2; side++)
        for (size_t i = 0; i <= tables[side]->panels; i++) {
            double x = i ? tables[side]->panel[i - 1].to : tables[side]->panel->from;
            *end++ = (isnan(tables[side]->mirror) ? x : tables[side]->mirror - x) + side * j->offset;
        }
    qsort(edge, (size_t)(end - edge), sizeof *edge, compare_doubles);
    for (const double *from = edge; from + 1 < end; from++) {
        double width = from[1] - *from;
        int parts = 1 + (int)smaller(fabs(j->ramp) * width / RAMP_PHASE, 1e6);
        for (int part = 0; part < parts; part++)
            add_flat_panel(j, n, *from + part * width / parts, width / parts);
    }
    free(edge);
    return true;
}

/*
 * The products of several modes with one other, in `products`, which must be zero. False if memory runs out.
 */
static bool integrate(struct mode_tables several, const struct field_table *one, struct misalignment apart,
                      struct products (*products)[PATTERNS])
{
    double mirror = apart.offset < 0 && !one->flat ? -1 : 1; /* a round guide is its own mirror image */
    struct joint j = {several.table,       one, several.count, mirror * apart.offset, mirror * apart.ramp,
                      .products = products};
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(NODES);
    for (size_t i = 0; i < NODES; i++)
        gsl_integration_glfixed_point(0, 1, i, &j.node[i], &j.weight[i], rule);
    gsl_integration_glfixed_table_free(rule);
    /* No smaller ring meets the one mode's field. */
    double r = larger(j.offset - one->panel[one->panels - 1].to, 0), next;
    bool done = true;
    for (size_t i = 0; i < j.count && one->flat; i++)
        done &= integrate_flat(&j, i);
    while (!one->flat && (j.offset != 0 || j.ramp != 0 || j.from->m == one->m) &&
           (next = panel_end(&j, r)) > r) {
        add_panel(&j, r, next);
        r = next;
    }
    return done;
}

/* The products are the same whichever of the two modes they were integrated about. */
static struct coupling coupling_of(const struct field_table *from, const struct field_table *to,
                                   const struct products total[PATTERNS])
{
    double share[PATTERNS], neglected = 0, binding = larger(from->binding, to->binding);
    double norm = sqrt(magnitude(from->norm)) * sqrt(magnitude(to->norm));
    for (int p = 0; p < PATTERNS; p++) {
        share[p] = magnitude(total[p].sum[0] / norm) * magnitude(total[p].sum[1] / norm);
        double reflectance = total[p].size > 0 ? total[p].mismatch / total[p].size : 0;
        neglected += neglected_in(share[p], reflectance, binding);
    }
    double both = share[0] + share[1];
    return from->m ? (struct coupling){share[0], share[1], {share[0], share[1]}, neglected / 2}
                   : (struct coupling){both, both, {share[0], share[1]}, neglected};
}

/*
 * The integrals are about the axis of the guide with more modes, since those share each integral round a
 * ring.
 */
bool couplings_find(struct mode_tables from, struct mode_tables to, struct misalignment apart,
                    struct coupling *out, size_t stride)
{
    bool about_second = to.count > from.count;
    struct mode_tables several = about_second ? to : from, others = about_second ? from : to;
    struct products(*products)[PATTERNS] = malloc((several.count + 1) * sizeof *products);
    bool done = products != NULL;
    apart.offset *= about_second ? -1 : 1;
    for (size_t other = 0; other < others.count && done; other++) {
        memset(products, 0, several.count * sizeof *products);
        done = integrate(several, &others.table[other], apart, products);
        for (size_t n = 0; n < several.count; n++) {
            size_t i = about_second ? other : n, j = about_second ? n : other;
            out[i + j * stride] = coupling_of(&from.table[i], &to.table[j], products[n]);
        }
    }
    free(products);
    return done;
}
