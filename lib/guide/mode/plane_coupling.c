#include "guide/mode/plane_coupling.h"

#include <stdlib.h>

#define TOLERANCE 3e-6 /* for a panel; the integrals then have about seven digits */

/* The integrals: of E_1 × H_2 and of E_2 × H_1 for each pair of patterns, and the two of the reflectance. */
enum { SIZE = 2 * PATTERNS * PATTERNS, MISMATCH, INTEGRALS };

struct joint {
    const struct field_table *table[2];
    double offset;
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

static void products(void *context, double complex point, double complex *values)
{
    const struct joint *j = context;
    double complex f[2][PATTERNS][ACROSS];
    cartesian_at(j->table[0], point, f[0]);
    cartesian_at(j->table[1], point - j->offset, f[1]);
    for (int a = 0; a < patterns_of(j->table[0]); a++)
        for (int b = 0; b < patterns_of(j->table[1]); b++) {
            double complex p = cross_product(f[0][a], f[1][b]), q = cross_product(f[1][b], f[0][a]);
            double size = magnitude(p) + magnitude(q);
            values[a * PATTERNS + b] = p;
            values[(PATTERNS + a) * PATTERNS + b] = q;
            values[SIZE] += size;
            values[MISMATCH] += size > DBL_MIN ? norm2(p - q) / size : 0;
        }
}

/* Lists the circles at which a field jumps or ends, moved by `offset`, if `out` is not NULL. Returns how
 * many. */
static size_t list_jumps(const struct field_table *t, double offset, struct outline *out)
{
    size_t count = 0;
    for (size_t i = 0; i < (t->plane ? t->plane->where.jump_count : t->panels); i++)
        if (t->plane || t->panel[i].jump || i + 1 == t->panels) {
            struct outline own = t->plane ? t->plane->where.jumps[i] : (struct outline){0, t->panel[i].to};
            if (out)
                out[count] = (struct outline){own.centre + offset, own.radius};
            count++;
        }
    return count;
}

static bool integrate(struct joint *j, double complex *integrals)
{
    int own = !j->table[0]->plane;
    size_t first = list_jumps(j->table[0], 0, NULL), count = first + list_jumps(j->table[1], 0, NULL);
    struct outline *jumps = malloc((count + 1) * sizeof *jumps);
    if (!jumps)
        return false;
    list_jumps(j->table[0], 0, jumps);
    list_jumps(j->table[1], j->offset, jumps + first);
    struct cubature c = j->table[own]->plane->where;
    c = (struct cubature){products,
                          j,
                          INTEGRALS,
                          jumps,
                          count,
                          c.rate,
                          {c.disc.centre + own * j->offset, c.disc.radius},
                          1,
                          c.beyond,
                          .tolerance = TOLERANCE};
    for (int i = 0; i < INTEGRALS; i++)
        c.size[i] =
            i < SIZE ? sqrt(magnitude(j->table[0]->norm)) * sqrt(magnitude(j->table[1]->norm)) : INFINITY;
    bool done = cubature_run(&c, integrals);
    free(jumps);
    return done;
}

bool plane_coupling_find(const struct field_table *from, const struct field_table *to, double offset,
                         struct coupling *out)
{
    double complex total[INTEGRALS];
    double share[PATTERNS] = {0}, binding = larger(from->binding, to->binding);
    if (!integrate(&(struct joint){{from, to}, offset}, total))
        return false;
    for (int a = 0; a < patterns_of(from); a++)
        for (int b = 0; b < patterns_of(to); b++)
            share[a] += magnitude(total[a * PATTERNS + b] / from->norm) *
                        magnitude(total[(PATTERNS + a) * PATTERNS + b] / to->norm);
    share[1] = share[patterns_of(from) - 1];
    double reflectance = creal(total[SIZE]) > 0 ? creal(total[MISMATCH]) / creal(total[SIZE]) : 0;
    *out =
        (struct coupling){share[0], share[1], neglected_in((share[0] + share[1]) / 2, reflectance, binding)};
    return true;
}
