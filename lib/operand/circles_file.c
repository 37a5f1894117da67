#include "operand/circles_file.h"

#include "base/csv/cell.h"
#include "base/csv/table.h"
#include "base/unit.h"
#include "guide/holey/structure/holey.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

#define NO_COLUMN CIRCLE_COLUMNS

/* What a column holds, by its name. Sets `rest` to what follows the name: a unit, perhaps in brackets. */
static enum circle_column meaning_of(const char *name, const char **rest)
{
    static const struct {
        const char *name;
        enum circle_column meaning;
    } names[] = {{"x", CIRCLE_X},      {"y", CIRCLE_Y},
                 {"a", CIRCLE_RADIUS}, {"radius", CIRCLE_RADIUS},
                 {"r", CIRCLE_RADIUS}, {"diameter", CIRCLE_DIAMETER},
                 {"n", CIRCLE_N},      {"index", CIRCLE_N},
                 {"eps", CIRCLE_EPS},  {"material", CIRCLE_MATERIAL},
                 {"core", CIRCLE_CORE}};
    for (size_t i = 0; i < COUNT(names); i++) {
        size_t length = strlen(names[i].name);
        if (strncasecmp(name, names[i].name, length) != 0)
            continue;
        *rest = name + length;
        bool bracketed = strchr("([", (*rest)[strspn(*rest, " ")]);
        if (!**rest || (names[i].meaning <= CIRCLE_DIAMETER && strchr(" _/,([", **rest) &&
                        (bracketed || header_unit(*rest, &(int){0}))))
            return names[i].meaning;
    }
    return NO_COLUMN;
}

static enum column_sense sense(const void *context, const char *name)
{
    enum circle_column meaning = meaning_of(name, &(const char *){0});
    (void)context;
    return meaning == NO_COLUMN ? COLUMN_OTHER : meaning >= CIRCLE_MATERIAL ? COLUMN_TEXT : COLUMN_NUMBER;
}

static bool find_columns(struct circles_file *file, const struct header *header, struct complaint *complaint)
{
    struct circle_heading *h = file->heading;
    for (int i = 0; i < (int)header->count; i++) {
        const char *rest, *name = header->name[i];
        enum circle_column meaning = meaning_of(name, &rest);
        if (meaning == NO_COLUMN) {
            complain(&file->warning, "its column '%.60s' is not used%s", name,
                     strcasecmp(name, "k") != 0 && !strstr(name, "_im")
                         ? ""
                         : "; give a loss as a complex n, like 1.45+1e-6i");
            continue;
        }
        if (h[meaning].column >= 0)
            return complain(complaint, "the columns '%.60s' and '%.60s' could be the same thing; keep one",
                            h[meaning].name, name);
        if (!header_unit(rest, &h[meaning].unit))
            return complain(complaint, "the unit in '%.60s' is not nm, um, mm or m", name);
        h[meaning].column = i;
        snprintf(h[meaning].name, sizeof h->name, "%.31s", name);
    }
    return (h[CIRCLE_X].column >= 0 && h[CIRCLE_Y].column >= 0 &&
            (h[CIRCLE_RADIUS].column >= 0 || h[CIRCLE_DIAMETER].column >= 0) &&
            (h[CIRCLE_N].column >= 0 || h[CIRCLE_EPS].column >= 0 || h[CIRCLE_MATERIAL].column >= 0)) ||
           complain(complaint, "the header needs the columns x and y, a or diameter, and n, eps or material");
}

static bool check_row(const struct circle_row *row, struct complaint *complaint)
{
    char *const *cell = row->cell;
    const char *fault = !cell[CIRCLE_X] || !cell[CIRCLE_Y]               ? "both x and y"
                        : !cell[CIRCLE_RADIUS] == !cell[CIRCLE_DIAMETER] ? "one of a and diameter"
                        : !cell[CIRCLE_N] + !cell[CIRCLE_EPS] + !cell[CIRCLE_MATERIAL] != 2
                            ? "one of n, eps and material"
                            : NULL;
    return !fault || complain(complaint, "line %ld: a circle needs %s", row->line, fault);
}

static bool take_row(struct circles_file *file, const struct table *table, struct complaint *complaint)
{
    struct row given = table->row;
    if (file->count == MAX_CIRCLES)
        return complain(complaint, "line %ld: more circles than the limit of %d", given.line, MAX_CIRCLES);
    struct circle_row *rows = grow(file->row, &file->capacity, file->count + 1, sizeof *rows);
    file->row = rows ? rows : file->row;
    char *text = rows ? malloc(given.start[table->columns] - given.start[0] + 1) : NULL;
    if (!text)
        return complain_of_memory(complaint);
    struct circle_row *row = &rows[file->count++];
    *row = (struct circle_row){given.line, .block = text};
    for (int c = 0; c < CIRCLE_COLUMNS; c++)
        if (row_cell(given, file->heading[c].column).length) {
            row->cell[c] = text;
            text = cell_read(text, row_cell(given, file->heading[c].column));
        }
    if (table->doubt)
        complain(&file->warning, "line %ld: %s", given.line, table->doubt);
    return check_row(row, complaint);
}

static bool take_rows(struct circles_file *file, struct table *table, struct complaint *complaint)
{
    enum reading reading = table_open(table, complaint);
    const struct header *header = NULL; /* until a row follows it, the first header may prove to be a title */
    while (reading == READ_ONE && (reading = table_next(table, complaint)) == READ_ONE) {
        if (header && header != table->header)
            return complain(complaint, "line %ld: a second table begins above this row", table->row.line);
        if ((!header && !find_columns(file, table->header, complaint)) || !take_row(file, table, complaint))
            return false;
        header = table->header;
    }
    return reading == READ_END && (file->count || complain(complaint, "it has no circles"));
}

bool circles_file_parse(struct circles_file *file, int fd, struct complaint *complaint)
{
    struct table *table = calloc(1, sizeof *table);
    *file = (struct circles_file){0};
    for (int c = 0; c < CIRCLE_COLUMNS; c++)
        file->heading[c] = (struct circle_heading){-1, NO_UNIT, ""};
    if (!table)
        return complain_of_memory(complaint);
    table->lines.fd = fd;
    table->sense = sense;
    table->least_expected = 2;
    table->needed = "the columns x, y, a and n";
    bool sound = take_rows(file, table, complaint);
    table_free(table);
    free(table);
    return sound;
}

bool circles_file_read(struct circles_file *file, const char *path, struct complaint *complaint)
{
    int fd = open_ordinary_file(path, "its circles", complaint);
    *file = (struct circles_file){0};
    bool sound = fd >= 0 && circles_file_parse(file, fd, complaint);
    if (fd >= 0)
        close(fd);
    return sound;
}

void circles_file_free(struct circles_file *file)
{
    for (size_t i = 0; i < file->count; i++)
        free(file->row[i].block);
    free(file->row);
}
