#include "track/crossing.h"

#include "text/number.h"

#include <stdlib.h>

#define NODES 6 /* of a curve, round the place, that a polynomial goes through */

struct stencil {
    const struct dot *dot, *nearest;
    int count;
    double along;
};

struct interpolator {
    struct job *job;
    struct variant variant;
    struct buffer text;
    uint32_t start[MAX_COLUMNS + 1];
};

static bool number_at(const struct job *job, const struct dot *dot, int column, double complex *number)
{
    if (job->binding.operands[column].role != NO_ROLE)
        return operand_number(&job->binding, dot->row, column, number);
    return parse_complex(row_cell(dot->row, column), number);
}

/* Lagrange's polynomial through the stencil's cells, less the one `left_out`. NaN if one is no number. */
static double complex interpolated(const struct job *job, const struct stencil *s, int column, int left_out)
{
    double complex sum = 0, base, value;
    if (!number_at(job, s->nearest, column, &base))
        return NAN;
    for (int i = 0; i < s->count; i++) {
        double weight = i != left_out;
        for (int j = 0; j < s->count; j++)
            weight *= j == i || j == left_out
                          ? 1
                          : (s->along - s->dot[j].along) / (s->dot[i].along - s->dot[j].along);
        sum += number_at(job, &s->dot[i], column, &value) ? weight * (value - base) : NAN;
    }
    return base + sum;
}

static double real_at(const struct job *job, const struct dot *dot, int column)
{
    double complex number;
    return number_at(job, dot, column, &number) ? creal(number) : NAN;
}

static bool continues(const struct job *job, const struct curves *curves, const struct dot *dot, int way,
                      int column)
{
    if (dot == (way > 0 ? curves->dot + curves->count - 1 : curves->dot))
        return false;
    return dot[way].curve == dot->curve && dot[way].along != dot->along &&
           !isnan(real_at(job, dot + way, column));
}

/* Between this dot and the next, by bisection. */
static struct stencil locate(const struct job *job, const struct curves *curves, const struct dot *dot,
                             int column, double value)
{
    struct stencil s = {dot, dot, 2, 0};
    for (int turn = 0; turn < 2 * NODES && s.count < NODES; turn++) {
        bool grows =
            continues(job, curves, turn % 2 ? s.dot + s.count - 1 : s.dot, turn % 2 ? 1 : -1, column);
        s.dot -= grows && turn % 2 == 0;
        s.count += grows;
    }
    double ends[2] = {dot->along, dot[1].along};
    bool rising = real_at(job, dot, column) < value;
    for (int i = 0; i < 60; i++) {
        s.along = (ends[0] + ends[1]) / 2;
        ends[(creal(interpolated(job, &s, column, -1)) < value) != rising] = s.along;
    }
    s.nearest = dot + (s.along - dot->along > dot[1].along - s.along);
    return s;
}

/*
 * Counts and names are those of the nearest row. Beside an empty cell a number comes from its two neighbours.
 */
static void add_cell(struct interpolator *p, const struct stencil *s, int column)
{
    static const enum column_id kept[] = {COL_CASE,  COL_ORDER,  COL_RADIAL,
                                          COL_CURVE, COL_CUTOFF, COL_OTHER_CASE};
    const struct job *job = p->job;
    struct span cell = row_cell(s->nearest->row, column);
    bool same = true;
    for (int i = 0; i < s->count; i++)
        same &= spans_equal(row_cell(s->dot[i].row, column), cell);
    for (size_t i = 0; i < COUNT(kept); i++)
        same |= job->binding.layout.at[kept[i]] == column;
    double complex number = same ? NAN : interpolated(job, s, column, -1);
    if (!same && !is_finite(number) && s->along != s->nearest->along)
        number = interpolated(
            job, &(struct stencil){s->nearest - (s->along < s->nearest->along), s->nearest, 2, s->along},
            column, -1);
    char text[NUMBER_BYTES];
    if (is_finite(number))
        cell = (struct span){text, format_complex(text, number)};
    else if (!same && s->along != s->nearest->along && number_at(job, s->nearest, column, &number))
        cell.length = 0;
    buffer_add(&p->text, cell.bytes, cell.length);
}

/* With a problem, parameters that other operands stand for are taken from it, so that the two still agree. */
static struct row build_row(struct interpolator *p, const struct stencil *s, const struct problem *problem)
{
    const struct binding *b = &p->job->binding;
    p->text.length = 0;
    for (int i = 0; i < (int)b->layout.header->count; i++) {
        const struct value *derived = problem && is_derived(b, s->nearest->row, i)
                                          ? values_find(&problem->values, b->operands[i].name)
                                          : NULL;
        char text[NUMBER_BYTES];
        if (derived)
            buffer_add(&p->text, text, format_complex(text, derived->number));
        else
            add_cell(p, s, i);
        buffer_put(&p->text, ',');
        p->start[i + 1] = (uint32_t)p->text.length;
    }
    if (p->text.failed)
        quit(EXIT_SYSTEM, "out of memory");
    return (struct row){p->text.bytes, p->start, s->nearest->row.line};
}

/* The interpolation's error is taken as four times the change that its farthest node makes. */
static double root_error(const struct job *job, const struct stencil *s)
{
    int farthest = s->along - s->dot->along > s->dot[s->count - 1].along - s->along ? 0 : s->count - 1;
    double error = larger(real_at(job, s->nearest, job->binding.layout.at[COL_ERROR]), 0);
    for (enum column_id id = COL_RE; id <= COL_IM && s->count > 1; id++)
        error += 4 * magnitude(interpolated(job, s, job->binding.layout.at[id], -1) -
                               interpolated(job, s, job->binding.layout.at[id], farthest));
    return error;
}

static void write_crossing(struct interpolator *p, const struct stencil *s, int column, double value)
{
    struct job *job = p->job;
    struct writer *w = &job->writer;
    struct row row = build_row(p, s, NULL);
    if (job->binding.opened && variant_between(&p->variant, &job->binding, row, row, 0))
        row = build_row(p, s, &p->variant.problem);
    set_text(w, COL_DETAIL, s->count > 1 ? "interpolated" : "");
    format_error(w->room[COL_ERROR], root_error(job, s));
    set_text(w, COL_ERROR, w->room[COL_ERROR]);
    set_number(w, COL_CURVE, (double)s->nearest->curve + 1);
    int named = column_named(job->binding.layout.header->name[column]);
    if (named >= 0 && job->binding.operands[column].role == NO_ROLE &&
        job->binding.layout.at[named] == column)
        set_number(w, (enum column_id)named, value);
    write_row(w, row);
    store_deliver(job);
}

size_t crossings_write(const struct store *store, const struct curves *curves, int column, double value)
{
    struct interpolator *p = allocate(1, sizeof *p);
    size_t count = 0;
    p->job = store_job(store);
    for (const struct dot *dot = curves->dot; dot != curves->dot + curves->count; dot++) {
        if (dot == curves->dot || dot->curve != dot[-1].curve)
            store_visit(store, dot->index, p->job);
        double here = real_at(p->job, dot, column);
        double next = continues(p->job, curves, dot, 1, column) ? real_at(p->job, dot + 1, column) : NAN;
        if (here != value && !(here < value ? next > value : here > value && next < value))
            continue;
        struct stencil s = here == value ? (struct stencil){dot, dot, 1, dot->along}
                                         : locate(p->job, curves, dot, column, value);
        write_crossing(p, &s, column, value);
        count++;
    }
    store_job_free(p->job);
    variant_free(&p->variant);
    free(p->text.bytes);
    free(p);
    return count;
}
