#include "pipeline/track/crossing.h"

#include "pipeline/track/spot_row.h"
#include "roots/domain/membership.h"

#define MOST_ROUNDS 100 /* of the search for one place; bisection alone would need 53 */

/* Towards the end of a curve, the step is halved at least and at most this often. */
#define LEAST_HALVINGS 4
#define MOST_HALVINGS 40
/* Relative; much nearer to a cutoff, rounding decides whether the mode is there. */
#define NEAREST_END 1e-10

/* Before a curve ends, a column may change this many times more than its last slope says. */
#define STEEPENING 100

#define JUMP \
    0.3 /* of a column's change over the step: if this much is at one point, it is a jump or a pole */
#define MET 1e-6 /* of that change: a miss that is only the column's rounding */

#define ROUNDINGS (16 * DBL_EPSILON)

struct finder {
    struct spot_writer *writer;
    const struct series *series;
    const struct curves *curves;
    int column;
    double value;
    struct stretch_of_curve stretch;
    size_t written;
};

/* A place on a curve, and by how much the column exceeds the value there. */
struct probe {
    struct spot spot;
    bool solved; /* otherwise it has no root, and its cells are interpolated */
    double miss;
};

/*
 * Well before cutoff a guided root may round to its branch point, and n_eff to the background's index. It is
 * still above that, and takes the value only where its curve ends.
 */
static double miss_of(const struct finder *f, double cell, const struct root *root)
{
    const int *at = f->writer->job->binding.layout.at;
    bool of_root = f->column == at[COL_RE] || f->column == at[COL_BETA_RE] || f->column == at[COL_NEFF_RE] ||
                   f->column == at[COL_B];
    bool rounded = root && root->log_offset != 0 && root_in_half_plane(root) &&
                   magnitude(root->offset) <= ROUNDINGS * magnitude(root->z);
    return of_root && rounded && fabs(cell - f->value) <= ROUNDINGS * fabs(f->value) ? DBL_MIN
                                                                                     : cell - f->value;
}

static struct probe probe_of(const struct finder *f, const struct dot *dot)
{
    double cell = creal(cell_number(&f->writer->job->binding, dot->row, f->column));
    return (struct probe){{dot->along, dot->root}, true, miss_of(f, cell, &dot->root)};
}

static bool are_opposite(const struct probe *a, const struct probe *b)
{
    return (a->miss < 0 && b->miss > 0) || (a->miss > 0 && b->miss < 0);
}

/* The dot before or after this one on its curve, or NULL. */
static const struct dot *neighbour(const struct finder *f, const struct dot *dot, int way)
{
    if (dot == (way > 0 ? f->curves->dot + f->curves->count - 1 : f->curves->dot))
        return NULL;
    return dot[way].curve == dot->curve ? dot + way : NULL;
}

static void begin_stretch(struct finder *f, const struct dot *dot)
{
    const struct dot *first = dot, *last = dot;
    for (int turn = 0; turn < 2 * STENCIL_ROWS && last - first + 1 < STENCIL_ROWS; turn++) {
        const struct dot **end = turn % 2 ? &first : &last, *next = neighbour(f, *end, turn % 2 ? -1 : 1);
        *end = next && next->along != (*end)->along ? next : *end;
    }
    f->stretch = (struct stretch_of_curve){.dot = dot, .step = &f->series->step[dot->step]};
    for (struct stencil *s = &f->stretch.rows; first <= last; first++, s->count++) {
        s->along[s->count] = first->along;
        s->row[s->count] = first->row;
    }
    store_visit(f->writer->cases->store, dot->index, f->writer->job);
}

static void measure(struct finder *f, struct probe *p)
{
    const struct root *root = p->solved ? &p->spot.root : NULL;
    p->miss = miss_of(f, spot_value(f->writer, &f->stretch, p->spot.along, root, f->column), root);
}

/* For a root that no region holds, as one polished from a guess: Newton's method, from between its
 * neighbours. */
static bool polish_between(struct finder *f, const struct probe *a, const struct probe *b, struct spot *spot)
{
    const struct binding *binding = &f->writer->job->binding;
    const struct function *function = inner_case_at(f->writer->cases, f->stretch.step, spot->along)->function;
    if (!function || !a->solved || !b->solved)
        return false;
    double complex from = a->spot.root.z, to = b->spot.root.z, part[2];
    for (int i = 0; i < 2; i++)
        part[i] =
            stencil_estimate(&f->stretch.rows, binding, binding->layout.at[COL_RE + i], spot->along).value;
    struct root guess = root_at(function, part[0] + I * part[1]);
    struct search search = {.function = function, .derivative_free = !function->has_slope};
    spot->root = root_polished(&search, guess);
    const struct dot *dot = f->stretch.dot;
    double reach = magnitude(dot[1].root.z - dot->root.z) / 2 + magnitude(to - from) / 2;
    return spot->root.order > 0 &&
           magnitude(spot->root.z - guess.z) <= reach + spot->root.error + dot->root.error;
}

/* A place between two others on the curve. If roots meet on the way from the nearer, the other decides. */
static struct probe probe_between(struct finder *f, const struct probe *a, const struct probe *b,
                                  double along)
{
    const struct probe *nearer = fabs(along - a->spot.along) < fabs(along - b->spot.along) ? a : b,
                       *other = nearer == a ? b : a;
    struct probe p = {.spot.along = along};
    struct spot again = p.spot;
    enum fate fate = nearer->solved ? inner_follow(f->writer->cases, f->stretch.step, &nearer->spot, &p.spot)
                                    : ROOT_UNKNOWN;
    if (fate == ROOT_GUESSED && other->solved &&
        inner_follow(f->writer->cases, f->stretch.step, &other->spot, &again) == ROOT_FOUND)
        p.spot = again;
    p.solved = fate <= ROOT_GUESSED || (neighbour(f, f->stretch.dot, 1) && polish_between(f, a, b, &p.spot));
    measure(f, &p);
    return p;
}

/*
 * The share of the way from a to b at which to look next, with c the point dropped last: by inverse quadratic
 * interpolation where that is safe, and otherwise a half (Chandrupatla, Adv. Eng. Softw. 28, 145, 1997).
 */
static double next_share(const struct probe *a, const struct probe *b, const struct probe *c)
{
    double xa = a->spot.along, xb = b->spot.along, xc = c->spot.along, fa = a->miss, fb = b->miss,
           fc = c->miss;
    double xi = (xa - xb) / (xc - xb), phi = (fa - fb) / (fc - fb);
    if (!(phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi))
        return 0.5;
    return fa / (fb - fa) * fc / (fb - fc) + (xc - xa) / (xb - xa) * fa / (fc - fa) * fb / (fc - fb);
}

/* Narrows a bracket as far as rounding allows, and leaves its better end first. False at an empty cell. */
static bool narrow_bracket(struct finder *f, struct probe *a, struct probe *b)
{
    double share = 0.5, step = fabs(b->spot.along - a->spot.along);
    for (int round = 0; round < MOST_ROUNDS && a->miss != 0; round++) {
        double width = b->spot.along - a->spot.along;
        double least = DBL_EPSILON * larger(fabs(a->spot.along), step / 1024) / fabs(width);
        if (least > 0.5)
            break;
        struct probe next =
            probe_between(f, a, b, a->spot.along + width * smaller(larger(share, least), 1 - least));
        struct probe dropped = are_opposite(&next, a) ? *b : *a;
        if (isnan(next.miss))
            return false;
        *b = are_opposite(&next, a) ? *a : *b;
        *a = next;
        share = next_share(a, b, &dropped);
    }
    struct probe ends[2] = {*a, *b};
    *a = ends[fabs(ends[1].miss) < fabs(ends[0].miss)];
    *b = ends[!(fabs(ends[1].miss) < fabs(ends[0].miss))];
    return true;
}

static void write_probe(struct finder *f, const struct probe *p, bool met)
{
    if (!p->solved && job_has_function(f->writer->job))
        spot_warn(f->writer, "--where: the function cannot be solved between this case and the next, so the "
                             "row is only interpolated");
    spot_write(f->writer, &f->stretch, p->spot.along, p->solved ? &p->spot.root : NULL, f->column,
               met ? f->value : NAN);
    f->written++;
}

static bool is_swept(const struct finder *f)
{
    return f->column == f->series->column && !f->series->imaginary;
}

static void search_bracket(struct finder *f, struct probe a, struct probe b)
{
    double change = fabs(a.miss - b.miss), scale = fabs(f->value) + smaller(fabs(a.miss), fabs(b.miss));
    double met = MET * smaller(scale, change) + ROUNDINGS * scale;
    if (is_swept(f)) {
        a = probe_between(f, &a, &b, f->value);
        write_probe(f, &a, true);
    } else if (!narrow_bracket(f, &a, &b)) {
        spot_warn(f->writer, "--where: a curve passes the value beside this case, but the column is empty "
                             "there, so no row is written");
    } else if (fabs(a.miss) > met && fabs(a.miss - b.miss) > JUMP * change) {
        spot_warn(f->writer,
                  "--where: beside this case the column jumps over the value, so no row is written");
    } else {
        write_probe(f, &a, fabs(a.miss) <= met);
    }
}

/* Follows the curve from a probe to a place. False unless it gets there, with a number in the column. */
static bool reach(struct finder *f, const struct probe *from, double along, struct probe *to)
{
    *to = (struct probe){.spot.along = along, .solved = true};
    if (inner_follow(f->writer->cases, f->stretch.step, &from->spot, &to->spot) > ROOT_GUESSED)
        return false;
    measure(f, to);
    return !isnan(to->miss);
}

/* A curve that stops in the sweep, as at cutoff, was not cut short by a filter or by the sweep's own end. */
static bool really_ends(struct finder *f, const struct probe *last, double beyond)
{
    return inner_follow(f->writer->cases, f->stretch.step, &last->spot, &(struct spot){.along = beyond}) ==
           ROOT_GONE;
}

/* Halves the way from a probe to where its curve ends, until the column passes the value or plainly will not.
 */
static void approach_end(struct finder *f, struct probe before, struct probe last, double beyond)
{
    double met = MET * fabs(last.miss) + ROUNDINGS * fabs(f->value) + DBL_MIN;
    for (int halvings = 0;
         halvings < MOST_HALVINGS && fabs(beyond - last.spot.along) > NEAREST_END * fabs(beyond);
         halvings++) {
        double slope = fabs((last.miss - before.miss) / (last.spot.along - before.spot.along));
        struct probe further;
        if (halvings >= LEAST_HALVINGS &&
            fabs(last.miss) > met + STEEPENING * slope * fabs(beyond - last.spot.along))
            return;
        if (!reach(f, &last, (last.spot.along + beyond) / 2, &further)) {
            beyond = further.spot.along;
        } else if (further.miss == 0 || are_opposite(&last, &further)) {
            search_bracket(f, further, last);
            return;
        } else {
            before = last;
            last = further;
        }
    }
    if (fabs(last.miss) <= met) /* the value is the one at cutoff */
        write_probe(f, &last, true);
}

/* From a dot towards the next case, in which the curve has ended or the column is empty. */
static void search_to_end(struct finder *f, const struct dot *dot, int way)
{
    const struct dot *next = neighbour(f, dot, way), *inner = neighbour(f, dot, -way);
    double beyond = next ? next->along : inner_next_place(f->writer->cases, &f->series->step[dot->step], way);
    if (isnan(beyond) || (is_swept(f) && !((f->value - dot->along) * (beyond - f->value) > 0)))
        return;
    struct probe last = probe_of(f, dot), further;
    begin_stretch(f, dot);
    if (!next && !really_ends(f, &last, beyond))
        return;
    if (!is_swept(f))
        approach_end(f, inner ? probe_of(f, inner) : last, last, beyond);
    else if (reach(f, &last, f->value, &further))
        write_probe(f, &further, true);
}

static void search_beside(struct finder *f, const struct dot *dot)
{
    const struct job *job = f->writer->job;
    const struct dot *before = neighbour(f, dot, -1), *after = neighbour(f, dot, 1);
    struct probe here = probe_of(f, dot), next = after ? probe_of(f, after) : here;
    bool solvable = f->series->column >= 0 && !f->series->of_order && here.miss != 0 &&
                    (f->writer->solved[f->column] || job->binding.operands[f->column].role != NO_ROLE);
    if (isnan(here.miss))
        return;
    if (solvable && (!before || isnan(probe_of(f, before).miss)))
        search_to_end(f, dot, -1);
    if (here.miss == 0) {
        set_number(&f->writer->job->writer, COL_CURVE, (double)dot->curve + 1);
        write_row(&f->writer->job->writer, dot->row);
        f->written++;
    } else if (are_opposite(&here, &next) && next.spot.along != here.spot.along) {
        begin_stretch(f, dot);
        search_bracket(f, here, next);
    } else if (solvable && (!after || isnan(next.miss))) {
        search_to_end(f, dot, 1);
    }
}

size_t crossings_write(const struct store *store, const struct series *series, const struct curves *curves,
                       int column, double value)
{
    if (!curves->count)
        return 0;
    struct finder f = {spot_writer_open(store, series, curves), series, curves, column, .value = value};
    for (const struct dot *dot = curves->dot; dot != curves->dot + curves->count; dot++) {
        search_beside(&f, dot);
        store_deliver(f.writer->job);
    }
    spot_writer_free(f.writer);
    return f.written;
}
