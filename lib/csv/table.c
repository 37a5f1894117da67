#include "csv/table.h"

#include "csv/cell.h"
#include "csv/quoting.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#define MOST_TITLE_LINES 20

/* What is done with a field. Spreadsheets leave unnamed empty columns, and pandas an unnamed index. */
enum use {
    KEEP_OTHER = COLUMN_OTHER,
    KEEP_TEXT = COLUMN_TEXT,
    KEEP_NUMBER = COLUMN_NUMBER,
    DROP,
    MUST_BE_EMPTY
};

static void note_fault(struct table *t, const char *fault)
{
    t->fault_field = t->fault ? t->fault_field : t->fields;
    t->fault = t->fault ? t->fault : fault;
}

/* libcsv calls this for each field. A raw row, which may be a header, has NULs in place of commas. */
static void on_field(void *bytes, size_t length, void *table)
{
    struct table *t = table;
    struct span text = {bytes ? bytes : "", length};
    enum use use = t->raw ? KEEP_OTHER : t->fields < t->width ? t->use[t->fields] : MUST_BE_EMPTY;
    t->fields++;
    t->blank &= length == 0 || use == DROP;
    if (length > MAX_FIELD)
        note_fault(t, "the field is longer than the limit of 65536 bytes");
    else if (t->cells == MAX_COLUMNS)
        note_fault(t, "more columns than the limit of 2000");
    else if (use == MUST_BE_EMPTY && length > 0)
        note_fault(
            t, t->fields > t->width
                   ? "the row has more fields than the header (a decimal comma, or text that needs quotes?)"
                   : "a value in a column that has no name");
    if (t->fault || use >= DROP)
        return;
    if (t->raw)
        buffer_add(&t->text, text.bytes, length);
    else if (length > 0 && cell_take(&t->text, text, use == KEEP_NUMBER, t->delimiter) == CELL_AMBIGUOUS)
        note_fault(
            t,
            "the comma may be a decimal point or mark thousands; use a point, or semicolons between fields");
    buffer_put(&t->text, t->raw ? '\0' : ',');
    t->start[++t->cells] = (uint32_t)t->text.length;
}

static void on_row_end(int terminator, void *table)
{
    (void)terminator;
    ((struct table *)table)->row_ended = true;
}

static int is_space(unsigned char c)
{
    return c == ' ';
}

static void begin_row(struct table *t, char delimiter, bool raw)
{
    t->text.length = t->cells = t->fields = 0;
    t->raw = raw;
    t->row_ended = false;
    t->blank = true;
    t->fault = NULL;
    csv_set_delim(&t->parser, (unsigned char)delimiter);
    csv_set_space_func(&t->parser, delimiter == '\t' ? is_space : NULL);
}

static void feed(struct table *t, struct span line)
{
    if (csv_parse(&t->parser, line.bytes, line.length, on_field, on_row_end, t) != line.length ||
        csv_parse(&t->parser, "\n", 1, on_field, on_row_end, t) != 1)
        t->text.failed = true;
}

/* Splits one line with no thought for the header. */
static void split(struct table *t, struct span line, char delimiter)
{
    begin_row(t, delimiter, true);
    feed(t, line);
    csv_fini(&t->parser, NULL, NULL, NULL);
    if (t->text.failed)
        t->cells = 0;
}

static struct span trimmed(const char *name)
{
    while (isspace((unsigned char)*name) || !strncmp(name, "\xC2\xA0", 2))
        name += *name == '\xC2' ? 2 : 1;
    size_t n = strlen(name);
    while (n > 0 && (isspace((unsigned char)name[n - 1]) || (n > 1 && !memcmp(name + n - 2, "\xC2\xA0", 2))))
        n -= name[n - 1] == '\xA0' ? 2 : 1;
    return (struct span){name, n};
}

static struct span raw_name(const struct table *t, size_t i)
{
    return trimmed(t->text.bytes + t->start[i]);
}

static enum column_sense sense_of(const struct table *t, struct span name)
{
    char lower[64] = "";
    for (size_t i = 0; i < name.length && name.length < sizeof lower; i++)
        lower[i] = (char)tolower((unsigned char)name.bytes[i]);
    return t->sense(t->context, lower);
}

/* The most expected names that any delimiter finds in the line, which is left split by that one. */
static int count_expected(struct table *t, struct span line, char *delimiter)
{
    int best = -1;
    for (const char *d = ",;\t"; *d; d++) {
        int expected = 0;
        split(t, line, *d);
        for (size_t i = 0; i < t->cells; i++)
            expected += sense_of(t, raw_name(t, i)) != COLUMN_OTHER;
        if (expected > best) {
            best = expected;
            *delimiter = *d;
        }
    }
    split(t, line, *delimiter);
    return best;
}

static bool add_name(struct table *t, struct header *header, size_t field, struct complaint *complaint)
{
    struct span name = raw_name(t, field);
    if (name.length == 0 || !strncmp(name.bytes, "Unnamed: ", 9)) {
        t->use[field] = field == 0 || name.length ? DROP : MUST_BE_EMPTY;
        return true;
    }
    t->use[field] = (unsigned char)sense_of(t, name);
    if (spans_equal(name, span_of("function"))) {
        t->steady.field = field;
        t->steady.cell = header->count;
    }
    for (size_t i = 0; i < header->count; i++)
        if (spans_equal(name, span_of(header->name[i])))
            return complain(complaint, "line %ld: there are two columns named '%.80s'", t->lines.number,
                            header->name[i]);
    return header_add(header, name, complaint);
}

/* Takes the line just split as the header. One like the last is the same header. */
static bool adopt_header(struct table *t, char delimiter, struct complaint *complaint)
{
    if (t->fault)
        return complain(complaint, "line %ld, column %zu: %s", t->lines.number, t->fault_field, t->fault);
    struct header *header = calloc(1, sizeof *header);
    if (!header)
        return complain_of_memory(complaint);
    t->delimiter = delimiter;
    t->width = t->cells;
    t->steady.field = t->steady.raw.length = 0;
    bool sound = true;
    for (size_t i = 0; i < t->width && sound; i++)
        sound = add_name(t, header, i, complaint);
    t->all_named = header->count == t->width;
    bool same = t->header && t->columns == header->count;
    for (size_t i = 0; i < header->count && same; i++)
        same = !strcasecmp(header->name[i], t->header->name[i]);
    if (same || !sound) {
        header_free(header);
        return sound;
    }
    header->earlier = t->header;
    t->header = header;
    t->columns = header->from_file = header->count;
    return true;
}

/* A spreadsheet's error in the first cell starts with # too, but that row must not vanish. */
static bool is_comment(struct span line)
{
    static const char *const errors[] = {"#N/A",  "#DIV/0!", "#VALUE!", "#REF!", "#NAME?",
                                         "#NUM!", "#NULL!",  "#SPILL!", NULL};
    size_t i = 0;
    while (i < line.length && (line.bytes[i] == ' ' || line.bytes[i] == '\t'))
        i++;
    if (i == line.length || line.bytes[i] != '#')
        return false;
    for (const char *const *error = errors; *error; error++)
        if (line.length - i >= strlen(*error) && !memcmp(line.bytes + i, *error, strlen(*error)))
            return false;
    return true;
}

enum reading table_open(struct table *t, struct complaint *complaint)
{
    csv_init(&t->parser, 0);
    csv_set_blk_size(&t->parser, 4096);
    long first = 0;
    for (int titles = 0; titles < MOST_TITLE_LINES;) {
        struct span line;
        char delimiter = ',';
        enum reading reading = lines_next(&t->lines, &line, complaint);
        if (reading == READ_END && first)
            break;
        if (reading != READ_ONE)
            return reading;
        if (is_comment(line))
            continue;
        if (count_expected(t, line, &delimiter) >= t->least_expected)
            return adopt_header(t, delimiter, complaint) ? READ_ONE : READ_FAILED;
        if (t->fault) {
            complain(complaint, "line %ld, column %zu: %s", t->lines.number, t->fault_field, t->fault);
            return READ_FAILED;
        }
        titles += !t->blank;
        first = first || t->blank ? first : t->lines.number;
    }
    complain(complaint, "line %ld: no header here or just below names %s", first, t->needed);
    return READ_FAILED;
}

/* Whether the line is the header of a stream joined on with cat. Rows of numbers are ruled out at a glance.
 */
static bool is_header(struct table *t, struct span line, char *delimiter)
{
    if (isdigit((unsigned char)line.bytes[0]) || line.bytes[0] == '-')
        return false;
    int expected = count_expected(t, line, delimiter);
    for (size_t i = 0; i < t->cells; i++)
        if (strspn(raw_name(t, i).bytes, "-.0123456789") == raw_name(t, i).length && raw_name(t, i).length)
            return false;
    return expected >= t->least_expected;
}

/*
 * Takes fields that cell_take would copy as they are, with no call for each: nearly all that our programs
 * write. They are the row's first `fields`. False, with the row spoilt, if any is not of that kind.
 */
static bool take_plain_fields(struct table *t, struct span line, size_t fields)
{
    char *text = t->all_named && t->delimiter == ',' && line.length < MAX_FIELD
                     ? buffer_room(&t->text, line.length + 1)
                     : NULL;
    if (!text || !split_plain(line, fields, t->start))
        return false;
    memcpy(text, line.bytes, line.length);
    text[line.length] = ',';
    for (size_t i = 0; i < fields; i++) {
        struct span cell = {text + t->start[i], t->start[i + 1] - t->start[i] - 1};
        if ((*cell.bytes == '-' || *cell.bytes == '+') && !cell_is_plain(cell, t->use[i] == KEEP_NUMBER))
            return false;
    }
    t->text.length = line.length + 1;
    t->cells = t->fields = fields;
    t->blank = line.length < fields;
    t->row_ended = true;
    return true;
}

/* Parses only the start of a line that ends as the last one did. False if it does not, or if anything is odd.
 */
static bool parse_steady_row(struct table *t, struct span line)
{
    const struct steady *s = &t->steady;
    struct span head = {line.bytes, line.length - s->raw.length};
    if (!s->raw.length || line.length <= s->raw.length ||
        memcmp(line.bytes + head.length, s->raw.bytes, s->raw.length) != 0 ||
        memchr(head.bytes, '"', head.length))
        return false;
    begin_row(t, t->delimiter, false);
    if (!take_plain_fields(t, head, s->field))
        feed(t, head);
    if (t->fields != s->field || t->fault || t->blank)
        return false;
    for (uint32_t base = (uint32_t)t->text.length; t->cells < t->columns; t->cells++)
        t->start[t->cells + 1] = base + s->end[t->cells - s->cell];
    buffer_add(&t->text, s->text.bytes, s->text.length);
    t->row.line = t->lines.number;
    return !t->text.failed;
}

static void remember_steady(struct table *t, struct span line)
{
    struct steady *s = &t->steady;
    size_t at = 0;
    s->raw.length = s->text.length = 0;
    if (!s->field || t->blank || t->row.line != t->lines.number)
        return;
    for (size_t seen = 0; at < line.length && line.bytes[at] != '"'; at++)
        if (line.bytes[at] == t->delimiter && ++seen == s->field)
            break;
    if (at == line.length || line.bytes[at] == '"')
        return;
    buffer_add(&s->text, t->text.bytes + t->start[s->cell], t->text.length - t->start[s->cell]);
    for (size_t i = s->cell; i < t->columns; i++)
        s->end[i - s->cell] = t->start[i + 1] - t->start[s->cell];
    if (!s->text.failed)
        buffer_add(&s->raw, line.bytes + at, line.length - at);
}

/* Whether the line, quotes aside, has as many fields as the header and a number where one belongs. */
static bool is_like_row(const struct table *t, struct span line)
{
    size_t field = 0;
    bool number = false;
    for (size_t i = 0; i < line.length; i++) {
        field += line.bytes[i] == t->delimiter;
        number |= field < t->width && t->use[field] == KEEP_NUMBER && isdigit((unsigned char)line.bytes[i]);
    }
    return number && field + 1 == t->width;
}

/* Parses from this line to the end of the row: further, if a quoted field holds line ends. */
static bool parse_row(struct table *t, struct span line, struct complaint *complaint)
{
    if (parse_steady_row(t, line))
        return true;
    begin_row(t, t->delimiter, false);
    t->row.line = t->lines.number;
    if (take_plain_fields(t, line, t->width)) {
        remember_steady(t, line);
        return true;
    }
    int like_rows = 0;
    bool open = false;
    for (size_t length = line.length;; length += line.length + 1) {
        bool continued = open;
        if (memchr(line.bytes, '"', line.length) && !check_quotes(t->delimiter, line, &open))
            return complain(
                complaint,
                "line %ld, column %zu: text follows a closing quote on line %ld; close the quote, or "
                "double a quote that is part of the text",
                t->row.line, t->fields + 1, t->lines.number);
        if ((open || continued) && is_like_row(t, line))
            like_rows += 1 + (open && continued);
        feed(t, line);
        if (t->row_ended || t->text.failed)
            break;
        enum reading reading = length > MAX_LINE ? READ_END : lines_next(&t->lines, &line, complaint);
        if (reading != READ_ONE)
            return reading == READ_END &&
                   complain(complaint, "line %ld, column %zu: a quote is opened and never closed",
                            t->row.line, t->fields + 1);
    }
    if (like_rows > 1)
        t->doubt = "a quoted cell holds lines that look like rows; if they are rows, remove the stray quotes";
    if (t->text.failed)
        return complain_of_memory(complaint);
    if (t->fault)
        return complain(complaint, "line %ld, column %zu: %s", t->row.line, t->fault_field, t->fault);
    if (!t->blank && t->cells != t->columns)
        return complain(complaint, "line %ld, column %zu: the row has %zu fields and the header %zu",
                        t->row.line, t->fields + 1, t->fields, t->width);
    remember_steady(t, line);
    return true;
}

/* A line that starts with # is a comment, unless it could as well be a row whose first cell is text. */
static bool check_comment(struct table *t, struct span line, struct complaint *complaint)
{
    split(t, line, t->delimiter);
    bool like_row =
        t->width > 1 && t->cells == t->width && t->use[0] == KEEP_OTHER && raw_name(t, t->cells - 1).length;
    t->cells = 0;
    return !like_row ||
           complain(complaint,
                    "line %ld, column 1: this may be a comment or a row; quote the cell, or remove the line",
                    t->lines.number);
}

static bool is_empty(struct span line)
{
    for (size_t i = 0; i < line.length; i++)
        if (line.bytes[i] != ' ' && line.bytes[i] != '\t')
            return false;
    return true;
}

enum reading table_next(struct table *t, struct complaint *complaint)
{
    for (;;) {
        struct span line;
        char delimiter = ',';
        t->cells = 0;
        t->doubt = NULL;
        enum reading reading = lines_next(&t->lines, &line, complaint);
        if (reading != READ_ONE)
            return reading;
        if (is_empty(line))
            continue;
        bool comment = is_comment(line), header = !comment && is_header(t, line, &delimiter);
        bool sound = comment  ? check_comment(t, line, complaint)
                     : header ? adopt_header(t, delimiter, complaint)
                              : parse_row(t, line, complaint);
        t->row.text = t->text.bytes;
        t->row.start = t->start;
        if (!sound)
            return READ_FAILED;
        if (!comment && !header && !t->blank)
            return READ_ONE;
    }
}

void table_free(struct table *t)
{
    for (struct header *header = t->header, *earlier; header; header = earlier) {
        earlier = header->earlier;
        header_free(header);
    }
    csv_free(&t->parser);
    free(t->text.bytes);
    free(t->steady.raw.bytes);
    free(t->steady.text.bytes);
    lines_free(&t->lines);
}
