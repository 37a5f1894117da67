/* track: follows each root along a sweep. */
#include "base/number.h"
#include "base/unit.h"
#include "pipeline/filter/notes.h"
#include "pipeline/track/crossing.h"

#include <stdio.h>
#include <stdlib.h>

static const char *along, *where;

static const struct flag flags[] = {
    {"--along", "NAME", "follow the roots along this parameter, not the one with the most values", &along},
    {"--where", "COLUMN=VALUE", "write only where a curve takes this value, solved there", &where},
    {0}};

static struct command command = {
    .name = "track",
    .operand_synopsis = "[FUNCTION] [NAME=VALUE...]",
    .summary = "Adds the column curve: a number that each mode keeps along a sweep.",
    .example = "singularities k=1:0.1:2 eps_c=12 | contours | apm | polish | track --where neff_re=3",
    .flags = flags};

static bool add_columns(struct header *header, const char *function, struct complaint *complaint)
{
    (void)function;
    return header_ensure(header, COL_CURVE, COL_CURVE, complaint);
}

/* An eV may be an energy or a frequency, so the units of the `likely` dimension are tried first. */
static double wanted_value(enum dimension likely, const struct unit **unit)
{
    const char *equals = strrchr(where, '=');
    struct span text = span_of(equals ? equals + 1 : "");
    double value;
    *unit = take_unit_of(&text, likely);
    for (enum dimension d = OF_LENGTH; d < DIMENSIONS && !*unit; d++)
        *unit = take_unit_of(&text, d);
    if (!equals || equals == where || !parse_real(text, &value))
        quit(EXIT_USAGE, "--where %.100s: it must be COLUMN=VALUE with a real number, as in neff_re=1.45",
             where);
    return *unit ? creal(unit_convert(*unit, value)) : value;
}

static int wanted_column(const struct header *header)
{
    char name[100];
    snprintf(name, sizeof name, "%.*s", (int)(strrchr(where, '=') - where), where);
    int column = header_find(header, name);
    if (column < 0)
        quit(EXIT_USAGE, "--where: the stream has no column '%s'%s", name, column_suggest(header, name).text);
    return column;
}

/*
 * The dimension of the units that make sense for this column, or DIMENSIONS. A length may for a user's own
 * column or an expression's parameter, and does for a slab's area, which is per unit width.
 */
static enum dimension dimension_of_column(const struct store *store, int column)
{
    struct job *job = store_job(store);
    store_visit(store, 0, job);
    const struct relation *relation = job->binding.family.relation;
    struct operand operand = job->binding.operands[column];
    int id = column_named(store->header->name[column]);
    store_job_free(job);
    if (!relation || operand.role != NO_ROLE)
        return relation ? unit_dimension(&operand) : OF_LENGTH;
    bool length = id < 0 || id == COL_MFD || id == COL_PROPAGATION_LENGTH || id == COL_RESONANCE_WAVELENGTH ||
                  id == COL_CUTOFF_WAVELENGTH || (id == COL_AREA && relation->geometry->flat);
    return length ? OF_LENGTH : DIMENSIONS;
}

/*
 * Writes the header and the unresolved rows, and with `all_rows` every row, each root with the number of its
 * curve. A multiple root takes the lowest of its curves.
 */
static void write_all(const struct store *store, const struct curves *curves, bool all_rows)
{
    struct job *job = store_job(store);
    size_t *first = allocate(store->count + 1, sizeof *first);
    for (size_t i = 0; i < store->count; i++) {
        store_visit(store, i, job);
        first[i + 1] = first[i] + job->row_count;
        if (job->binding.operands[job->binding.layout.at[COL_CURVE]].role != NO_ROLE)
            quit(EXIT_USAGE, "the function has a parameter named curve; give it another name");
    }
    size_t *number = allocate(first[store->count], sizeof *number);
    for (size_t i = curves->count; i-- > 0;)
        number[first[curves->point[i].case_index] + curves->point[i].row_index] = curves->point[i].curve + 1;
    write_header(&job->out, store->header);
    for (size_t i = 0; i < store->count; i++) {
        store_visit(store, i, job);
        for (size_t row = 0; row < job->row_count; row++)
            if (all_rows || job->parsed[row].kind == KIND_UNRESOLVED) {
                set_number(&job->writer, COL_CURVE,
                           number[first[i] + row] ? (double)number[first[i] + row] : NAN);
                write_row(&job->writer, job->parsed[row].row);
            }
        store_deliver(job);
    }
    store_deliver(job);
    store_job_free(job);
    free(first);
    free(number);
}

/* The value may lie within the sweep, but beyond the cases in which the region held a root. */
static void warn_of_no_crossing(const struct store *store, const struct series *series,
                                const struct curves *curves)
{
    double least = INFINITY, most = -INFINITY;
    for (size_t i = 0; i < curves->count; i++) {
        least = fmin(curves->point[i].along, least);
        most = fmax(curves->point[i].along, most);
    }
    if (!store->header || series->column < 0 || !curves->count)
        warn("no curve takes that value within the sweep");
    else
        warn("no curve takes that value; the stream has roots where its column %.60s is from %.7g to %.7g",
             store->header->name[series->column], least, most);
}

int main(int argc, char **argv)
{
    static struct store store = {.reader = {.command = &command, .add_columns = add_columns}};
    command_parse(&command, argc, argv);
    command_load_plugin(&command);
    const struct unit *unit = NULL;
    double value = where ? wanted_value(OF_LENGTH, &unit) : 0;
    store_read(&store, NULL);
    int column = where ? wanted_column(store.header) : -1;
    enum dimension dimension = unit && store.count ? dimension_of_column(&store, column) : DIMENSIONS;
    value = dimension != DIMENSIONS ? wanted_value(dimension, &unit) : value;
    if (unit && store.count && unit->dimension != dimension)
        warn("--where: %.60s %s%s, so the value is read as the number %.10g", store.header->name[column],
             unit->dimension == OF_LENGTH ? "is no length" : "is not measured in ",
             unit->dimension == OF_LENGTH ? "" : unit->name, value);
    struct series series = series_find(&store, along, NULL);
    if (series.column < 0 && store.count)
        warn("no real parameter is swept, so each root is a curve of its own");
    struct curves curves = curves_follow(&store, &series);
    write_all(&store, &curves, !where);
    if (where && !crossings_write(&store, &series, &curves, column, value))
        warn_of_no_crossing(&store, &series, &curves);
    notes_close();
    free(curves.point);
    free(series.step);
    store_free(&store);
    return output_close(store.unresolved ? EXIT_UNRESOLVED : EXIT_DONE);
}
