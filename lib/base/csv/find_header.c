#include "base/csv/find_header.h"

#include "base/csv/fields.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#define MOST_TITLE_LINES 20 /* lines of other text, such as a title, that are searched for the header */

static enum column_sense sense_of(const struct table *t, struct span name)
{
    char lower[64] = "";
    for (size_t i = 0; i < name.length && name.length < sizeof lower; i++)
        lower[i] = (char)tolower((unsigned char)name.bytes[i]);
    return t->sense(t->context, lower);
}

/*
 * Tries the comma, the semicolon and the tab, and chooses the delimiter that finds the most expected column
 * names in the line. Returns that count, and leaves the line split by that delimiter.
 */
static int count_expected(struct table *t, struct span line, char *delimiter)
{
    int best = -1;
    for (const char *d = ",;\t"; *d; d++) {
        int expected = 0;
        fields_split(t, line, *d);
        for (size_t i = 0; i < t->cells; i++)
            expected += sense_of(t, fields_name(t, i)) != COLUMN_OTHER;
        if (expected > best) {
            best = expected;
            *delimiter = *d;
        }
    }
    fields_split(t, line, *delimiter);
    return best;
}

static bool add_name(struct table *t, struct header *header, size_t field, struct complaint *complaint)
{
    struct span name = fields_name(t, field);
    if (name.length == 0 || !strncmp(name.bytes, "Unnamed: ", 9)) {
        t->use[field] = field == 0 || name.length ? DROP : MUST_BE_EMPTY;
        return true;
    }
    t->use[field] = (unsigned char)sense_of(t, name);
    if (spans_equal(name, span_of("function"))) {
        t->tail.field = field;
        t->tail.cell = header->count;
    }
    for (size_t i = 0; i < header->count; i++)
        if (spans_equal(name, span_of(header->name[i])))
            return complain(complaint, "line %ld: there are two columns named '%.80s'", t->lines.number,
                            header->name[i]);
    return header_add(header, name, complaint);
}

bool header_adopt(struct table *t, char delimiter, struct complaint *complaint)
{
    if (t->fault)
        return complain(complaint, "line %ld, column %zu: %s", t->lines.number, t->fault_field, t->fault);
    struct header *header = calloc(1, sizeof *header);
    if (!header)
        return complain_of_memory(complaint);
    t->delimiter = delimiter;
    t->width = t->cells;
    t->tail.field = t->tail.raw.length = 0;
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

bool line_is_comment(struct span line)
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
        if (line_is_comment(line))
            continue;
        /* If the line could not be split, header_adopt reports the fault. */
        if (count_expected(t, line, &delimiter) >= t->least_expected || t->fault)
            return header_adopt(t, delimiter, complaint) ? READ_ONE : READ_FAILED;
        titles += !t->blank;
        first = first || t->blank ? first : t->lines.number;
    }
    complain(complaint, "line %ld: no header here or just below names %s", first, t->needed);
    return READ_FAILED;
}

bool line_is_header(struct table *t, struct span line, char *delimiter)
{
    int expected = count_expected(t, line, delimiter);
    for (size_t i = 0; i < t->cells; i++)
        if (strspn(fields_name(t, i).bytes, "-.0123456789") == fields_name(t, i).length &&
            fields_name(t, i).length)
            return false;
    return expected >= t->least_expected;
}
