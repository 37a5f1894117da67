#include "base/csv/table.h"

#include "base/csv/cell.h"
#include "base/csv/fields.h"
#include "base/csv/find_header.h"
#include "base/csv/quoting.h"

#include <ctype.h>
#include <stdlib.h>

/*
 * The quick path, for nearly every row that our programs write: copies the row's first `fields` fields at
 * once, if cell_take would leave each unchanged. False otherwise, and the row must then be parsed by libcsv.
 */
static bool take_plain_fields(struct table *t, struct span line, size_t fields)
{
    bool eligible = t->all_named && t->delimiter == ',' && line.length < MAX_FIELD, signs;
    t->text.length = 0;
    char *text = eligible ? buffer_room(&t->text, line.length + 1) : NULL;
    if (!text || !split_plain(line, fields, t->start, &signs))
        return false;
    for (size_t i = 0; i < fields && signs; i++) {
        struct span cell = {line.bytes + t->start[i], t->start[i + 1] - t->start[i] - 1};
        if ((*cell.bytes == '-' || *cell.bytes == '+') && !cell_is_plain(cell, t->use[i] == KEEP_NUMBER))
            return false;
    }
    memcpy(text, line.bytes, line.length);
    text[line.length] = ',';
    t->text.length = line.length + 1;
    t->cells = t->fields = fields;
    t->blank = line.length < fields;
    t->raw = false;
    t->fault = NULL;
    return true;
}

/*
 * If the line ends with the last row's tail, parses only the fields before that. False if it does not, or if
 * those fields have a quote or a fault; the whole line must then be parsed.
 */
static bool parse_with_same_tail(struct table *t, struct span line)
{
    const struct row_tail *s = &t->tail;
    struct span head = {line.bytes, line.length - s->raw.length};
    if (!s->raw.length || line.length <= s->raw.length ||
        memcmp(line.bytes + head.length, s->raw.bytes, s->raw.length) != 0)
        return false;
    if (!take_plain_fields(t, head, s->field)) {
        if (memchr(head.bytes, '"', head.length))
            return false;
        fields_begin(t, t->delimiter, false);
        fields_feed(t, head);
    }
    if (t->fields != s->field || t->fault || t->blank)
        return false;
    uint32_t base = (uint32_t)t->text.length;
    for (size_t i = t->cells; i < t->columns; i++)
        t->start[i + 1] = base + s->end[i - s->cell];
    t->cells = t->columns;
    buffer_add(&t->text, s->text.bytes, s->text.length);
    t->row.line = t->lines.number;
    return !t->text.failed;
}

/*
 * Keeps the tail of the row just parsed, if the row is on one line and has no quote before its tail. A
 * `plain` row's cells are where its fields were.
 */
static void remember_tail(struct table *t, struct span line, bool plain)
{
    struct row_tail *s = &t->tail;
    size_t at = plain && s->field ? t->start[s->field] - 1 : 0;
    s->raw.length = s->text.length = 0;
    if (!s->field || t->blank || t->row.line != t->lines.number)
        return;
    for (size_t seen = 0; !plain && at < line.length && line.bytes[at] != '"'; at++)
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

/* Parses the row that starts on this line. It takes more lines if a quoted field holds line ends. */
static bool parse_row(struct table *t, struct span line, struct complaint *complaint)
{
    if (parse_with_same_tail(t, line))
        return true;
    t->row.line = t->lines.number;
    if (take_plain_fields(t, line, t->width)) {
        remember_tail(t, line, true);
        return true;
    }
    fields_begin(t, t->delimiter, false);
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
        fields_feed(t, line);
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
    remember_tail(t, line, false);
    return true;
}

/* Refuses a comment that could as well be a row whose first cell is text starting with #. */
static bool check_comment(struct table *t, struct span line, struct complaint *complaint)
{
    fields_split(t, line, t->delimiter);
    bool like_row = t->width > 1 && t->cells == t->width && t->use[0] == KEEP_OTHER &&
                    fields_name(t, t->cells - 1).length;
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
        bool numeric = isdigit((unsigned char)line.bytes[0]) || line.bytes[0] == '-';
        bool comment = !numeric && line_is_comment(line);
        bool header = !numeric && !comment && line_is_header(t, line, &delimiter);
        bool sound = comment  ? check_comment(t, line, complaint)
                     : header ? header_adopt(t, delimiter, complaint)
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
    free(t->tail.raw.bytes);
    free(t->tail.text.bytes);
    lines_free(&t->lines);
}
