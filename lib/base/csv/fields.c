#include "base/csv/fields.h"

#include "base/csv/cell.h"

#include <ctype.h>

/* Only a row's first fault is kept. */
static void note_fault(struct table *t, const char *fault)
{
    t->fault_field = t->fault ? t->fault_field : t->fields;
    t->fault = t->fault ? t->fault : fault;
}

/* libcsv calls this for each field. */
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
    else if (length > 0 && !cell_take(&t->text, text, use == KEEP_NUMBER, t->delimiter))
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

/* libcsv trims spaces and tabs by default. Where tabs are the delimiter, it must trim only spaces. */
static int is_space(unsigned char c)
{
    return c == ' ';
}

void fields_begin(struct table *t, char delimiter, bool raw)
{
    t->text.length = t->cells = t->fields = 0;
    t->raw = raw;
    t->row_ended = false;
    t->blank = true;
    t->fault = NULL;
    csv_set_delim(&t->parser, (unsigned char)delimiter);
    csv_set_space_func(&t->parser, delimiter == '\t' ? is_space : NULL);
}

void fields_feed(struct table *t, struct span line)
{
    if (csv_parse(&t->parser, line.bytes, line.length, on_field, on_row_end, t) != line.length ||
        csv_parse(&t->parser, "\n", 1, on_field, on_row_end, t) != 1)
        t->text.failed = true;
}

void fields_split(struct table *t, struct span line, char delimiter)
{
    fields_begin(t, delimiter, true);
    fields_feed(t, line);
    csv_fini(&t->parser, NULL, NULL, NULL);
    if (t->text.failed)
        t->cells = 0;
}

/* "\xC2\xA0" is the no-break space in UTF-8. */
static struct span trimmed(const char *name)
{
    while (isspace((unsigned char)*name) || !strncmp(name, "\xC2\xA0", 2))
        name += *name == '\xC2' ? 2 : 1;
    size_t n = strlen(name);
    while (n > 0 && (isspace((unsigned char)name[n - 1]) || (n > 1 && !memcmp(name + n - 2, "\xC2\xA0", 2))))
        n -= name[n - 1] == '\xA0' ? 2 : 1;
    return (struct span){name, n};
}

struct span fields_name(const struct table *t, size_t i)
{
    return trimmed(t->text.bytes + t->start[i]);
}
