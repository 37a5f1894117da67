/* The quick path for plain rows against libcsv, which reads the same cells if semicolons part them. */
#include "base/csv/table.h"
#include "support.h"

enum { ROWS = 3 };

static enum column_sense sense(const void *context, const char *name)
{
    (void)context;
    return !strcmp(name, "re") || !strcmp(name, "im") ? COLUMN_NUMBER : COLUMN_OTHER;
}

/* Appends the rows as the table hands them on, or the complaint. */
static void read_rows(struct span text, struct buffer *out)
{
    struct table *table = malloc(sizeof *table);
    struct complaint complaint;
    *table = (struct table){{.fd = -1, .memory = text}, sense, .least_expected = 2, .needed = ""};
    enum reading reading = table_open(table, &complaint);
    while (reading == READ_ONE && (reading = table_next(table, &complaint)) == READ_ONE)
        for (int i = 0; i < (int)table->columns; i++) {
            buffer_add(out, row_cell(table->row, i).bytes, row_cell(table->row, i).length);
            buffer_put(out, '|');
        }
    if (reading == READ_FAILED)
        buffer_add(out, complaint.text, strlen(complaint.text));
    buffer_put(out, '\0');
    table_free(table);
    free(table);
}

static char *random_cell(char *end)
{
    static const char *const starts[] = {"", "", "", "", "-", "+", "-x", "j", " ", "="};
    end = stpcpy(end, starts[pick(COUNT(starts))]);
    for (int digits = pick(20); digits > 0; digits--)
        *end++ = (char)('0' + pick(10));
    return end;
}

TEST(plain_rows_are_read_as_libcsv_reads_them)
{
    seed(1);
    for (long i = 0; i < case_count(5000); i++) {
        char text[1024], *end = stpcpy(text, "re,note,im,function,k\n");
        for (int row = 0; row < ROWS; row++) {
            for (int cells = pick(30) ? 3 : 4; cells > 0; cells--)
                end = stpcpy(random_cell(end), ",");
            end = stpcpy(end, pick(4) ? "z,1\n" : "z,+2\n");
        }
        struct buffer quick = {0}, slow = {0};
        read_rows(span_of(text), &quick);
        for (char *c = text; (c = strchr(c, ','));)
            *c = ';';
        read_rows(span_of(text), &slow);
        assert_string_equal(quick.bytes, slow.bytes);
        free(quick.bytes);
        free(slow.bytes);
    }
}

/* NULs are sought once for each read of 65536 bytes, so they are put on both sides of that boundary. */
TEST(a_nul_is_refused_wherever_it_is)
{
    static char text[70000];
    char *end = stpcpy(text, "re,im\n");
    while (end + 5 < text + sizeof text)
        end = stpcpy(end, "1,2\n");
    for (size_t at = 65524; at < 65548; at++) {
        struct buffer out = {0};
        char kept = text[at], expected[64];
        text[at] = '\0';
        read_rows((struct span){text, (size_t)(end - text)}, &out);
        snprintf(expected, sizeof expected, "line %zu holds a NUL", (at - 6) / 4 + 2);
        assert_non_null(strstr(out.bytes, expected));
        text[at] = kept;
        free(out.bytes);
    }
}

RUN(cmocka_unit_test(plain_rows_are_read_as_libcsv_reads_them),
    cmocka_unit_test(a_nul_is_refused_wherever_it_is))
