#include "pipeline/track/crossing_row.h"

#include "pipeline/filter/media_columns.h"
#include "pipeline/filter/mode_columns.h"
#include "pipeline/filter/notes.h"

#include <stdio.h>
#include <stdlib.h>

#define POOR 1e-3      /* an interpolation with a larger error, as a share of its scale, gets a warning */
#define SAME_CELL 1e-3 /* relative: a cell that is this near to what modeinfo would write is modeinfo's */

void crossing_warn(struct crossing_writer *w, const char *text)
{
    if (!job_warn(w->job, text))
        store_quit(w->cases->store, &w->job->complaint);
}

/* Sets the cells that polish and modeinfo write. Those that take more than the ASK_ bits `needs` are empty.
 */
static void set_solved(struct crossing_writer *w, struct inner_case *inner, const struct root *root,
                       unsigned needs)
{
    struct writer *out = &w->job->writer;
    w->cases->asked = needs;
    set_polished_root(out, inner->function, root, inner_describe(w->cases, inner, root, &w->quantities));
    for (const struct mode_column *c = mode_columns; c < mode_columns + MODE_COLUMNS; c++)
        if (out->layout->at[c->id] >= 0 && w->solved[out->layout->at[c->id]])
            set_mode_column(out, c, &w->quantities);
    if (out->layout->at[COL_CORE_FRACTIONS] >= 0 && w->solved[out->layout->at[COL_CORE_FRACTIONS]])
        set_core_fractions(out, &w->quantities, &w->job->cell);
    if (needs & ASK_FRACTIONS)
        set_fractions(w->job, &inner->variant.problem, &w->quantities);
}

/* The text that has been set in a column. */
static struct span cell_set(const struct writer *out, int column)
{
    return column >= 0 && column < out->count && out->cell[column].bytes ? out->cell[column] : span_of("");
}

/*
 * Whether a column such as mfd is modeinfo's and not the user's own, judged by working out its first filled
 * cell again.
 */
static bool is_modeinfos(struct crossing_writer *w, const struct curves *curves, int column)
{
    const struct curve_point *point = curves->point;
    while (point != curves->point + curves->count && !row_cell(point->row, column).length)
        point++;
    if (point == curves->point + curves->count)
        return true;
    struct inner_case *inner = inner_case_at(w->cases, &w->cases->series->step[point->step], point->along);
    if (!inner->function)
        return false;
    set_solved(w, inner, &point->root, w->needs[column]);
    struct span ours = cell_set(&w->job->writer, column), theirs = row_cell(point->row, column);
    w->job->writer.count = 0;
    double x, y;
    return spans_equal(ours, theirs) ||
           (parse_real(ours, &x) && parse_real(theirs, &y) && fabs(x - y) <= SAME_CELL * fabs(x));
}

/* The columns of `fractions` are worked out again only if all of them prove to be modeinfo's. */
static void claim_fractions(struct crossing_writer *w)
{
    const struct binding *b = &w->job->binding;
    bool ours = true;
    for (int pass = 0; pass < 2 && ours; pass++)
        for (int i = 0; i < (int)b->layout.header->count; i++)
            if (is_fraction_name(b->layout.header->name[i])) {
                w->needs[i] = ASK_FRACTIONS;
                w->solved[i] = pass;
                ours = ours && (pass || (b->operands[i].role == NO_ROLE && is_modeinfos(w, w->curves, i)));
            }
}

struct crossing_writer *crossing_writer_open(const struct store *store, const struct series *series,
                                             const struct curves *curves)
{
    struct crossing_writer *w = allocate(1, sizeof *w);
    w->job = store_job(store);
    w->curves = curves;
    store_visit(store, 0, w->job);
    w->cases = inner_cases_open(store, series, w->job);
    const struct binding *b = &w->job->binding;
    const struct relation *relation = b->opened ? b->family.relation : NULL;
    for (enum column_id id = COL_KIND; id <= COL_NEFF_IM; id++)
        if (b->layout.at[id] >= 0 && id != COL_FUNCTION)
            w->solved[b->layout.at[id]] =
                id < CORE_COLUMNS || (relation && relation->unknown == BETA_SQUARED);
    for (const struct mode_column *c = mode_columns; c < mode_columns + MODE_COLUMNS && relation; c++)
        if (b->layout.at[c->id] >= 0 && b->operands[b->layout.at[c->id]].role == NO_ROLE) {
            w->solved[b->layout.at[c->id]] = true;
            w->needs[b->layout.at[c->id]] = c->needs;
        }
    for (const struct mode_column *c = mode_columns; c < mode_columns + MODE_COLUMNS; c++) {
        int column = b->layout.at[c->id];
        if (column >= 0 && w->solved[column] && is_users_own(&b->layout, c->id))
            w->solved[column] = is_modeinfos(w, curves, column);
    }
    if (relation && relation->geometry->of_circles && b->layout.at[COL_CORE_FRACTIONS] >= 0) {
        w->solved[b->layout.at[COL_CORE_FRACTIONS]] = true;
        w->needs[b->layout.at[COL_CORE_FRACTIONS]] = ASK_POWER;
    }
    if (relation)
        claim_fractions(w);
    for (size_t i = 0; i < b->layout.header->count; i++)
        w->all_needs |= w->solved[i] ? w->needs[i] : 0;
    return w;
}

void crossing_writer_free(struct crossing_writer *w)
{
    inner_cases_free(w->cases);
    store_job_free(w->job);
    free(w->text.bytes);
    free(w);
}

/*
 * An operand's value in the inner case. A parameter that an alias gives is worked out again, so that the two
 * agree.
 */
static double complex operand_number_at(struct job *job, const struct inner_case *inner, int column)
{
    const struct binding *b = &job->binding;
    const struct value *derived = inner->function && is_derived(b, inner->row, column)
                                      ? values_find(&inner->variant.problem.values, b->operands[column].name)
                                      : NULL;
    return derived ? derived->number : cell_value(&job->variant, b, inner->row, column);
}

struct curve_segment segment_begin(struct crossing_writer *w, const struct curve_point *point)
{
    const struct curve_point *first = point, *last = point;
    for (int turn = 0; turn < 2 * STENCIL_ROWS && last - first + 1 < STENCIL_ROWS; turn++) {
        const struct curve_point **end = turn % 2 ? &first : &last,
                                 *next = curve_neighbour(w->curves, *end, turn % 2 ? -1 : 1);
        *end = next && next->along != (*end)->along ? next : *end;
    }
    struct curve_segment segment = {.point = point, .step = &w->cases->series->step[point->step]};
    for (struct stencil *s = &segment.rows; first <= last; first++, s->count++) {
        s->along[s->count] = first->along;
        s->row[s->count] = first->row;
    }
    store_visit(w->cases->store, point->case_index, w->job);
    return segment;
}

void point_values(const struct crossing_writer *w, const struct curve_point *point,
                  const struct wanted_columns *wanted, double complex *values)
{
    for (int i = 0; i < wanted->count; i++)
        values[i] = wanted->column[i] == w->job->binding.layout.at[COL_CURVE]
                        ? (double)point->curve + 1
                        : cell_value(&w->job->variant, &w->job->binding, point->row, wanted->column[i]);
}

void crossing_row_values(struct crossing_writer *w, const struct curve_segment *s, double along,
                         const struct root *root, const struct wanted_columns *wanted, double complex *values)
{
    const struct binding *b = &w->job->binding;
    struct inner_case *inner = inner_case_at(w->cases, s->step, along);
    unsigned needs = 0;
    for (int i = 0; i < wanted->count; i++)
        needs |= w->solved[wanted->column[i]] ? w->needs[wanted->column[i]] : 0;
    if (root)
        set_solved(w, inner, root, needs);
    for (int i = 0; i < wanted->count; i++) {
        int column = wanted->column[i];
        if (b->operands[column].role != NO_ROLE || column == w->cases->series->column)
            values[i] = operand_number_at(w->job, inner, column);
        else if (column == b->layout.at[COL_CURVE])
            values[i] = (double)s->point->curve + 1;
        else if (!root || !w->solved[column])
            values[i] = stencil_bounded(&s->rows, b, column, along).value;
        else if (!parse_complex(cell_set(&w->job->writer, column), &values[i]))
            values[i] = NAN;
    }
    w->job->writer.count = 0;
}

void point_write(struct crossing_writer *w, const struct curve_point *point)
{
    const struct binding *b = &w->job->binding;
    w->text.length = 0;
    char *text = buffer_room(&w->text, b->layout.header->count * NUMBER_BYTES);
    require_memory(text);
    for (int i = 0; i < (int)b->layout.header->count && w->as_numbers; i++, text += NUMBER_BYTES) {
        double complex value = operand_worked_out(&w->job->variant, b, point->row, i);
        if (is_finite(value))
            set_cell(&w->job->writer, i, (struct span){text, format_complex(text, value)});
    }
    set_number(&w->job->writer, COL_CURVE, (double)point->curve + 1);
    write_row(&w->job->writer, point->row);
}

/* Whether the column holds a count, or another number that makes no sense to interpolate. */
static bool is_count(const struct layout *layout, int column)
{
    static const enum column_id counts[] = {COL_CASE,   COL_ORDER,      COL_RADIAL, COL_CURVE,
                                            COL_CUTOFF, COL_OTHER_CASE, COL_ERROR};
    for (size_t i = 0; i < COUNT(counts); i++)
        if (layout->at[counts[i]] == column)
            return true;
    return false;
}

static void warn_of_column(struct crossing_writer *w, int column, const char *cause)
{
    char text[NOTE_BYTES];
    snprintf(text, sizeof text, "--where: %.60s %s; take finer steps",
             w->job->binding.layout.header->name[column], cause);
    crossing_warn(w, text);
}

/* Text and counts are copied from the nearest row. A number with no neighbour on one side is left empty. */
static struct span interpolated_cell(struct crossing_writer *w, const struct stencil *rows, double along,
                                     int column, char *text)
{
    const struct binding *b = &w->job->binding;
    struct row nearest = rows->row[stencil_nearest(rows, along)];
    if (is_count(&b->layout, column) || (rows->count > 1 && stencil_is_constant(rows, column)) ||
        !is_finite(cell_number(b, nearest, column)))
        return row_cell(nearest, column);
    struct estimate e = stencil_bounded(rows, b, column, along);
    if (!is_finite(e.value))
        return (struct span){"", 0};
    if (!(e.error <= POOR * e.scale + 64 * DBL_EPSILON * magnitude(e.value)))
        warn_of_column(w, column, "cannot be worked out again, and its interpolation may be poor");
    return (struct span){text, format_complex(text, e.value)};
}

static struct row build_row(struct crossing_writer *w, const struct curve_segment *s,
                            const struct inner_case *inner, bool solved)
{
    const struct binding *b = &w->job->binding;
    w->text.length = 0;
    for (int i = 0; i < (int)b->layout.header->count; i++) {
        char text[NUMBER_BYTES];
        struct span cell = row_cell(inner->row, i);
        bool operand = b->operands[i].role != NO_ROLE || i == w->cases->series->column;
        double complex derived =
            operand && is_derived(b, inner->row, i) && is_finite(cell_number(b, inner->row, i))
                ? operand_number_at(w->job, inner, i)
            : w->as_numbers ? operand_worked_out(&w->job->variant, b, inner->row, i)
                            : NAN;
        if (is_finite(derived))
            cell = (struct span){text, format_complex(text, derived)};
        else if (!operand && !(solved && w->solved[i]))
            cell = interpolated_cell(w, &s->rows, inner->along, i, text);
        buffer_add(&w->text, cell.bytes, cell.length);
        buffer_put(&w->text, ',');
        w->start[i + 1] = (uint32_t)w->text.length;
    }
    require_memory(!w->text.failed);
    return (struct row){w->text.bytes, w->start, s->point->row.line};
}

/*
 * Marks the row as interpolated, and sets its error. The estimate from stencil.c understates the error, so it
 * is multiplied by ten.
 */
static void set_interpolated(struct crossing_writer *w, const struct curve_segment *s, double along)
{
    struct writer *out = &w->job->writer;
    double error = s->point->root.error;
    for (enum column_id id = COL_RE; id <= COL_IM; id++) {
        struct estimate e = stencil_bounded(&s->rows, &w->job->binding, out->layout->at[id], along);
        error += isfinite(e.error) ? 10 * e.error : e.scale;
    }
    format_error(out->room[COL_ERROR], error);
    set_text(out, COL_ERROR, out->room[COL_ERROR]);
    set_text(out, COL_DETAIL, "interpolated");
}

void crossing_row_write(struct crossing_writer *w, const struct curve_segment *s, double along,
                        const struct root *root, int column, double exact)
{
    struct writer *out = &w->job->writer;
    struct inner_case *inner = inner_case_at(w->cases, s->step, along);
    struct row row = build_row(w, s, inner, root);
    if (!root && job_has_function(w->job))
        crossing_warn(w, "--where: the function cannot be solved between this case and the next, so the "
                         "row is only interpolated");
    if (inner->poor_column >= 0)
        warn_of_column(w, inner->poor_column,
                       "follows the swept parameter, and its interpolation may have under eight digits");
    if (root)
        set_solved(w, inner, root, w->all_needs);
    else
        set_interpolated(w, s, along);
    for (int i = 0; root && i < w->quantities.warnings; i++)
        crossing_warn(w, w->quantities.warning[i]);
    set_number(out, COL_CURVE, (double)s->point->curve + 1);
    int named = isnan(exact) ? -1 : column_named(out->layout->header->name[column]);
    if (named >= 0 && w->job->binding.operands[column].role == NO_ROLE && out->layout->at[named] == column)
        set_number(out, (enum column_id)named, exact);
    write_row(out, row);
}
