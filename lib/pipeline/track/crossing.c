#include "pipeline/track/crossing.h"

#include "pipeline/track/crossing_row.h"
#include "roots/domain/membership.h"

#define MOST_ROUNDS 100 /* in the search for one crossing; bisection alone would need 53 */

/* In approaching the end of a curve, the distance left is halved at least and at most this many times. */
#define LEAST_HALVINGS 4
#define MOST_HALVINGS 40
/*
 * The approach stops at this relative distance. Much nearer to a cutoff, rounding decides if the mode exists.
 */
#define NEAREST_END 1e-10

/* Before a curve ends, a column may change this many times more than its last slope says. */
#define STEEPENING 100

/*
 * If a fully narrowed bracket still holds this share of the column's change over the step, the column has a
 * jump or a pole there.
 */
#define JUMP 0.3
/* A miss below this share of the column's change is only rounding, so the value counts as met. */
#define MET 1e-6

#define ROUNDINGS (16 * DBL_EPSILON)

/* The search for the places where `column` equals `value`. */
struct finder {
    struct crossing_writer *writer;
    const struct series *series;
    const struct curves *curves;
    int column;
    double value;
    struct curve_segment segment; /* being searched */
    size_t written;
};

/* A trial point on a curve. */
struct probe {
    struct root_on_sweep at;
    bool solved; /* otherwise it has no root, and its cells are interpolated */
    double miss; /* the column there, less the wanted value */
};

/*
 * The cell less the wanted value. Well before cutoff a guided root may round to its branch point, and n_eff
 * to the background's index. The true n_eff is still above that index, and reaches it only where the curve
 * ends, so such a miss is returned as a tiny positive number and not as zero.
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

static struct probe probe_of(const struct finder *f, const struct curve_point *point)
{
    double cell = creal(cell_number(&f->writer->job->binding, point->row, f->column));
    return (struct probe){{point->along, point->root}, true, miss_of(f, cell, &point->root)};
}

static bool are_opposite(const struct probe *a, const struct probe *b)
{
    return (a->miss < 0 && b->miss > 0) || (a->miss > 0 && b->miss < 0);
}

/* The next point on the same curve if `way` is 1, or the one before if it is −1; NULL if there is none. */
static const struct curve_point *neighbour(const struct finder *f, const struct curve_point *point, int way)
{
    if (point == (way > 0 ? f->curves->point + f->curves->count - 1 : f->curves->point))
        return NULL;
    return point[way].curve == point->curve ? point + way : NULL;
}

/*
 * Starts on the segment beside a point: gathers the nearby rows for interpolation, and visits the point's
 * case.
 */
static void begin_segment(struct finder *f, const struct curve_point *point)
{
    const struct curve_point *first = point, *last = point;
    for (int turn = 0; turn < 2 * STENCIL_ROWS && last - first + 1 < STENCIL_ROWS; turn++) {
        const struct curve_point **end = turn % 2 ? &first : &last,
                                 *next = neighbour(f, *end, turn % 2 ? -1 : 1);
        *end = next && next->along != (*end)->along ? next : *end;
    }
    f->segment = (struct curve_segment){.point = point, .step = &f->series->step[point->step]};
    for (struct stencil *s = &f->segment.rows; first <= last; first++, s->count++) {
        s->along[s->count] = first->along;
        s->row[s->count] = first->row;
    }
    store_visit(f->writer->cases->store, point->case_index, f->writer->job);
}

/* Sets the probe's miss. */
static void measure(struct finder *f, struct probe *p)
{
    const struct root *root = p->solved ? &p->at.root : NULL;
    p->miss = miss_of(f, crossing_row_value(f->writer, &f->segment, p->at.along, root, f->column), root);
}

/*
 * Finds a root that no region holds, such as one polished from a guess, by Newton's method from the
 * interpolated curve. False if it does not converge nearby.
 */
static bool polish_between(struct finder *f, const struct probe *a, const struct probe *b,
                           struct root_on_sweep *at)
{
    const struct binding *binding = &f->writer->job->binding;
    const struct function *function = inner_case_at(f->writer->cases, f->segment.step, at->along)->function;
    if (!function || !a->solved || !b->solved)
        return false;
    double complex from = a->at.root.z, to = b->at.root.z, part[2];
    for (int i = 0; i < 2; i++)
        part[i] =
            stencil_estimate(&f->segment.rows, binding, binding->layout.at[COL_RE + i], at->along).value;
    struct root guess = root_at(function, part[0] + I * part[1]);
    struct search search = {.function = function, .derivative_free = !function->has_slope};
    at->root = root_polished(&search, guess);
    const struct curve_point *point = f->segment.point;
    double reach = magnitude(point[1].root.z - point->root.z) / 2 + magnitude(to - from) / 2;
    return at->root.order > 0 &&
           magnitude(at->root.z - guess.z) <= reach + at->root.error + point->root.error;
}

/*
 * Solves at `along`, between two probes, by following the root from the nearer one. If roots meet on that
 * way, it is followed from the other probe instead.
 */
static struct probe probe_between(struct finder *f, const struct probe *a, const struct probe *b,
                                  double along)
{
    const struct probe *nearer = fabs(along - a->at.along) < fabs(along - b->at.along) ? a : b,
                       *other = nearer == a ? b : a;
    struct probe p = {.at.along = along};
    struct root_on_sweep again = p.at;
    enum fate fate =
        nearer->solved ? inner_follow(f->writer->cases, f->segment.step, &nearer->at, &p.at) : ROOT_UNKNOWN;
    if (fate == ROOT_GUESSED && other->solved &&
        inner_follow(f->writer->cases, f->segment.step, &other->at, &again) == ROOT_FOUND)
        p.at = again;
    p.solved = fate <= ROOT_GUESSED || (neighbour(f, f->segment.point, 1) && polish_between(f, a, b, &p.at));
    measure(f, &p);
    return p;
}

/*
 * The share of the way from a to b at which to look next, with c the point dropped last: by inverse quadratic
 * interpolation where that is safe, and otherwise a half (Chandrupatla, Adv. Eng. Softw. 28, 145, 1997).
 */
static double next_share(const struct probe *a, const struct probe *b, const struct probe *c)
{
    double xa = a->at.along, xb = b->at.along, xc = c->at.along, fa = a->miss, fb = b->miss, fc = c->miss;
    double xi = (xa - xb) / (xc - xb), phi = (fa - fb) / (fc - fb);
    if (!(phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi))
        return 0.5;
    return fa / (fb - fa) * fc / (fb - fc) + (xc - xa) / (xb - xa) * fa / (fc - fa) * fb / (fc - fb);
}

/*
 * Narrows a bracket round a crossing as far as rounding allows, and leaves the end with the smaller miss in
 * `a`. False if it comes to an empty cell.
 */
static bool narrow_bracket(struct finder *f, struct probe *a, struct probe *b)
{
    double share = 0.5, step = fabs(b->at.along - a->at.along);
    for (int round = 0; round < MOST_ROUNDS && a->miss != 0; round++) {
        double width = b->at.along - a->at.along;
        double least = DBL_EPSILON * larger(fabs(a->at.along), step / 1024) / fabs(width);
        if (least > 0.5)
            break;
        struct probe next =
            probe_between(f, a, b, a->at.along + width * smaller(larger(share, least), 1 - least));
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

/* If the value was `met`, the column gets exactly that value. */
static void write_probe(struct finder *f, const struct probe *p, bool met)
{
    if (!p->solved && job_has_function(f->writer->job))
        crossing_warn(f->writer,
                      "--where: the function cannot be solved between this case and the next, so the "
                      "row is only interpolated");
    crossing_row_write(f->writer, &f->segment, p->at.along, p->solved ? &p->at.root : NULL, f->column,
                       met ? f->value : NAN);
    f->written++;
}

/* Whether the column of --where is the swept parameter itself, so that the crossing needs no search. */
static bool is_swept(const struct finder *f)
{
    return f->column == f->series->column && !f->series->imaginary;
}

/* Finds and writes the crossing between two probes whose misses have opposite signs. */
static void search_bracket(struct finder *f, struct probe a, struct probe b)
{
    double change = fabs(a.miss - b.miss), scale = fabs(f->value) + smaller(fabs(a.miss), fabs(b.miss));
    double met = MET * smaller(scale, change) + ROUNDINGS * scale;
    if (is_swept(f)) {
        a = probe_between(f, &a, &b, f->value);
        write_probe(f, &a, true);
    } else if (!narrow_bracket(f, &a, &b)) {
        crossing_warn(f->writer,
                      "--where: a curve passes the value beside this case, but the column is empty "
                      "there, so no row is written");
    } else if (fabs(a.miss) > met && fabs(a.miss - b.miss) > JUMP * change) {
        crossing_warn(f->writer,
                      "--where: beside this case the column jumps over the value, so no row is written");
    } else {
        write_probe(f, &a, fabs(a.miss) <= met);
    }
}

/* Follows the curve from a probe to `along`. False unless it gets there, with a number in the column. */
static bool reach(struct finder *f, const struct probe *from, double along, struct probe *to)
{
    *to = (struct probe){.at.along = along, .solved = true};
    if (inner_follow(f->writer->cases, f->segment.step, &from->at, &to->at) > ROOT_GUESSED)
        return false;
    measure(f, to);
    return !isnan(to->miss);
}

/* Whether the root is gone at `beyond`, as past a cutoff, and was not just filtered out of the stream. */
static bool really_ends(struct finder *f, const struct probe *last, double beyond)
{
    return inner_follow(f->writer->cases, f->segment.step, &last->at,
                        &(struct root_on_sweep){.along = beyond}) == ROOT_GONE;
}

/*
 * Bisects from the `last` probe towards the end of its curve, which lies before `beyond`, until the column
 * passes the value or plainly will not.
 */
static void approach_end(struct finder *f, struct probe before, struct probe last, double beyond)
{
    double met = MET * fabs(last.miss) + ROUNDINGS * fabs(f->value) + DBL_MIN;
    for (int halvings = 0;
         halvings < MOST_HALVINGS && fabs(beyond - last.at.along) > NEAREST_END * fabs(beyond); halvings++) {
        double slope = fabs((last.miss - before.miss) / (last.at.along - before.at.along));
        struct probe further;
        if (halvings >= LEAST_HALVINGS &&
            fabs(last.miss) > met + STEEPENING * slope * fabs(beyond - last.at.along))
            return;
        if (!reach(f, &last, (last.at.along + beyond) / 2, &further)) {
            beyond = further.at.along;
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

/* Searches from a point towards the next case, in which the curve has ended or the column is empty. */
static void search_to_end(struct finder *f, const struct curve_point *point, int way)
{
    const struct curve_point *next = neighbour(f, point, way), *inner = neighbour(f, point, -way);
    double beyond =
        next ? next->along : inner_next_place(f->writer->cases, &f->series->step[point->step], way);
    if (isnan(beyond) || (is_swept(f) && !((f->value - point->along) * (beyond - f->value) > 0)))
        return;
    struct probe last = probe_of(f, point), further;
    begin_segment(f, point);
    if (!next && !really_ends(f, &last, beyond))
        return;
    if (!is_swept(f))
        approach_end(f, inner ? probe_of(f, inner) : last, last, beyond);
    else if (reach(f, &last, f->value, &further))
        write_probe(f, &further, true);
}

/* Writes any crossing at this point, between it and the next, or between it and an end of the curve. */
static void search_beside(struct finder *f, const struct curve_point *point)
{
    const struct job *job = f->writer->job;
    const struct curve_point *before = neighbour(f, point, -1), *after = neighbour(f, point, 1);
    struct probe here = probe_of(f, point), next = after ? probe_of(f, after) : here;
    bool solvable = f->series->column >= 0 && !f->series->of_order && here.miss != 0 &&
                    (f->writer->solved[f->column] || job->binding.operands[f->column].role != NO_ROLE);
    if (isnan(here.miss))
        return;
    if (solvable && (!before || isnan(probe_of(f, before).miss)))
        search_to_end(f, point, -1);
    if (here.miss == 0) {
        set_number(&f->writer->job->writer, COL_CURVE, (double)point->curve + 1);
        write_row(&f->writer->job->writer, point->row);
        f->written++;
    } else if (are_opposite(&here, &next) && next.at.along != here.at.along) {
        begin_segment(f, point);
        search_bracket(f, here, next);
    } else if (solvable && (!after || isnan(next.miss))) {
        search_to_end(f, point, 1);
    }
}

size_t crossings_write(const struct store *store, const struct series *series, const struct curves *curves,
                       int column, double value)
{
    if (!curves->count)
        return 0;
    struct finder f = {crossing_writer_open(store, series, curves), series, curves, column, .value = value};
    for (const struct curve_point *point = curves->point; point != curves->point + curves->count; point++) {
        search_beside(&f, point);
        store_deliver(f.writer->job);
    }
    crossing_writer_free(f.writer);
    return f.written;
}
