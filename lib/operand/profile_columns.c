#include "operand/profile_columns.h"

#include "base/csv/loose_table.h"
#include "base/number.h"

#define POSITIONS " r radius x y z height depth position "
#define INDICES " n index ne no "
#define PERMITTIVITIES " eps epsilon permittivity "

/* What the lines above the rows say. */
struct columns {
    bool named, from_edge; /* the position is not said to be a radius */
    int position, unit;    /* the column; and its unit, as a power of ten */
};

/* A line that starts with a column's name must be understood whole. Any other is a title, or gives the unit.
 */
static bool read_text(struct columns *c, struct scan *scan, const struct loose_line *line,
                      struct complaint *complaint)
{
    int position = -1, value = -1, strange = -1;
    for (int i = line->words; i-- > 0;) {
        const struct unit *unit = loose_unit(line, i, OF_LENGTH);
        if (loose_word_is(line, i, POSITIONS))
            position = i;
        else if (loose_word_is(line, i, INDICES PERMITTIVITIES))
            value = i;
        else if (unit)
            c->unit = unit->exponent;
        else if (!loose_word_is(line, i, " refractive radial and of relative ") && !loose_leads_unit(line, i))
            strange = i;
    }
    bool header = position >= 0 && value >= 0;
    if (header && strange < 0) {
        c->named = true;
        c->position = position > value;
        c->from_edge =
            !loose_word_is(line, position, " r radius ") && !loose_word_is(line, position - 1, " radial ");
        scan->of_index = loose_word_is(line, value, INDICES);
        scan->of_depth = loose_word_is(line, position, " depth ");
    }
    if (strange >= 0 && !line->comment && !loose_word_is(line, 1, " profile ") &&
        (c->named || position == 0 || loose_word_is(line, 0, " diameter ")))
        return complain(complaint,
                        "line %ld: '%s' is not understood; the columns must be r, x or depth, and n or eps",
                        line->number, line->word[strange]);
    return true;
}

static bool check_positions(const struct columns *c, const struct scan *scan, bool flat,
                            struct complaint *complaint)
{
    bool both_sides = false;
    for (size_t i = 0; i < scan->count; i++)
        both_sides |= scan->row[i].r < 0;
    return flat || (!scan->of_depth && (!c->from_edge || both_sides)) ||
           complain(
               complaint,
               "a fiber's profile needs the distance from the axis; if that is its first column, name it r");
}

bool profile_read_columns(struct profile *profile, struct scan *scan, int fd, bool *has_numbers,
                          struct complaint *complaint)
{
    struct lines lines = {.fd = fd};
    struct loose_line line;
    struct columns c = {.unit = NO_UNIT};
    enum reading reading;
    bool sound = true, flat = profile->grading.flat;
    long text = 0;
    scan->of_index = true;
    while (sound && (reading = loose_next(&lines, &line, scan->count || c.named, complaint)) == READ_ONE) {
        if (line.columns == 0) {
            sound = scan->count || read_text(&c, scan, &line, complaint);
            *has_numbers |= !sound;
            text = line.comment || !scan->count ? text : line.number;
            continue;
        }
        struct scan_row row = {line.value[c.position], line.value[!c.position], line.number};
        *has_numbers = true;
        row.r = c.unit != NO_UNIT ? shift_decimal(row.r, c.unit) : row.r;
        if (line.columns != 2 || text)
            sound =
                complain(complaint, "line %ld: without a CSV header, each row must be two numbers: %s and n",
                         line.columns != 2 ? line.number : text, flat ? "x" : "r");
        else
            sound = (scan_has_whole_index(scan, row.value) ||
                     complain(complaint, "line %ld: " NOT_AN_INDEX, line.number)) &&
                    scan_add_row(scan, row, complaint);
    }
    lines_free(&lines);
    profile->micrometres = c.unit != NO_UNIT;
    if (!c.named && sound && scan->count)
        complain(&profile->warning, "no header names its columns, so they are read as %s and n",
                 flat ? "the height x" : "r");
    return sound && reading == READ_END && scan->count > 0 && check_positions(&c, scan, flat, complaint);
}

void profile_doubt_unit(struct profile *profile, int fd, long first_row)
{
    struct lines lines = {.fd = fd};
    struct loose_line line;
    struct complaint none = {0};
    while (loose_next(&lines, &line, false, &none) == READ_ONE && line.number < first_row)
        for (int i = 0; i < line.words; i++) {
            const struct unit *unit = loose_word_is(&line, i - 1, " in unit units " POSITIONS)
                                          ? loose_unit(&line, i, OF_LENGTH)
                                          : NULL;
            if (unit && unit->exponent)
                complain(&profile->warning,
                         "line %ld names the unit %s, which is not used; put it in the header, after the "
                         "position's name",
                         line.number, unit->name);
        }
    lines_free(&lines);
}
