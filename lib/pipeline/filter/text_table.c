#include "pipeline/filter/text_table.h"

#include "base/number.h"
#include "pipeline/filter/media_columns.h"
#include "pipeline/filter/mode_columns.h"

#include <stdio.h>

#define SOLVED_BYTES 14 /* a number this long was not typed */
#define WIDEST 100      /* bytes of a cell */

static bool is_shown(const struct parsed_row *parsed)
{
    return parsed->kind == KIND_ROOT || parsed->kind == KIND_FIELD;
}

/* Whether some root has other text than `usual` in the column. */
static bool any_differs(const struct store *store, struct job *job, int column, struct span usual)
{
    for (size_t i = 0; i < store->count && column >= 0; i++) {
        store_visit(store, i, job);
        for (const struct parsed_row *r = job->parsed; r < job->parsed + job->row_count; r++)
            if (is_shown(r) && !spans_equal(row_cell(r->row, column), usual))
                return true;
    }
    return false;
}

/* Whether a parameter has several values; or in a lone answer from track, the many digits of one that was
 * solved for. */
static bool is_swept(const struct store *store, int column)
{
    struct span first = row_cell(store_first_row(store, 0), column);
    if (header_find(store->header, "curve") >= 0 && first.length >= SOLVED_BYTES &&
        parse_real(first, &(double){0}))
        return true;
    for (size_t i = 1; i < store->count; i++)
        if (!spans_equal(row_cell(store_first_row(store, i), column), first))
            return true;
    return false;
}

/* Whether an alias among the columns gives this parameter, as wavelength gives k. */
static bool is_worked_out(const struct binding *binding, size_t count, const struct operand *operand)
{
    for (const struct operand *o = binding->operands; o < binding->operands + count; o++)
        if (o->role >= WAVELENGTH && !strcmp(o->target, operand->name))
            return true;
    return false;
}

/* Adds the column if some root has other text than `usual` in it. Returns whether it did. */
static bool add_if_filled(struct text_table *table, const struct store *store, struct job *job,
                          enum column_id id, const char *usual)
{
    int column = job->binding.layout.at[id];
    bool filled = any_differs(store, job, column, span_of(usual));
    if (filled)
        table->column[table->count++] = column;
    return filled;
}

/* Adds the columns that modeinfo writes only when it is asked to. */
static void add_requested(struct text_table *table, const struct header *header)
{
    for (size_t c = 0; c < header->count && table->count < MAX_COLUMNS; c++) {
        int id = column_named(header->name[c]);
        if ((id >= COL_BETA2 && id != COL_KERR_N2 && id != COL_BEND_RADIUS) || id == COL_CUTOFF_WAVELENGTH ||
            is_fraction_name(header->name[c]))
            table->column[table->count++] = (int)c;
    }
}

void text_table_choose(struct text_table *table, const struct store *store)
{
    if (store->count == 0)
        return;
    struct job *job = store_job(store);
    store_visit(store, 0, job);
    bool named = any_differs(store, job, job->binding.layout.at[COL_LABEL], span_of(""));
    for (size_t c = 0; c < store->header->count && table->count < MAX_COLUMNS - NAMED_COLUMNS; c++) {
        const struct operand *o = &job->binding.operands[c];
        if (o->role != NO_ROLE && is_swept(store, (int)c) &&
            !is_worked_out(&job->binding, store->header->count, o) &&
            !(named && (o->quantity == ORDER || o->quantity == POLARISATION)))
            table->column[table->count++] = (int)c;
    }
    for (const int *s = job->binding.settings; s < job->binding.settings + job->binding.setting_count; s++)
        if (*s != job->binding.layout.at[COL_OTHER_LABEL] && is_swept(store, *s))
            table->column[table->count++] = *s;
    add_if_filled(table, store, job, COL_CURVE, "");
    if (!add_if_filled(table, store, job, COL_LABEL, "") && header_find(store->header, "pol") < 0)
        add_if_filled(table, store, job, COL_FAMILY, "");
    if (is_of_circles(job->binding.family.text))
        add_if_filled(table, store, job, COL_SYMMETRY, "");
    add_if_filled(table, store, job, COL_OTHER_LABEL, "");
    if (add_if_filled(table, store, job, COL_COUPLING, "")) {
        add_if_filled(table, store, job, COL_COUPLING_DB, "");
    } else if (add_if_filled(table, store, job, COL_NEFF_RE, "")) {
        if (any_differs(store, job, job->binding.layout.at[COL_NEFF_IM], span_of("0")) &&
            !add_if_filled(table, store, job, COL_LOSS, ""))
            add_if_filled(table, store, job, COL_NEFF_IM, "");
    } else if (add_if_filled(table, store, job, COL_RESONANCE_WAVELENGTH, "")) {
        add_if_filled(table, store, job, COL_Q_FACTOR, "");
    } else {
        add_if_filled(table, store, job, COL_RE, "");
        add_if_filled(table, store, job, COL_IM, "");
    }
    if (any_differs(store, job, job->binding.layout.at[COL_ORDER], span_of("")))
        add_if_filled(table, store, job, COL_ORDER, "1");
    add_requested(table, store->header);
    store_job_free(job);
}

/*
 * Formats a cell, and returns its width in characters. Bytes that would move a terminal's cursor become '?'.
 */
static size_t show_cell(char *text, struct span cell, int digits)
{
    double x;
    size_t width = 0;
    if (parse_real(cell, &x))
        snprintf(text, WIDEST, "%.*g", x == rint(x) && fabs(x) < 1e15 ? 15 : digits, x);
    else
        snprintf(text, WIDEST, "%.*s", cell.length ? (int)cell.length : 1, cell.length ? cell.bytes : "-");
    for (unsigned char *c = (unsigned char *)text; *c; c++) {
        if (*c < ' ' || *c == 0x7F || (c > (unsigned char *)text && c[-1] == 0xC2 && *c < 0xA0))
            *c = '?';
        width += (*c & 0xC0) != 0x80;
    }
    return width;
}

/*
 * Writes one line of the table, or the column names if `row` is NULL. If `out` is NULL, only updates the
 * widths.
 */
static void show_row(struct text_table *table, const struct header *header, struct job *job,
                     const struct row *row, struct buffer *out)
{
    for (size_t c = 0; c < table->count; c++) {
        char text[WIDEST];
        const char *name = header->name[table->column[c]];
        char number[NUMBER_BYTES];
        double complex value =
            row ? operand_worked_out(&job->variant, &job->binding, *row, table->column[c]) : NAN;
        struct span cell = is_finite(value) ? (struct span){number, format_complex(number, value)}
                           : row            ? row_cell(*row, table->column[c])
                                            : span_of(name);
        size_t width = show_cell(text, cell, table->digits);
        table->width[c] = width > table->width[c] ? width : table->width[c];
        if (!out)
            continue;
        buffer_add(out, text, strlen(text));
        for (size_t pad = width; pad < table->width[c] + 2 && c + 1 < table->count; pad++)
            buffer_put(out, ' ');
    }
    if (out && table->count)
        buffer_put(out, '\n');
}

static void show_gap(struct job *job, struct row row)
{
    static const enum column_id ids[] = {COL_CASE, COL_RE, COL_IM, COL_RADIUS, COL_DETAIL};
    char text[COUNT(ids)][WIDEST], line[6 * WIDEST];
    for (size_t i = 0; i < COUNT(ids); i++)
        show_cell(text[i], cell_of(job, row, ids[i]), 4);
    snprintf(line, sizeof line, "unresolved in case %s, at re %s, im %s, radius %s: %s\n", text[0], text[1],
             text[2], text[3], text[4]);
    buffer_add(&job->out, line, strlen(line));
}

void text_table_write(struct text_table *table, const struct store *store)
{
    enum { WIDTHS, ROOTS, GAPS };
    struct job *job = store_job(store);
    for (int pass = WIDTHS; pass <= GAPS; pass++) {
        struct buffer *out = pass == WIDTHS ? NULL : &job->out;
        if (pass != GAPS)
            show_row(table, store->header, job, NULL, out);
        for (size_t i = 0; i < store->count; i++) {
            store_visit(store, i, job);
            for (const struct parsed_row *r = job->parsed; r < job->parsed + job->row_count; r++)
                if (pass != GAPS && is_shown(r))
                    show_row(table, store->header, job, &r->row, out);
                else if (pass == GAPS && r->kind == KIND_UNRESOLVED)
                    show_gap(job, r->row);
            store_deliver(job);
        }
    }
    store_job_free(job);
}
