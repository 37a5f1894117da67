#include "guide/mode/plane_coupling.h"

#include <stdlib.h>

/* The integrals: of E_1 × H_2 and of E_2 × H_1 for each pair of patterns, and the two of the reflectance. */
enum { SIZE = 2 * PATTERNS * PATTERNS, MISMATCH, INTEGRALS };

struct joint {
    const struct field_table *table[2];
    double complex origin[2];
    double ramp;
    int own; /* the mode that is not round, whose symmetry lets one sector stand for all */
};

static int patterns_of(const struct field_table *t)
{
    return t->plane ? t->plane->patterns : t->m ? PATTERNS : 1;
}

static void cartesian_at(const struct field_table *t, double complex point,
                         double complex f[PATTERNS][ACROSS])
{
    if (t->plane) {
        t->plane->at(t->plane, point, f);
        return;
    }
    double r = magnitude(point);
    double complex unit = r > 0 ? point / r : 1, along[ACROSS];
    field_table_at(t, r, along);
    pattern_at(t->m, unit, f);
    for (int p = 0; p < PATTERNS; p++)
        for (int part = 0; part < ACROSS; part += 2) {
            double complex radial = along[part] * (t->m ? f[p][part] : 1),
                           round = along[part + 1] * (t->m ? f[p][part + 1] : 1);
            f[p][part] = radial * creal(unit) - round * cimag(unit);
            f[p][part + 1] = radial * cimag(unit) + round * creal(unit);
        }
}

static void add_products(const struct joint *j, double complex f[2][PATTERNS][ACROSS], double complex phase,
                         double complex *values)
{
    for (int a = 0; a < patterns_of(j->table[0]); a++)
        for (int b = 0; b < patterns_of(j->table[1]); b++) {
            double complex p = cross_product(f[0][a], f[1][b]), q = cross_product(f[1][b], f[0][a]);
            double size = magnitude(p) + magnitude(q);
            values[a * PATTERNS + b] += phase * p;
            values[(PATTERNS + a) * PATTERNS + b] += phase * q;
            values[SIZE] += size;
            values[MISMATCH] += size > DBL_MIN ? norm2(p - q) / size : 0;
        }
}

/* Turns the pair (a, b) by the angle of a unit vector. */
static void turn_pair(double complex *a, double complex *b, double complex unit)
{
    double complex first = *a * creal(unit) - *b * cimag(unit);
    *b = *a * cimag(unit) + *b * creal(unit);
    *a = first;
}

/* The mean of the products over a point's images in all the sectors. */
static void products(void *context, double complex point, double complex *values)
{
    const struct joint *j = context;
    const struct plane_field *plane = j->table[j->own]->plane;
    int sectors = plane->where.sectors;
    double complex f[2][PATTERNS][ACROSS], centre = plane->where.disc.centre + j->origin[j->own];
    double complex turn = direction(2 * PI / sectors), mixing = power(turn, plane->order);
    cartesian_at(j->table[j->own], point - j->origin[j->own], f[j->own]);
    for (int sector = 0; sector < sectors; sector++) {
        cartesian_at(j->table[!j->own], point - j->origin[!j->own], f[!j->own]);
        add_products(j, f, j->ramp == 0 ? 1 : direction(j->ramp * creal(point)), values);
        point = centre + turn * (point - centre);
        for (int c = 0; c < ACROSS; c++)
            turn_pair(&f[j->own][0][c], &f[j->own][1][c], mixing);
        for (int pair = 0; pair < PATTERNS * ACROSS; pair += 2)
            turn_pair(&f[j->own][pair / ACROSS][pair % ACROSS], &f[j->own][pair / ACROSS][pair % ACROSS + 1],
                      turn);
    }
    for (int i = 0; i < INTEGRALS; i++)
        values[i] /= sectors;
}

/* Lists the circles at which a field jumps or ends, if `out` is not NULL. Returns how many. */
static size_t list_jumps(const struct joint *j, int side, struct outline *out)
{
    const struct field_table *t = j->table[side];
    size_t count = 0;
    for (size_t i = 0; i < (t->plane ? t->plane->where.jump_count : t->panels); i++)
        if (t->plane || t->panel[i].jump || i + 1 == t->panels) {
            struct outline own = t->plane ? t->plane->where.jumps[i] : (struct outline){0, t->panel[i].to};
            if (out)
                out[count] = (struct outline){own.centre + j->origin[side], own.radius};
            count++;
        }
    return count;
}

static bool integrate(struct joint *j, double complex *integrals)
{
    struct cubature c = j->table[j->own]->plane->where;
    size_t first = list_jumps(j, j->own, NULL), other = list_jumps(j, !j->own, NULL);
    c.jump_count = first + (size_t)c.sectors * other;
    struct outline *jumps = malloc((c.jump_count + 1) * sizeof *jumps);
    if (!jumps)
        return false;
    c.disc.centre += j->origin[j->own];
    list_jumps(j, j->own, jumps);
    list_jumps(j, !j->own, jumps + first);
    for (struct outline *image = jumps + first + other; image < jumps + c.jump_count; image++) {
        *image = *(image - other);
        image->centre = c.disc.centre + direction(2 * PI / c.sectors) * (image->centre - c.disc.centre);
    }
    c.integrand = products;
    c.context = j;
    c.count = INTEGRALS;
    c.jumps = jumps;
    for (int i = 0; i < INTEGRALS; i++)
        c.size[i] =
            i < SIZE ? sqrt(magnitude(j->table[0]->norm)) * sqrt(magnitude(j->table[1]->norm)) : INFINITY;
    bool done = cubature_run(&c, integrals);
    free(jumps);
    return done;
}

bool plane_coupling_find(const struct field_table *from, const struct field_table *to,
                         struct misalignment apart, struct coupling *out)
{
    double complex total[INTEGRALS];
    double share[PATTERNS] = {0}, back[PATTERNS] = {0}, binding = larger(from->binding, to->binding);
    if (!integrate(&(struct joint){{from, to}, {0, apart.offset}, apart.ramp, !from->plane}, total))
        return false;
    for (int a = 0; a < patterns_of(from); a++)
        for (int b = 0; b < patterns_of(to); b++) {
            double part = magnitude(total[a * PATTERNS + b] / from->norm) *
                          magnitude(total[(PATTERNS + a) * PATTERNS + b] / to->norm);
            share[a] += part;
            back[b] += part;
        }
    share[1] = share[patterns_of(from) - 1];
    double reflectance = creal(total[SIZE]) > 0 ? creal(total[MISMATCH]) / creal(total[SIZE]) : 0;
    *out = (struct coupling){share[0],
                             share[1],
                             {back[0], back[1]},
                             neglected_in((share[0] + share[1]) / 2, reflectance, binding)};
    return true;
}
