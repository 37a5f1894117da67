#include "operand/profile_file.h"

#include "base/csv/table.h"
#include "base/number.h"
#include "base/unit.h"
#include "guide/medium/coarse_grading.h"
#include "operand/profile_columns.h"

#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

enum meaning { OTHER, RADIUS, INDEX, EPS, MEANINGS }; /* in a film, RADIUS is the height or the depth */

/* What a column holds, by its name. Sets `rest` to what follows the name: a unit, perhaps in brackets. */
static enum meaning meaning_of(const char *name, bool flat, const char **rest)
{
    static const struct {
        const char *name;
        enum meaning meaning;
    } names[] = {{"radius", RADIUS},    {"r", RADIUS},    {"refractive index", INDEX},
                 {"index", INDEX},      {"n", INDEX},     {"epsilon", EPS},
                 {"permittivity", EPS}, {"eps", EPS},     {"x", RADIUS},
                 {"height", RADIUS},    {"depth", RADIUS}};
    for (size_t i = 0; i < COUNT(names) - (flat ? 0 : 3); i++) {
        size_t length = strlen(names[i].name);
        if (strncasecmp(name, names[i].name, length) != 0)
            continue;
        *rest = name + length;
        const char *next = *rest + strspn(*rest, " ");
        if (!*next || strchr("([", *next) || (names[i].meaning == RADIUS && strchr(" _/,", **rest)))
            return names[i].meaning;
    }
    return OTHER;
}

static bool names_loss(const char *name)
{
    static const char *const starts[] = {"kappa", "κ",   "k_",   "k ",         "k(",         "im(",
                                         "im ",   "im_", "imag", "extinction", "absorption", "loss"};
    for (size_t i = 0; i < COUNT(starts); i++)
        if (!strncasecmp(name, starts[i], strlen(starts[i])))
            return true;
    return !strcasecmp(name, "k") || !strcasecmp(name, "mu") || strstr(name, "_im");
}

static enum column_sense sense(const void *context, const char *name)
{
    return meaning_of(name, *(const bool *)context, &(const char *){0}) == OTHER ? COLUMN_OTHER
                                                                                 : COLUMN_NUMBER;
}

struct reader {
    struct table table;
    int column[MEANINGS], unit; /* the index of each column, or −1; and the unit in the radius's header */
    struct scan scan;
};

static bool find_columns(struct reader *r, struct profile *profile, struct complaint *complaint)
{
    const struct header *header = r->table.header;
    for (int m = 0; m < MEANINGS; m++)
        r->column[m] = -1;
    for (int i = 0; i < (int)header->count; i++) {
        const char *rest, *name = header->name[i];
        enum meaning m = meaning_of(name, profile->grading.flat, &rest);
        if (m != OTHER && r->column[m] >= 0)
            return complain(complaint, "the columns '%.60s' and '%.60s' could be the same thing; keep one",
                            header->name[r->column[m]], name);
        r->column[m] = i;
        r->scan.of_depth |= m == RADIUS && !strncasecmp(name, "depth", strlen("depth"));
        if (m == RADIUS && !header_unit(rest, &r->unit))
            return complain(complaint, "the unit in '%.60s' is not nm, um, mm or m", name);
        if (m == OTHER && !strncasecmp(name, "unit", strlen("unit")))
            complain(&profile->warning,
                     "its column '%.60s' is not used; give the unit in the header, as in 'r (nm)'", name);
        if (m == OTHER && names_loss(name))
            complain(&profile->warning,
                     "its column '%.60s' is not used; give a loss as a complex n, like 1.45+1e-6i", name);
    }
    if (r->column[RADIUS] < 0 || (r->column[INDEX] < 0) == (r->column[EPS] < 0))
        return complain(complaint, "the header needs the column %s, and one of n and eps",
                        profile->grading.flat ? "x or depth" : "r");
    r->scan.of_index = r->column[INDEX] >= 0;
    return true;
}

static bool refuse(const struct reader *r, int column, const char *cause, struct complaint *complaint)
{
    struct span cell = row_cell(r->table.row, column);
    return complain(complaint, "line %ld, column %d (%.30s=%.*s): %s", r->table.row.line, column + 1,
                    r->table.header->name[column], cell.length < 60 ? (int)cell.length : 60, cell.bytes,
                    cause);
}

static bool read_row(struct reader *r, struct profile *profile, struct complaint *complaint)
{
    struct scan_row row = {.line = r->table.row.line};
    struct span radius = row_cell(r->table.row, r->column[RADIUS]);
    int unit = r->unit, column = r->column[r->scan.of_index ? INDEX : EPS];
    take_unit(&radius, &unit);
    if (!parse_real(radius, &row.r))
        return refuse(r, r->column[RADIUS], "it is not a finite number", complaint);
    if (r->scan.count && profile->micrometres != (unit != NO_UNIT))
        return refuse(r, r->column[RADIUS], "give a unit to all radii or to none", complaint);
    profile->micrometres = unit != NO_UNIT;
    row.r = profile->micrometres ? shift_decimal(row.r, unit) : row.r;
    if (!parse_complex(row_cell(r->table.row, column), &row.value))
        return refuse(r, column, "it is not a finite number", complaint);
    if (!scan_has_whole_index(&r->scan, row.value))
        return refuse(r, column, NOT_AN_INDEX, complaint);
    if (!scan_add_row(&r->scan, row, complaint))
        return false;
    if (r->table.doubt)
        complain(&profile->warning, "line %ld: %s", row.line, r->table.doubt);
    return true;
}

static bool read_rows(struct reader *r, struct profile *profile, struct complaint *complaint)
{
    enum reading reading = table_open(&r->table, complaint);
    if (reading == READ_END)
        return complain(complaint, "it is empty");
    const struct header *header = NULL; /* until a row follows it, the first header may prove to be a title */
    while (reading == READ_ONE && (reading = table_next(&r->table, complaint)) == READ_ONE) {
        if (header && header != r->table.header)
            return complain(complaint, "line %ld: a second table begins above this row", r->table.row.line);
        if ((!header && !find_columns(r, profile, complaint)) || !read_row(r, profile, complaint))
            return false;
        header = r->table.header;
    }
    return reading == READ_END;
}

bool profile_parse(struct profile *profile, int fd, bool flat, struct complaint *complaint)
{
    struct reader *r = calloc(1, sizeof *r);
    *profile = (struct profile){.grading = {.channels = 1, .flat = flat}};
    if (!r)
        return complain_of_memory(complaint);
    r->table.lines.fd = fd;
    r->table.sense = sense;
    r->table.context = &flat;
    r->table.least_expected = 2;
    r->table.needed = flat ? "the columns x or depth, and n or eps" : "the columns r, and n or eps";
    bool sound = read_rows(r, profile, complaint);
    if (!sound && !r->scan.count && !complaint->system && lseek(fd, 0, SEEK_SET) == 0) {
        struct complaint as_csv = *complaint;
        bool has_numbers = false;
        sound = profile_read_columns(profile, &r->scan, fd, &has_numbers, complaint) &&
                !(r->table.header && *profile->warning.text);
        *complaint = has_numbers && !r->table.header ? *complaint : as_csv;
    }
    if (sound && !profile->micrometres && r->scan.count && lseek(fd, 0, SEEK_SET) == 0)
        profile_doubt_unit(profile, fd, r->scan.row->line);
    sound = sound && scan_to_grading(&r->scan, &profile->grading, &profile->warning, complaint);
    profile->radius = sound ? profile->grading.segment[profile->grading.segments - 1].to : 0;
    table_free(&r->table);
    free(r->scan.row);
    free(r);
    return sound;
}

bool profile_read(struct profile *profile, const char *path, bool flat, struct complaint *complaint)
{
    int fd = open_ordinary_file(path, "a profile", complaint);
    *profile = (struct profile){0};
    bool sound = fd >= 0 && profile_parse(profile, fd, flat, complaint);
    if (fd >= 0)
        close(fd);
    return sound;
}

/* k is rounded up to a power of two, so that a sweep seldom needs a new one, and each case gets the same in
 * any sweep. */
struct grading *profile_grading_at(struct profile *profile, double k)
{
    double above = exp2(ceil(log2(k)));
    if (profile->grading.segments < FINE_SEGMENTS || !(above > 0 && isfinite(above)))
        return &profile->grading;
    if (above != profile->coarse_k) {
        grading_free(&profile->coarse);
        profile->coarse_k = grading_coarsen(&profile->grading, above, &profile->coarse) ? above : 0;
    }
    return profile->coarse_k > 0 ? &profile->coarse : NULL;
}

void profile_free(struct profile *profile)
{
    grading_free(&profile->grading);
    grading_free(&profile->coarse);
    *profile = (struct profile){0};
}
