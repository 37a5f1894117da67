#include "guide/holey/modes/standing.h"

#include "guide/holey/modes/flux.h"
#include "roots/truncated/converge.h"

#include <stdlib.h>

#define PROBES 16 /* along the line through the centre, where the two partners are compared */

/* A leaky mode is still strong at the edge if its flux there, over the whole disc, would be this share of its
 * power. */
#define EDGE_SHARE 1e-2

bool standing_find(struct standing *s, const struct function *whole, const struct holey *h,
                   const struct root *root, int level)
{
    struct shape region = region_round(root, 1);
    standing_free(s);
    s->level = level;
    return solution_find(&s->own, multipole_new(whole, h, class_numbered(h, root->factor), level, &region),
                         root);
}

void standing_free(struct standing *s)
{
    solution_free(&s->own);
    solution_free(&s->partner);
}

static bool has_partner(const struct standing *s)
{
    return is_paired(fiber_of(&s->own), s->own.multipole->series.class);
}

/* The ratio's phase makes the partner most like the mode's mirror image. It is NaN if the partner cannot be
 * found. */
static void find_partner(struct standing *s)
{
    const struct holey *h = fiber_of(&s->own);
    struct symmetry_class class = {-s->own.multipole->series.class.p, 0};
    struct shape region = region_round(&s->own.root, 1);
    double complex likeness = 0;
    bool found = solution_find(
        &s->partner, multipole_new(&s->own.multipole->determinant.function, h, class, s->level, &region),
        &s->own.root);
    s->partner.precision = s->own.precision;
    for (int i = 0; i < PROBES && found; i++) {
        double complex u[FIELD_COMPONENTS], v[FIELD_COMPONENTS],
            point = h->centre + h->radius * (i + 0.5) / PROBES;
        solution_field(&s->own, point, u);
        solution_field(&s->partner, point, v);
        likeness += u[E_R] * conj(v[E_R]) - u[E_PHI] * conj(v[E_PHI]) + u[E_Z] * conj(v[E_Z]);
    }
    s->ratio = found ? direction(carg(likeness)) : NAN;
}

void standing_patterns(struct standing *s, double complex point,
                       double complex field[PATTERNS][FIELD_COMPONENTS])
{
    if (has_partner(s) && !s->partner.multipole)
        find_partner(s);
    solution_field(&s->own, point, field[0]);
    memcpy(field[1], field[0], sizeof field[0]);
    if (!has_partner(s))
        return;
    if (is_finite(s->ratio))
        solution_field(&s->partner, point, field[1]);
    for (int c = 0; c < FIELD_COMPONENTS; c++) {
        double complex own = field[0][c], other = s->ratio * field[1][c];
        field[0][c] = (own + other) / sqrt(2);
        field[1][c] = (own - other) * (-I / sqrt(2));
    }
}

void standing_field(struct standing *s, double complex point, enum pattern pattern, double complex *field)
{
    double complex both[PATTERNS][FIELD_COMPONENTS];
    if (pattern == TURNING) {
        solution_field(&s->own, point, field);
        return;
    }
    standing_patterns(s, point, both);
    memcpy(field, both[pattern == STANDING_Y], sizeof both[0]);
}

struct kept_mode {
    struct plane_field plane;
    struct standing standing;
    struct outline jumps[MAX_CIRCLES + 1];
    struct holey holey;
};

static void kept_at(struct plane_field *plane, double complex point, double complex out[PATTERNS][ACROSS])
{
    struct kept_mode *self = (struct kept_mode *)plane;
    double complex f[PATTERNS][FIELD_COMPONENTS] = {{0}};
    if (magnitude(point - plane->where.disc.centre) <= larger(plane->where.disc.radius, plane->where.beyond))
        standing_patterns(&self->standing, point, f);
    for (int p = 0; p < PATTERNS; p++)
        memcpy(out[p], (double complex[ACROSS]){f[p][E_R], f[p][E_PHI], f[p][H_R], f[p][H_PHI]},
               sizeof out[p]);
}

static void kept_free(struct plane_field *plane)
{
    standing_free(&((struct kept_mode *)plane)->standing);
    free(plane);
}

/* The sum of the two patterns' products is the same in every sector, and each has half of its integral. */
static void own_product(void *context, double complex point, double complex *value)
{
    double complex f[PATTERNS][ACROSS];
    kept_at(context, point, f);
    *value = (cross_product(f[0], f[0]) + cross_product(f[1], f[1])) / 2;
}

static bool is_strong_at_edge(struct plane_field *plane, double complex norm)
{
    const struct outline *disc = &plane->where.disc;
    double mean = 0;
    for (int i = 0; i < PROBES; i++) {
        double complex value;
        own_product(plane, disc->centre + (1 - FLT_EPSILON) * disc->radius * direction(i), &value);
        mean += magnitude(value) / PROBES;
    }
    return plane->where.beyond == 0 && PI * disc->radius * disc->radius * mean > EDGE_SHARE * magnitude(norm);
}

bool standing_tabulate(const struct standing *s, struct field_table *table)
{
    struct kept_mode *self = calloc(1, sizeof *self);
    if (!self)
        return false;
    struct plane_field *plane = &self->plane;
    *plane = (struct plane_field){kept_at, kept_free, .patterns = has_partner(s) ? PATTERNS : 1,
                                  .order = s->own.multipole->series.class.p};
    self->holey = *fiber_of(&s->own);
    bool sound = standing_find(&self->standing, &s->own.multipole->determinant.function, &self->holey,
                               &s->own.root, s->level) &&
                 solution_domain(&self->standing.own, self->jumps, &plane->where);
    struct cubature c = plane->where;
    self->standing.own.precision = CUBATURE_PRECISION;
    c.integrand = own_product;
    c.context = plane;
    c.count = 1;
    if (!sound || !cubature_run(&c, &table->norm) || !is_finite(table->norm) || table->norm == 0) {
        kept_free(plane);
        return false;
    }
    if (c.beyond == 0)
        self->jumps[plane->where.jump_count++] = c.disc;
    table->plane = plane;
    table->binding = smaller(larger(creal(quotient(s->own.root.offset, s->own.root.z)), 0), 1);
    table->cut_short = is_strong_at_edge(plane, table->norm);
    return true;
}
