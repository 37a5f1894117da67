#include "pipeline/track/crossing.h"

#include "pipeline/track/hidden_cutoffs.h"
#include "pipeline/track/partner.h"
#include "roots/domain/membership.h"

#define MOST_ROUNDS 100 /* in the search for one crossing; bisection alone would need 53 */

/* In approaching the end of a curve, the distance left is halved at least and at most this many times. */
#define LEAST_HALVINGS 4
#define MOST_HALVINGS 40
/*
 * The approach stops at this relative distance. Much nearer to a cutoff, rounding decides if the mode exists.
 */
#define NEAREST_END 1e-10
/* The column is extrapolated over this many times the distance that is then left. */
#define LAST_STRETCHES 4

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

#define NUDGE 1e-9 /* a relative change that is plainly more than rounding */

/* The search for the places where the condition holds. */
struct finder {
    struct crossing_writer *writer;
    const struct series *series;
    const struct curves *curves;
    const struct condition *condition;
    struct partner *partner;      /* or NULL */
    struct curve_segment segment; /* being searched */
    size_t written;
};

/* A trial point on a curve. */
struct probe {
    struct root_on_sweep at;
    const struct curve_point *point; /* in a window: the curve's last case at or before it */
    bool solved;                     /* otherwise it has no root, and its cells are interpolated */
    double miss, size;               /* see condition.h */
};

/*
 * Sets a probe's miss from the values of its own columns. Well before cutoff a guided root may round to its
 * branch point, and n_eff to the background's index. The true n_eff is still above that index, and reaches it
 * only where the curve ends. So such a miss is not zero, but a tiny number with the sign that a larger n_eff
 * would give it.
 */
static void set_miss(const struct finder *f, struct probe *p, double complex values[STREAMS][MOST_WANTED])
{
    const struct condition *c = f->condition;
    const struct root *root = &p->at.root;
    const int *at = f->writer->job->binding.layout.at;
    p->miss = p->size = NAN;
    if (f->partner && !partner_move(f->partner, p->at.along))
        return;
    if (f->partner)
        partner_values(f->partner, &c->wanted[OTHER_STREAM], values[OTHER_STREAM]);
    struct miss found = condition_miss(c, values);
    p->miss = found.miss;
    p->size = found.size;
    if (!p->solved || root->log_offset == 0 || !root_in_half_plane(root) ||
        magnitude(root->offset) > ROUNDINGS * magnitude(root->z) || !(fabs(p->miss) <= ROUNDINGS * p->size))
        return;
    for (int i = 0; i < c->wanted[OWN_STREAM].count; i++) {
        int column = c->wanted[OWN_STREAM].column[i];
        if (column == at[COL_RE] || column == at[COL_BETA_RE] || column == at[COL_NEFF_RE] ||
            column == at[COL_B])
            values[OWN_STREAM][i] += NUDGE * larger(magnitude(values[OWN_STREAM][i]), column == at[COL_B]);
    }
    double change = condition_miss(c, values).miss - p->miss;
    p->miss = change == 0 ? p->miss : copysign(DBL_MIN, change);
}

static struct probe probe_of(const struct finder *f, const struct curve_point *point)
{
    struct probe p = {{point->along, point->root}, point, .solved = true};
    double complex values[STREAMS][MOST_WANTED];
    point_values(f->writer, point, &f->condition->wanted[OWN_STREAM], values[OWN_STREAM]);
    set_miss(f, &p, values);
    return p;
}

static bool are_opposite(const struct probe *a, const struct probe *b)
{
    return (a->miss < 0 && b->miss > 0) || (a->miss > 0 && b->miss < 0);
}

/* Sets the probe's miss. */
static void measure(struct finder *f, struct probe *p)
{
    double complex values[STREAMS][MOST_WANTED];
    crossing_row_values(f->writer, &f->segment, p->at.along, p->solved ? &p->at.root : NULL,
                        &f->condition->wanted[OWN_STREAM], values[OWN_STREAM]);
    set_miss(f, p, values);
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
    p.solved = fate <= ROOT_GUESSED ||
               (curve_neighbour(f->curves, f->segment.point, 1) && polish_between(f, a, b, &p.at));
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

/* Ends a row that has been written at this place. */
static void finish_row(struct finder *f, double along)
{
    if (f->partner && partner_move(f->partner, along))
        partner_write(f->partner, &f->writer->job->out);
    f->written++;
}

/* If the condition was `met`, and it is COLUMN=VALUE, the column gets exactly that value. */
static void write_probe(struct finder *f, const struct probe *p, bool met)
{
    if (f->partner && !partner_move(f->partner, p->at.along))
        return;
    crossing_row_write(f->writer, &f->segment, p->at.along, p->solved ? &p->at.root : NULL,
                       f->condition->column, met ? f->condition->value : NAN);
    finish_row(f, p->at.along);
}

/* Whether the condition gives the swept parameter itself a value, so that the crossing needs no search. */
static bool is_swept(const struct finder *f)
{
    return f->condition->column == f->series->column && !f->series->imaginary;
}

/* Finds and writes the crossing between two probes whose misses have opposite signs. */
static void search_bracket(struct finder *f, struct probe a, struct probe b)
{
    double change = fabs(a.miss - b.miss),
           scale = smaller(a.size, b.size) + smaller(fabs(a.miss), fabs(b.miss));
    double met = MET * smaller(scale, change) + ROUNDINGS * scale;
    if (is_swept(f)) {
        a = probe_between(f, &a, &b, f->condition->value);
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
    double met = MET * fabs(last.miss) + ROUNDINGS * last.size + DBL_MIN;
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
    /* The value is the one at cutoff if the column has it, or would reach it in what is left of the way. */
    double fall = (fabs(before.miss) - fabs(last.miss)) / fabs(last.at.along - before.at.along);
    if (fabs(last.miss) <= met || fabs(last.miss) <= LAST_STRETCHES * fall * fabs(beyond - last.at.along))
        write_probe(f, &last, true);
}

/*
 * Three places in a row at which a curve is looked at. One that lies past an end of the curve has no `point`.
 */
struct window {
    struct probe before, here, next;
};

/* Searches from a place towards the next or the last, at which the curve has ended or a column is empty. */
static void search_to_end(struct finder *f, const struct window *w, int way)
{
    const struct probe *outer = way > 0 ? &w->next : &w->before, *inner = way > 0 ? &w->before : &w->next;
    double beyond = outer->point
                        ? outer->at.along
                        : inner_next_place(f->writer->cases, &f->series->step[w->here.point->step], way);
    struct probe further;
    if (isnan(beyond) ||
        (is_swept(f) && !((f->condition->value - w->here.at.along) * (beyond - f->condition->value) > 0)))
        return;
    f->segment = segment_begin(f->writer, w->here.point);
    if (!outer->point && !really_ends(f, &w->here, beyond))
        return;
    if (!is_swept(f))
        approach_end(f, inner->point ? *inner : w->here, w->here, beyond);
    else if (reach(f, &w->here, f->condition->value, &further))
        write_probe(f, &further, true);
}

/* Whether the condition can be worked out past the ends of a curve, where nothing can be interpolated. */
static bool is_solvable(const struct finder *f)
{
    const struct wanted_columns *wanted = &f->condition->wanted[OWN_STREAM];
    bool solvable = f->series->column >= 0 && !f->series->of_order;
    for (const int *column = wanted->column; column < wanted->column + wanted->count; column++)
        solvable &= f->writer->solved[*column] || f->writer->job->binding.operands[*column].role != NO_ROLE;
    return solvable;
}

/* Writes any crossing at a place, between it and the next, or between it and an end of the curve. */
static void search_beside(struct finder *f, const struct window *w)
{
    const struct probe *here = &w->here;
    bool solvable = here->miss != 0 && is_solvable(f);
    if (solvable && isnan(w->before.miss))
        search_to_end(f, w, -1);
    if (here->miss == 0 && here->at.along == here->point->along) {
        point_write(f->writer, here->point);
        finish_row(f, here->at.along);
    } else if (here->miss == 0 || (are_opposite(here, &w->next) && w->next.at.along != here->at.along)) {
        f->segment = segment_begin(f->writer, here->point);
        search_bracket(f, *here, here->miss == 0 ? *here : w->next);
    } else if (solvable && isnan(w->next.miss)) {
        search_to_end(f, w, 1);
    }
}

/* The next case of the curve, or of its partner if that comes first. */
static struct probe next_place(struct finder *f, const struct probe *here)
{
    const struct curve_point *after = curve_neighbour(f->curves, here->point, 1);
    if (!after)
        return (struct probe){.miss = NAN};
    double between = f->partner ? partner_case_between(f->partner, here->at.along, after->along) : NAN;
    if (isnan(between))
        return probe_of(f, after);
    f->segment = segment_begin(f->writer, here->point);
    struct probe next =
        probe_between(f, here, &(struct probe){{after->along, after->root}, after, .solved = true}, between);
    next.point = here->point;
    return next;
}

static void search_curve(struct finder *f, const struct curve_point *first)
{
    for (struct window w = {{.miss = NAN}, .here = probe_of(f, first)}; w.here.point;
         w.before = w.here, w.here = w.next) {
        w.next = next_place(f, &w.here);
        if (!isnan(w.here.miss))
            search_beside(f, &w);
        if (f->writer->job->out.length || f->writer->job->notes.length)
            store_deliver(f->writer->job);
    }
}

static const struct curve_point *last_of_curve(const struct curves *curves, const struct curve_point *point)
{
    while (curve_neighbour(curves, point, 1))
        point++;
    return point;
}

static bool asks_for_cutoff(const struct finder *f)
{
    const struct condition *c = f->condition;
    return c->column >= 0 && c->column == f->writer->job->binding.layout.at[COL_B] && c->value == 0 &&
           !f->partner && is_solvable(f);
}

size_t crossings_write(const struct swept_stream *own, const struct swept_stream *other,
                       const struct condition *condition)
{
    if (!own->curves.count || (other && !other->curves.count))
        return 0;
    struct partner partner = {
        .writer = other ? crossing_writer_open(&other->store, &other->series, &other->curves) : NULL};
    struct finder f = {crossing_writer_open(&own->store, &own->series, &own->curves), &own->series,
                       &own->curves, condition, .partner = other ? &partner : NULL};
    if (other)
        partner.writer->as_numbers = true;
    for (const struct curve_point *first = own->curves.point; first != own->curves.point + own->curves.count;
         first = last_of_curve(&own->curves, first) + 1) {
        if (!other) {
            search_curve(&f, first);
            continue;
        }
        for (partner.first = other->curves.point; partner.first != other->curves.point + other->curves.count;
             partner.first = partner.last + 1) {
            partner.last = last_of_curve(&other->curves, partner.first);
            search_curve(&f, first);
        }
    }
    if (asks_for_cutoff(&f))
        hint_at_hidden_cutoffs(f.writer);
    crossing_writer_free(f.writer);
    if (other)
        crossing_writer_free(partner.writer);
    return f.written;
}
