/* overlap: the power that couples from each mode on standard input to each mode in a file. */
#include "base/csv/cell.h"
#include "guide/mode/plane_coupling.h"
#include "pipeline/filter/filter.h"
#include "pipeline/filter/mode_set.h"

#include <stdio.h>
#include <stdlib.h>

#define SAME_WAVELENGTH 1e-9 /* relative; enough for a spreadsheet's digits */

#define MOST_NEGLECTED 0.005 /* warn if the formula neglects more than this share of the power */
#define MOST_EXCESS 1e-6     /* warn if a mode's couplings add up to more than 1 plus this */

static bool process(struct job *job);

static bool add_columns(struct header *header, const char *function, struct complaint *complaint)
{
    (void)function;
    return header_ensure(header, COL_LABEL, COL_LABEL, complaint) &&
           header_ensure(header, COL_OTHER_LABEL, COL_OTHER_CASE, complaint);
}

static const char *offset_text;
static const struct flag flags[] = {
    {"--offset", "LENGTH", "move the file's guide this far along x", &offset_text}, {0}};

static struct command command = {
    .name = "overlap",
    .operand_synopsis = "FILE",
    .summary =
        "Pairs each mode with each mode of FILE at its wavelength, and adds the share of power that passes.",
    .example =
        "singularities k=2 eps_c=2 | contours | apm | polish >a.csv; overlap a.csv --offset 0.2 <a.csv",
    .flags = flags,
    .takes_verb = true};

/* The file's cases, and the modes of those at the last wavelength asked for. */
static struct {
    struct store store;
    struct job *job;
    struct other_case {
        double k;
        bool micrometres, open; /* `open`: its modes have been read */
        const struct geometry *geometry;
        uint64_t guide; /* the same for cases that differ only in their order or polarisation */
        struct mode_set modes;
    } * cases;
    double offset;
    bool offset_has_unit;
} file = {.store.reader.command = &command};

static uint64_t hash_of_guide(const struct job *job)
{
    const struct binding *b = &job->binding;
    uint64_t hash = 0;
    for (int i = 0; i < (int)b->layout.header->count; i++)
        if (b->operands[i].role != NO_ROLE && b->operands[i].quantity != ORDER &&
            b->operands[i].quantity != POLARISATION)
            hash = cell_hash(hash, row_cell(job->parsed[0].row, i));
    return hash;
}

static void read_file(const char *path)
{
    store_read(&file.store, path);
    file.job = store_job(&file.store);
    file.cases = allocate(file.store.count, sizeof *file.cases);
    for (size_t i = 0; i < file.store.count; i++) {
        store_visit(&file.store, i, file.job);
        if (!mode_set_check(file.job))
            store_quit(&file.store, &file.job->complaint);
        file.cases[i].k = creal(guide_of(file.job->problem.function)->k);
        file.cases[i].geometry = file.job->binding.family.relation->geometry;
        file.cases[i].guide = hash_of_guide(file.job);
        file.cases[i].micrometres = file.job->problem.micrometres;
    }
}

/* Whether the file's case has the wavenumber k. If so its modes are read, and if not they are freed. */
static bool is_at(struct other_case *other, double k)
{
    if (fabs(other->k - k) > SAME_WAVELENGTH * k) {
        mode_set_free(&other->modes);
        return other->open = false;
    }
    store_visit(&file.store, (size_t)(other - file.cases), file.job);
    if (!other->open && !(mode_set_check(file.job) && mode_set_read(&other->modes, file.job)))
        store_quit(&file.store, &file.job->complaint);
    store_deliver(file.job);
    return other->open = true;
}

/* Sums for one mode of the input, over all the modes of one guide in the file. */
struct total {
    double coupling, neglected;
};

static bool warn_of_reflection(struct job *job, const struct mode_set *own, const struct total *total)
{
    char text[NOTE_BYTES];
    size_t worst = 0, fullest = 0;
    for (size_t i = 1; i < own->count; i++) {
        worst = total[i].neglected > total[worst].neglected ? i : worst;
        fullest = total[i].coupling > total[fullest].coupling ? i : fullest;
    }
    if (total[worst].neglected > MOST_NEGLECTED)
        snprintf(text, sizeof text,
                 "coupling neglects reflection at the joint, so it may be off by up to about %.2g%% of the "
                 "power of %s",
                 100 * total[worst].neglected, *own->entry[worst].label ? own->entry[worst].label : "a mode");
    else if (total[fullest].coupling > 1 + MOST_EXCESS)
        snprintf(text, sizeof text,
                 "the shares of the power of %s add up to 1 + %.1g, since coupling neglects reflection at "
                 "the joint, and modes that lose power interfere",
                 *own->entry[fullest].label ? own->entry[fullest].label : "a mode",
                 total[fullest].coupling - 1);
    else
        return true;
    return job_warn(job, text);
}

/* A coupling that cannot be integrated is left empty, with a warning. */
static void find_couplings(struct job *job, const struct mode_set *own, const struct field_table *to,
                           struct coupling *found)
{
    if (!to->plane && !own->table->plane) {
        require_memory(couplings_find(own->table, own->count, to, file.offset, found));
        return;
    }
    for (size_t i = 0; i < own->count; i++)
        if (!plane_coupling_find(&own->table[i], to, file.offset, &found[i])) {
            found[i] = (struct coupling){NAN, NAN, 0};
            require_memory(
                job_warn(job, "coupling is empty where the fields oscillate too often to integrate"));
        }
}

/*
 * Pairs each mode of the input with each of `other`. Mode i of the input writes into rows[i], so that its
 * rows come out together.
 */
static void write_pairs(struct job *job, const struct mode_set *own, const struct mode_set *other,
                        struct buffer *rows, struct total *total)
{
    struct coupling *found = allocate(own->count, sizeof *found);
    struct writer *w = &job->writer;
    double number = NAN;
    parse_real(cell_of(file.job, file.job->parsed[0].row, COL_CASE), &number);
    for (size_t j = 0; j < other->count; j++) {
        find_couplings(job, own, &other->table[j], found);
        for (size_t i = 0; i < own->count; i++) {
            double mean = (found[i].x + found[i].y) / 2;
            total[i].coupling += mean;
            total[i].neglected += found[i].neglected;
            w->out = &rows[i];
            if (!cell_of(job, own->entry[i].row, COL_LABEL).length)
                set_text(w, COL_LABEL, own->entry[i].label);
            set_text(w, COL_OTHER_LABEL, other->entry[j].label);
            set_number(w, COL_COUPLING, mean);
            set_number(w, COL_COUPLING_DB, mean > 0 ? 10 * log10(mean) : NAN);
            set_number(w, COL_COUPLING_X, found[i].x);
            set_number(w, COL_COUPLING_Y, found[i].y);
            set_number(w, COL_OTHER_CASE, number);
            write_row(w, own->entry[i].row);
        }
    }
    w->out = &job->out;
    free(found);
}

/*
 * For each guide in the file that has been paired with this case, an array of totals: one for each input
 * mode.
 */
struct totals {
    size_t count;
    uint64_t *guide;
    struct total **total;
};

static struct total *total_for(struct totals *r, uint64_t guide, size_t modes)
{
    size_t i = r->count;
    while (i > 0 && r->guide[i - 1] != guide)
        i--;
    if (i > 0)
        return r->total[i - 1];
    r->guide[r->count] = guide;
    return r->total[r->count++] = allocate(modes, sizeof **r->total);
}

static bool pair_all(struct job *job, const struct mode_set *own, struct buffer *rows)
{
    struct totals totals = {0, allocate(file.store.count, sizeof *totals.guide),
                            allocate(file.store.count, sizeof *totals.total)};
    size_t partners = 0;
    bool sound = true;
    for (struct other_case *other = file.cases; other < file.cases + file.store.count && sound; other++) {
        if (other->micrometres != job->problem.micrometres) {
            sound = job_refuse_case(job, "give units to the lengths of both guides, or of neither");
        } else if (other->geometry->flat != job->binding.family.relation->geometry->flat) {
            sound = job_refuse_case(job, "a slab and a fiber cannot be coupled");
        } else if (is_at(other, creal(guide_of(job->problem.function)->k))) {
            write_pairs(job, own, &other->modes, rows, total_for(&totals, other->guide, own->count));
            partners += other->modes.count;
        }
    }
    for (size_t i = 0; i < totals.count; i++) {
        sound = sound && warn_of_reflection(job, own, totals.total[i]);
        free(totals.total[i]);
    }
    free(totals.guide);
    free(totals.total);
    return sound && (partners || !own->count ||
                     job_warn(job, "the file has no mode at this wavelength, so the case has no rows"));
}

static bool process(struct job *job)
{
    struct mode_set own = {0};
    bool sound = mode_set_check(job) &&
                 (job->problem.micrometres || !file.offset_has_unit ||
                  job_refuse_case(job, "--offset has a unit, but this case's lengths have none")) &&
                 mode_set_read(&own, job);
    struct buffer *rows = allocate(own.count, sizeof *rows);
    sound = sound && pair_all(job, &own, rows);
    for (size_t i = 0; i < own.count; i++) {
        buffer_add(&job->out, rows[i].bytes, rows[i].length);
        job->out.failed |= rows[i].failed;
        free(rows[i].bytes);
    }
    for (const struct parsed_row *r = job->parsed; r < job->parsed + job->row_count && sound; r++)
        if (r->kind == KIND_UNRESOLVED)
            job_copy(job, *r);
    free(rows);
    mode_set_free(&own);
    return sound;
}

int main(int argc, char **argv)
{
    command_parse(&command, argc, argv);
    if (!command.verb || command.function || command.operands)
        quit(EXIT_USAGE, "give one FILE, which holds the modes of the second guide");
    file.offset = offset_text ? flag_length("--offset", offset_text, true, &file.offset_has_unit) : 0;
    read_file(command.verb);
    if (file.store.unresolved)
        say("%s has unresolved rows, so it may lack modes", command.verb);
    int status = filter_run(
        &command, &(struct filter){.fallback = KIND_ROOT, .add_columns = add_columns, .process = process});
    return output_close(file.store.unresolved ? EXIT_UNRESOLVED : status);
}
