/* track: follows each root along a sweep. */
#include "base/csv/cell.h"
#include "pipeline/filter/notes.h"
#include "pipeline/track/crossing.h"

#include <stdio.h>
#include <stdlib.h>

static const char *along, *where, *against;

static const struct flag flags[] = {
    {"--along", "NAME", "follow the roots along this parameter, not the one with the most values", &along},
    {"--where", "A=B", "write only where these formulas of columns are equal, solved there", &where},
    {"--against", "FILE", "pair each curve with each of this sweep, whose columns are other_NAME", &against},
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

static struct swept_stream own = {.store.reader = {.command = &command, .add_columns = add_columns}},
                           other = {.store.reader = {.command = &command, .add_columns = add_columns}};

/* With --against, extends the line that ends `out` by the file's columns: their names, or else empty cells.
 */
static void add_other_columns(struct buffer *out, bool names)
{
    struct buffer name = {0};
    if (!against)
        return;
    require_memory(!out->failed);
    out->length--;
    for (size_t i = 0; i < other.store.header->count; i++) {
        buffer_put(out, ',');
        if (!names)
            continue;
        name.length = 0;
        buffer_add(&name, OTHER, strlen(OTHER));
        buffer_add(&name, other.store.header->name[i], strlen(other.store.header->name[i]) + 1);
        require_memory(!name.failed);
        if (header_find(own.store.header, name.bytes) >= 0)
            quit(EXIT_USAGE, "--against: the stream has a column %.60s already", name.bytes);
        cell_write(out, span_of(name.bytes));
    }
    buffer_put(out, '\n');
    free(name.bytes);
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
    add_other_columns(&job->out, true);
    for (size_t i = 0; i < store->count; i++) {
        store_visit(store, i, job);
        for (size_t row = 0; row < job->row_count; row++)
            if (all_rows || job->parsed[row].kind == KIND_UNRESOLVED) {
                set_number(&job->writer, COL_CURVE,
                           number[first[i] + row] ? (double)number[first[i] + row] : NAN);
                write_row(&job->writer, job->parsed[row].row);
                add_other_columns(&job->out, false);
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

/* Follows the roots of the file along the parameter that the stream sweeps. */
static void follow_other(void)
{
    if (!own.store.count || !other.store.count)
        return;
    if (own.series.column < 0)
        quit(EXIT_USAGE, "--against needs a sweep of one parameter in both streams");
    const char *name = own.store.header->name[own.series.column];
    other.series = series_find(&other.store, NULL, name);
    if (other.series.column < 0 || other.series.column != header_find(other.store.header, name) ||
        other.series.imaginary != own.series.imaginary)
        quit(EXIT_USAGE,
             "--against: the stream is a sweep of %.60s, but %.200s is not; --along names a parameter that "
             "both sweep",
             name, against);
    other.curves = curves_follow(&other.store, &other.series);
    if (other.store.unresolved)
        say("%s has unresolved rows, so it may lack modes", against);
}

static void release(struct swept_stream *s)
{
    free(s->curves.point);
    free(s->series.step);
    store_free(&s->store);
}

int main(int argc, char **argv)
{
    static struct condition condition;
    command_parse(&command, argc, argv);
    command_load_plugin(&command);
    if (against && !where)
        quit(EXIT_USAGE, "--against needs --where, as in --where neff_re=other_neff_re");
    if (where)
        condition_check(where);
    if (against)
        store_read(&other.store, against);
    store_read(&own.store, NULL);
    if (against && own.store.header->count + other.store.header->count > MAX_COLUMNS)
        quit(EXIT_USAGE, "--against: the two streams have more columns than the limit of %d", MAX_COLUMNS);
    if (where)
        condition_read(&condition, where, &own.store, against ? &other.store : NULL);
    own.series = series_find(&own.store, along, NULL);
    if (own.series.column < 0 && own.store.count && !against)
        warn("no real parameter is swept, so each root is a curve of its own");
    own.curves = curves_follow(&own.store, &own.series);
    follow_other();
    write_all(&own.store, &own.curves, !where);
    if (where && !crossings_write(&own, against ? &other : NULL, &condition))
        warn_of_no_crossing(&own.store, &own.series, &own.curves);
    notes_close();
    condition_free(&condition);
    release(&own);
    release(&other);
    return output_close(own.store.unresolved || other.store.unresolved ? EXIT_UNRESOLVED : EXIT_DONE);
}
