#include "pipeline/filter/batch.h"

#include "base/csv/cell.h"
#include "base/number.h"

#include <ctype.h>
#include <stdlib.h>

#define BATCH_BYTES 32768 /* no new case is started in a batch this large */

void batch_free(struct batch *b)
{
    free(b->text.bytes);
    free(b->start);
    free(b->line);
    free(b->end);
}

/* Whether a stream's column of this name holds numbers or text, for the CSV reader. */
static enum column_sense stream_sense(const void *context, const char *name)
{
    (void)context;
    int id = column_named(name);
    if (id < 0 || id >= COL_X) /* a column named x or r, say, may well be the user's own */
        return builtin_sense(name);
    bool text =
        id == COL_KIND || id == COL_DETAIL || id == COL_FUNCTION || id == COL_LABEL || id == COL_FAMILY;
    return text ? COLUMN_TEXT : COLUMN_NUMBER;
}

bool case_reader_open(struct case_reader *c, int fd, struct complaint *complaint)
{
    c->table.lines.fd = fd;
    c->table.sense = stream_sense;
    c->table.least_expected = 2;
    c->table.needed = "the columns re and im";
    enum reading reading = table_open(&c->table, complaint);
    if (reading == READ_END) {
        quit_if_explained(fd);
        complain(complaint, "the input is empty; did an earlier stage fail?");
    }
    return reading == READ_ONE;
}

static bool has_exactly(const struct header *header, const char *name)
{
    int column = header_find(header, name);
    return column >= 0 && !strcmp(header->name[column], name);
}

/*
 * If a spreadsheet has capitalised `re`, it has done so to the operands too. Puts all known names in lower
 * case.
 */
static void restore_lower_case(struct header *header)
{
    bool mangled = !has_exactly(header, "re");
    for (size_t i = 0; i < header->count; i++) {
        char lower[MAX_NAME] = "";
        for (size_t c = 0; header->name[i][c] && c + 1 < sizeof lower; c++)
            lower[c] = (char)tolower((unsigned char)header->name[i][c]);
        if (mangled && stream_sense(NULL, lower) != COLUMN_OTHER && header_find(header, lower) == (int)i)
            memcpy(header->name[i], lower, strlen(lower));
    }
}

static bool add_column(struct case_reader *c, const char *name, const char *value,
                       struct complaint *complaint)
{
    cell_write(&c->added, span_of(value));
    buffer_put(&c->added, '\0');
    return header_add(c->table.header, span_of(name), complaint);
}

/*
 * Adds columns for the command line's function and operands, so that later stages get them, and the columns
 * that the program writes.
 */
static bool prepare_header(struct case_reader *c, bool has_row, struct complaint *complaint)
{
    struct header *header = c->table.header;
    const struct command *command = c->command;
    if (header_find(header, "re") < 0 || header_find(header, "im") < 0)
        return complain(complaint, "line %ld: the header needs the columns re and im",
                        c->table.lines.number - has_row);
    restore_lower_case(header);
    if (has_row && c->preview)
        c->preview(header, c->table.row);
    c->added.length = 0;
    c->case_column = header_find(header, "case");
    int function_column = header_find(header, "function");
    struct span cell = has_row ? row_cell(c->table.row, function_column) : span_of("");
    char function[MAX_NAME] = DEFAULT_FUNCTION;
    if (cell.length)
        cell_read(function, cell.length < sizeof function ? cell : span_of("z"));

    bool sound =
        function_column >= 0 || !command->function || add_column(c, "function", command->function, complaint);
    for (size_t i = 0; i < command->operands && sound; i++)
        sound = has_exactly(header, command->operand[i]) ||
                add_column(c, command->operand[i], command->value[i], complaint);
    size_t named = header->count;
    sound = sound && header_ensure(header, COL_CASE, COL_DETAIL, complaint) &&
            (!c->add_columns ||
             c->add_columns(header, command->function ? command->function : function, complaint));
    for (; named < header->count; named++)
        buffer_put(&c->added, '\0');
    c->prepared = header;
    return sound && (!c->added.failed || complain_of_memory(complaint));
}

static bool make_room(struct batch *b)
{
    uint32_t *start =
        grow(b->start, &b->start_capacity, (b->row_count + 1) * (b->header->count + 2), sizeof *start);
    b->start = start ? start : b->start;
    long *line = grow(b->line, &b->line_capacity, b->row_count + 1, sizeof *line);
    b->line = line ? line : b->line;
    size_t *end = grow(b->end, &b->end_capacity, b->case_count + 1, sizeof *end);
    b->end = end ? end : b->end;
    return start && line && end;
}

/* Copies the table's row to the batch, with the added cells. */
static bool append(struct case_reader *c, struct batch *b)
{
    const struct table *t = &c->table;
    size_t count = b->header->count, length = t->start[t->columns];
    char *text = make_room(b) ? buffer_room(&b->text, length + c->added.length + NUMBER_BYTES) : NULL;
    if (!text)
        return false;
    uint32_t *start = b->start + b->row_count * (count + 2);
    *start++ = (uint32_t)b->text.length;
    memcpy(start, t->start, (t->columns + 1) * sizeof *start);
    memcpy(text, t->row.text, length);
    const char *added = c->added.bytes;
    bool numbers_cases = c->case_column < 0;
    for (size_t i = t->columns; i < count; i++, added++) {
        if (numbers_cases && !strcmp(b->header->name[i], "case"))
            length += format_real(text + length, (double)c->number);
        while (*added)
            text[length++] = *added++;
        text[length++] = ',';
        start[i + 1] = (uint32_t)length;
    }
    b->text.length += length;
    b->line[b->row_count++] = t->row.line;
    b->cut_short = t->lines.lacks_newline && c->case_column >= 0;
    if (t->doubt && !b->doubt) {
        b->doubt = t->doubt;
        b->doubt_line = t->row.line;
    }
    return true;
}

static bool is_region(struct row row, int kind_column, size_t columns)
{
    return cell_says(row_cell(row, kind_column < (int)columns ? kind_column : -1), "region");
}

/* 2, 2.0 and 2+0i are one value. */
static bool same_value(struct span a, struct span b)
{
    double complex x, y;
    return spans_equal(a, b) || (parse_complex(a, &x) && parse_complex(b, &y) && x == y);
}

static struct span cells_from(struct row row, int first, size_t end)
{
    return (struct span){row.text + row.start[first], row.start[end] - row.start[first]};
}

/*
 * Whether `row` belongs to the case that began with `first`. A case ends where its number, its function or a
 * parameter changes, or at a second region.
 */
static bool continues(const struct case_reader *c, struct row first, struct row row)
{
    const struct binding *b = &c->binding;
    size_t columns = c->table.columns;
    int function = b->layout.at[COL_FUNCTION];
    if (!same_value(row_cell(first, c->case_column), row_cell(row, c->case_column)) ||
        (c->has_region && is_region(row, b->layout.at[COL_KIND], columns)))
        return false;
    for (const int *s = b->settings;
         c->parts_settings && !c->has_region && s < b->settings + b->setting_count; s++)
        if (*s < (int)columns && !same_value(row_cell(first, *s), row_cell(row, *s)))
            return false;
    /* Our programs write the parameters last, so one comparison usually covers them all. */
    if (function >= 0 && function < (int)columns &&
        spans_equal(cells_from(first, function, columns), cells_from(row, function, columns)))
        columns = (size_t)function;
    for (int i = b->first_operand; i < (int)columns; i++) {
        bool matters = i == function || b->operands[i].role != NO_ROLE ||
                       (!b->opened && c->case_column < 0 && column_named(b->layout.header->name[i]) < 0);
        if (matters && !same_value(row_cell(first, i), row_cell(row, i)))
            return false;
    }
    return true;
}

/* Adds the table's row to the case that starts at row `first` of the batch. */
static bool add_row(struct case_reader *c, struct batch *b, size_t first, struct complaint *complaint)
{
    bool opens = b->row_count == first;
    b->header = c->table.header;
    c->number += opens;
    if (b->row_count - first >= MAX_CASE_ROWS ||
        b->text.length + b->row_count * b->header->count * sizeof *b->start > MAX_CASE_BYTES)
        return complain(complaint, "line %ld: the case is past the limit of %d rows or %d MiB",
                        c->table.row.line, MAX_CASE_ROWS, MAX_CASE_BYTES >> 20);
    if (!append(c, b))
        return complain_of_memory(complaint);
    if (opens && !binding_update(&c->binding, b->header, batch_row(b, first), c->command->plugin))
        return complain_of_memory(complaint);
    c->has_region = (c->has_region && !opens) ||
                    is_region(c->table.row, c->binding.layout.at[COL_KIND], c->table.columns);
    return true;
}

/* Even a faulty row can show, by a new case number, that the case before it is whole. */
static bool faulty_row_is_new(const struct case_reader *c, struct row first)
{
    const struct table *t = &c->table;
    double number;
    return c->case_column >= 0 && (size_t)c->case_column + 1 < t->cells && !t->raw && !t->text.failed &&
           parse_real(row_cell(t->row, c->case_column), &number) &&
           !same_value(row_cell(first, c->case_column), row_cell(t->row, c->case_column));
}

enum reading case_reader_next(struct case_reader *c, struct batch *b, size_t most,
                              struct complaint *complaint)
{
    b->row_count = b->case_count = b->text.length = 0;
    b->header = c->prepared;
    b->doubt = NULL;
    for (size_t first = 0;;) {
        enum reading reading = c->waiting ? READ_ONE : table_next(&c->table, complaint);
        bool same_header = c->table.header == c->prepared;
        c->waiting = reading == READ_ONE;
        if (b->row_count > first && (!same_header || reading == READ_END ||
                                     (c->waiting ? !continues(c, batch_row(b, first), c->table.row)
                                                 : faulty_row_is_new(c, batch_row(b, first)))))
            b->end[b->case_count++] = first = b->row_count;
        if (reading == READ_END && c->number == 0) {
            if (!prepare_header(c, false, complaint))
                return READ_FAILED;
            b->header = c->prepared;
        }
        if (reading != READ_ONE)
            return reading;
        if (b->row_count == first && b->case_count &&
            (b->case_count >= most || !same_header || b->text.length > BATCH_BYTES))
            return READ_ONE;
        if ((!same_header && !prepare_header(c, true, complaint)) || !add_row(c, b, first, complaint))
            return READ_FAILED;
        c->waiting = false;
    }
}

void case_reader_free(struct case_reader *c)
{
    table_free(&c->table);
    binding_free(&c->binding);
    free(c->added.bytes);
}
