#include "pipeline/track/inner_case.h"

#include "operand/region.h"
#include "pipeline/filter/media_columns.h"

#include <stdlib.h>

/*
 * An operand that varies with the swept one gets a warning if its interpolation has a larger relative error.
 */
#define FOLLOWER_TOLERANCE 1e-8

/* A root of the stream matches one solved here within this relative distance, which allows for six digits. */
#define SAME_ROOT 1e-5

static int by_guide(const void *first, const void *second)
{
    const struct series_step *a = first, *b = second;
    int order = COMPARE(a->guide, b->guide);
    return order ? order : COMPARE(a->along, b->along);
}

struct inner_cases *inner_cases_open(const struct store *store, const struct series *series, struct job *job)
{
    struct inner_cases *c = allocate(1, sizeof *c);
    c->store = store;
    c->series = series;
    c->job = job;
    c->by_guide = allocate(store->count, sizeof *c->by_guide);
    memcpy(c->by_guide, series->step, store->count * sizeof *c->by_guide);
    qsort(c->by_guide, store->count, sizeof *c->by_guide, by_guide);
    for (size_t i = 0; i < store->count; i++)
        if (i == 0 || by_guide(&c->by_guide[i], &c->by_guide[c->places - 1]))
            c->by_guide[c->places++] = c->by_guide[i];
    return c;
}

static void forget(struct inner_case *inner)
{
    if (inner->described)
        describer_free(&inner->describer);
    inner->described = inner->searched = inner->numbered = false;
    inner->frame.count = 0;
}

void inner_cases_free(struct inner_cases *c)
{
    for (struct inner_case *inner = c->kept; inner < c->kept + KEPT_CASES; inner++) {
        forget(inner);
        variant_free(&inner->variant);
        free(inner->frame.tracked);
        free(inner->text.bytes);
    }
    for (int i = 0; i < RATE_SAMPLES; i++)
        variant_free(&c->variant[i]);
    variant_free(&c->retuned);
    free(c->by_guide);
    free(c);
}

/* The step's index in `by_guide`. */
static size_t place_of(const struct inner_cases *c, const struct series_step *step)
{
    const struct series_step *found = bsearch(step, c->by_guide, c->places, sizeof *step, by_guide);
    return found ? (size_t)(found - c->by_guide) : 0;
}

static bool has_next(const struct inner_cases *c, size_t place, int way)
{
    return (way > 0 ? place + 1 < c->places : place > 0) &&
           c->by_guide[way > 0 ? place + 1 : place - 1].guide == c->by_guide[place].guide;
}

/*
 * A case with no roots leaves no rows, so past a guide's last case the other guides show where the sweep
 * went.
 */
double inner_next_place(const struct inner_cases *c, const struct series_step *step, int way)
{
    size_t own = place_of(c, step);
    double next = NAN;
    if (has_next(c, own, way))
        return c->by_guide[way > 0 ? own + 1 : own - 1].along;
    for (size_t i = 0; i < c->places && has_next(c, own, -way); i++)
        if (way * (c->by_guide[i].along - step->along) > 0 && !(way * (c->by_guide[i].along - next) > 0))
            next = c->by_guide[i].along;
    return next;
}

/* The first rows of the guide's cases nearest to `along`, for interpolation. */
static struct stencil cases_round(const struct inner_cases *c, const struct series_step *step, double along)
{
    size_t first = place_of(c, step);
    while (c->by_guide[first].along > along && has_next(c, first, -1))
        first--;
    while (has_next(c, first, 1) && c->by_guide[first + 1].along <= along)
        first++;
    size_t last = first;
    for (int turn = 0; turn < 2 * STENCIL_ROWS && last - first + 1 < STENCIL_ROWS; turn++) {
        last += turn % 2 == 0 && has_next(c, last, 1);
        first -= turn % 2 == 1 && has_next(c, first, -1);
    }
    struct stencil s = {0};
    for (; first <= last; first++, s.count++) {
        s.along[s.count] = c->by_guide[first].along;
        s.row[s.count] = store_first_row(c->store, c->by_guide[first].index);
    }
    return s;
}

/*
 * An operand's value in the inner case. The stream holds only the values of a formula such as a1=0.0656*a2,
 * so those are interpolated.
 */
static double complex operand_at(const struct inner_cases *c, struct inner_case *inner,
                                 const struct stencil *s, int column)
{
    const struct binding *b = &c->job->binding;
    int nearest = stencil_nearest(s, inner->along);
    double complex given = cell_number(b, s->row[nearest], column);
    if (s->along[nearest] == inner->along)
        return given;
    if (column == c->series->column && (c->series->imaginary || cimag(given) == 0))
        return c->series->imaginary ? CMPLX(creal(given), inner->along) : inner->along;
    struct estimate e = stencil_estimate(s, b, column, inner->along);
    if (e.error <= FOLLOWER_TOLERANCE * magnitude(e.value) || is_derived(b, s->row[nearest], column))
        return e.value;
    /* A target, unlike the edge of a region, need not be exact. */
    inner->poor_column = strcmp(b->operands[column].name, "near") ? column : inner->poor_column;
    double complex held = stencil_bounded(s, b, column, inner->along).value;
    return is_finite(held) ? held : e.value;
}

static void build_row(const struct inner_cases *c, struct inner_case *inner, const struct series_step *step)
{
    const struct binding *b = &c->job->binding;
    struct stencil s = cases_round(c, step, inner->along);
    struct row model = store_first_row(c->store, step->index);
    inner->text.length = 0;
    inner->poor_column = -1;
    for (int i = 0; i < (int)b->layout.header->count; i++) {
        const struct operand *o = &b->operands[i];
        bool moves = (i == c->series->column ||
                      (o->role != NO_ROLE && o->quantity != ORDER && !stencil_is_constant(&s, i))) &&
                     is_finite(cell_number(b, model, i));
        double complex number = moves ? operand_at(c, inner, &s, i) : NAN;
        char text[NUMBER_BYTES];
        struct span cell =
            is_finite(number) ? (struct span){text, format_complex(text, number)} : row_cell(model, i);
        buffer_add(&inner->text, cell.bytes, cell.length);
        buffer_put(&inner->text, ',');
        inner->start[i + 1] = (uint32_t)inner->text.length;
    }
    require_memory(!inner->text.failed);
    inner->row = (struct row){inner->text.bytes, inner->start, model.line};
}

struct inner_case *inner_case_at(struct inner_cases *c, const struct series_step *step, double along)
{
    struct inner_case *inner = c->kept;
    for (struct inner_case *kept = c->kept; kept < c->kept + KEPT_CASES; kept++) {
        if (kept->last_used && kept->series == step->series && kept->along == along) {
            kept->last_used = ++c->clock;
            return kept;
        }
        inner = kept->last_used < inner->last_used ? kept : inner;
    }
    forget(inner);
    inner->series = step->series;
    inner->along = along;
    inner->last_used = ++c->clock;
    build_row(c, inner, step);
    inner->function = job_has_function(c->job)
                          ? variant_between(&inner->variant, &c->job->binding, inner->row, inner->row, 0)
                          : NULL;
    return inner;
}

/* Finds the case's roots, unless that has been done. */
static void solve(struct inner_cases *c, struct inner_case *inner)
{
    struct search search = {0};
    struct shape region;
    if (inner->searched || !inner->function)
        return;
    inner->searched = region_search(&inner->variant.problem, &c->job->binding.family, &search, &region,
                                    &inner->variant.complaint);
    inner->numbered = inner->searched && is_half_plane(&region) && !search.gap_count;
    roots_sort(search.roots, search.root_count, is_of_beta(inner->function));
    for (size_t i = 0; i < search.root_count && inner->searched; i++)
        require_memory(frame_add(&inner->frame, inner->function, &search.roots[i], i));
    frame_take_signatures(&inner->frame, inner->function);
    search_free(&search);
}

/* The case's own copy of a root, or NULL. Near the branch point only log(z − branch) tells roots apart. */
static struct tracked_root *find_root(const struct inner_case *inner, const struct root *root)
{
    bool by_log = unfolds(inner->function) && magnitude(root->offset) < 1e-3 * magnitude(root->z);
    struct tracked_root *best = NULL;
    double nearest = INFINITY;
    for (struct tracked_root *m = inner->frame.tracked; m != inner->frame.tracked + inner->frame.count; m++) {
        double apart = magnitude(by_log ? m->root.log_offset - root->log_offset : m->root.z - root->z);
        if (root->factor && m->root.factor != root->factor)
            continue;
        best = apart < nearest ? m : best;
        nearest = smaller(apart, nearest);
    }
    double tolerance = SAME_ROOT * magnitude(root->z) + root->error;
    return best && magnitude(best->root.z - root->z) <= tolerance + best->root.error ? best : NULL;
}

static void clear_curves(struct frame *frame)
{
    for (struct tracked_root *m = frame->tracked; m != frame->tracked + frame->count; m++) {
        m->curve = NO_CURVE;
        m->rate = NAN;
    }
}

enum fate inner_follow(struct inner_cases *c, const struct series_step *step,
                       const struct root_on_sweep *from, struct root_on_sweep *to)
{
    struct inner_case *before = inner_case_at(c, step, from->along),
                      *after = inner_case_at(c, step, to->along);
    solve(c, before);
    struct tracked_root *own = before->searched ? find_root(before, &from->root) : NULL;
    if (own)
        solve(c, after);
    if (!own || !after->searched)
        return ROOT_UNKNOWN;
    clear_curves(&before->frame);
    clear_curves(&after->frame);
    own->curve = 0;
    enum doubt doubt = before == after
                           ? NO_DOUBT
                           : step_follow(&(struct step_of_sweep){c->job, before->row, after->row, c->variant},
                                         &before->frame, &after->frame);
    for (const struct tracked_root *m = after->frame.tracked; m != after->frame.tracked + after->frame.count;
         m++)
        if (m->curve == 0) {
            to->root = m->root;
            return doubt == MAY_BE_SWAPPED ? ROOT_GUESSED : ROOT_FOUND;
        }
    return ROOT_GONE;
}

/* The describer's tuner: the inner case that was used last, at another wavenumber. */
static const struct function *at_wavenumber(void *context, double k)
{
    struct inner_cases *c = context;
    const struct inner_case *inner = c->kept;
    while (inner->last_used != c->clock)
        inner++;
    return variant_at_wavenumber(&c->retuned, &c->job->binding, inner->row, k);
}

long inner_describe(struct inner_cases *c, struct inner_case *inner, const struct root *root,
                    struct quantities *q)
{
    const struct problem *p = &inner->variant.problem;
    const struct tracked_root *tracked = inner->numbered ? find_root(inner, root) : NULL;
    long place = tracked ? (long)tracked->row + 1 : 0;
    q->warnings = 0;
    if (!guide_of(inner->function))
        return place;
    const int *at = c->job->binding.layout.at;
    double kerr[MOST_MEDIA], bend = NAN;
    unsigned asked = c->asked;
    if (asked & ASK_KERR &&
        !kerr_read(row_cell(inner->row, at[COL_KERR_N2]), p, kerr, &inner->variant.complaint))
        asked &= ~(unsigned)ASK_KERR;
    if (!inner->described || asked != inner->asked || creal(root->z) < inner->describer.request.lowest ||
        (place && place <= inner->describer.place)) {
        double lowest = creal(root->z);
        for (size_t i = 0; i < inner->frame.count; i++)
            lowest = smaller(creal(inner->frame.tracked[i].root.z), lowest);
        if (inner->described)
            describer_free(&inner->describer);
        describer_init(&inner->describer, inner->function, &p->made_of, p->micrometres, inner->asked = asked,
                       lowest);
        inner->described = true;
    }
    inner->last_used = ++c->clock;
    inner->describer.request.tuner = (struct tuner){at_wavenumber, c, &c->retuned.problem.made_of};
    inner->describer.request.kerr = kerr;
    /* Named in order from the first, as modeinfo names them, the guided modes need no second search. */
    bool named = true;
    for (int next = inner->describer.place + 1;
         asked & (ASK_RANK | ASK_CUTOFF) && next < place && next == inner->describer.place + 1; next++)
        named &= describe_name(&inner->describer, &inner->frame.tracked[next - 1].root, next, q);
    require_memory(named && describe_name(&inner->describer, root, (int)place, q));
    describe_numbers(&inner->describer, root, q);
    inner->describer.request.kerr = NULL;
    if (asked & ASK_BEND && parse_real(row_cell(inner->row, at[COL_BEND_RADIUS]), &bend))
        describe_bend(bend, q);
    return place;
}
