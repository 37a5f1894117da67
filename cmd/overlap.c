/*
 * overlap: the power that couples from each mode on standard input to each mode in a file, or from a beam to
 * it.
 */
#include "guide/mode/beam.h"
#include "guide/mode/plane_coupling.h"
#include "pipeline/filter/filter.h"
#include "pipeline/filter/flag_values.h"
#include "pipeline/filter/mode_file.h"

#include <stdio.h>
#include <stdlib.h>

#define MOST_NEGLECTED 0.005 /* warn if the formula neglects more than this share of the power */
#define MOST_EXCESS 1e-6     /* warn if a mode's couplings add up to more than 1 plus this */
#define STEEPEST_JOINT 10.0  /* degrees; the formula neglects about sin²θ/2, which is 1.5% there */
#define NARROWEST_BEAM 1.5   /* wavelengths in the guide, across a beam whose axial field is still slight */

enum { BEAM, OFFSET, TILT, SETTINGS };

static const char *const setting_names[SETTINGS][2] = {
    {"beam_mfd", JOINT "beam_mfd"}, {"offset", JOINT "offset"}, {"tilt", JOINT "tilt"}};
static const char *setting_text[SETTINGS];
static struct flag_values settings[SETTINGS];
static size_t alignments; /* each beam with each offset and tilt */

static const struct flag flags[] = {
    {"--gaussian", "MFD", "launch a Gaussian beam of this 1/e^2 diameter into each mode, with no FILE",
     &setting_text[BEAM]},
    {"--offset", "LENGTHS", "move the file's guide or the beam this far along x", &setting_text[OFFSET]},
    {"--tilt", "DEGREES", "tilt the incoming light this far towards x", &setting_text[TILT]},
    {0}};

static struct command command = {
    .name = "overlap",
    .operand_synopsis = "[FILE]",
    .summary =
        "Pairs each mode with each mode of FILE at its wavelength, and adds the share of power that passes.",
    .example =
        "singularities k=2 eps_c=2 | contours | apm | polish >a.csv; overlap a.csv --offset 0.2 <a.csv",
    .flags = flags,
    .takes_verb = true};

static struct mode_file file = {.store.reader.command = &command};

/* Scripts count from the last column after a plain `--offset LENGTH`, so that adds none. */
static bool has_column(int setting)
{
    return setting_text[setting] && (settings[setting].is_list || setting_text[BEAM] || setting_text[TILT]);
}

/* The name of a setting's column. A column `offset` that is not from overlap is left alone. */
static const char *setting_name(const struct header *header, int setting)
{
    int column = header_find(header, setting_names[setting][0]);
    return setting_names[setting][column >= 0 && column < header_find(header, "coupling")];
}

static bool add_columns(struct header *header, const char *function, struct complaint *complaint)
{
    (void)function;
    bool sound = header_ensure(header, COL_LABEL, COL_LABEL, complaint) &&
                 header_ensure(header, setting_text[BEAM] ? COL_COUPLING : COL_OTHER_LABEL,
                               setting_text[BEAM] ? COL_COUPLING_Y : COL_OTHER_CASE, complaint);
    for (int s = 0; s < SETTINGS && sound; s++)
        if (has_column(s) && header_find(header, setting_name(header, s)) < 0)
            sound = header_add(header, span_of(setting_name(header, s)), complaint);
    return sound;
}

/* The tilt changes fastest. */
static double setting_value(size_t alignment, int setting)
{
    for (int faster = SETTINGS - 1; faster > setting; faster--)
        alignment /= settings[faster].count;
    return settings[setting].value[alignment % settings[setting].count];
}

/* `wavenumber` is that of the incoming light along its own axis. */
static struct misalignment misalignment_of(size_t alignment, double wavenumber)
{
    return (struct misalignment){setting_value(alignment, OFFSET),
                                 wavenumber * sin(setting_value(alignment, TILT) * PI / 180)};
}

/*
 * Whether nothing couples between the input's case and modes of this order, since both are round and on one
 * axis.
 */
static bool is_orthogonal(const struct job *job, int other_order)
{
    int order = mode_set_order(guide_of(job->problem.function));
    for (int s = OFFSET; s <= TILT; s++)
        if (settings[s].count > 1 || settings[s].value[0] != 0)
            return false;
    return order >= 0 && other_order >= 0 && order != other_order;
}

/* Whether the beam, or any of the file's cases that were chosen, may couple to the input's case. */
static bool needs_fields(const struct job *job)
{
    bool needed = setting_text[BEAM] && !is_orthogonal(job, BEAM_ORDER);
    for (size_t n = 0; n < file.current_count; n++)
        needed |= !is_orthogonal(job, file.current[n]->order);
    return needed;
}

/* Sums for one mode of the input and one alignment, over all the modes of one guide in the file. */
struct total {
    double coupling, neglected;
};

/*
 * One case of the input. Each array has an item for each alignment and mode, with the mode changing fastest.
 */
struct pairing {
    struct job *job;
    struct mode_set own;
    struct buffer *rows; /* so that a mode's rows come out together */
    int column[SETTINGS];
    char setting[SETTINGS][NUMBER_BYTES];
};

static void set_settings(struct pairing *p, size_t alignment)
{
    for (int s = 0; s < SETTINGS; s++)
        if (p->column[s] >= 0)
            set_cell(&p->job->writer, p->column[s],
                     (struct span){p->setting[s], format_real(p->setting[s], setting_value(alignment, s))});
}

static bool warn_of_reflection(const struct pairing *p, const struct total *total)
{
    char text[NOTE_BYTES];
    size_t worst = 0, fullest = 0;
    for (size_t i = 1; i < alignments * p->own.count; i++) {
        worst = total[i].neglected > total[worst].neglected ? i : worst;
        fullest = total[i].coupling > total[fullest].coupling ? i : fullest;
    }
    bool reflects = total[worst].neglected > MOST_NEGLECTED;
    if (!reflects && !(total[fullest].coupling > 1 + MOST_EXCESS))
        return true;
    const char *label = p->own.entry[(reflects ? worst : fullest) % p->own.count].label;
    if (reflects)
        snprintf(text, sizeof text,
                 "coupling neglects reflection at the joint, so it may be off by up to about %.2g%% of the "
                 "power of %s",
                 100 * total[worst].neglected,
                 setting_text[BEAM] ? "the beam"
                 : *label           ? label
                                    : "a mode");
    else
        snprintf(text, sizeof text,
                 "the shares of the power of %s add up to 1 + %.1g, since coupling neglects reflection at "
                 "the joint, and modes that lose power interfere",
                 *label ? label : "a mode", total[fullest].coupling - 1);
    return job_warn(p->job, text);
}

/*
 * From `count` of the input's modes to each of `to`, in one alignment. Those into mode j of `to` start at
 * found[j·alignments·modes]. A coupling that cannot be integrated is left empty, with a warning.
 */
static void find_couplings(struct pairing *p, size_t first, size_t count, struct mode_tables to,
                           struct misalignment apart, struct coupling *found)
{
    const struct field_table *from = p->own.table + first;
    size_t stride = alignments * p->own.count;
    if (!to.table->plane && !from->plane) {
        require_memory(couplings_find((struct mode_tables){from, count}, to, apart, found, stride));
        return;
    }
    for (size_t j = 0; j < to.count; j++)
        for (size_t i = 0; i < count; i++)
            if (!plane_coupling_find(&from[i], &to.table[j], apart, &found[i + j * stride])) {
                found[i + j * stride] = (struct coupling){NAN, NAN, {NAN, NAN}, 0};
                if (!job_warn(p->job, "coupling is empty where the fields oscillate too often to integrate"))
                    quit_over(&p->job->complaint);
            }
}

/* Writes the couplings that were found, with the file's mode if there is one, and adds them to the totals. */
static void write_couplings(struct pairing *p, const struct coupling *found, const char *other_label,
                            double other_case, struct total *total)
{
    struct writer *w = &p->job->writer;
    for (size_t n = 0; n < alignments * p->own.count; n++) {
        const struct mode_entry *own = &p->own.entry[n % p->own.count];
        double mean = (found[n].x + found[n].y) / 2;
        total[n].coupling += mean;
        total[n].neglected += found[n].neglected;
        w->out = &p->rows[n];
        if (!cell_of(p->job, own->row, COL_LABEL).length)
            set_text(w, COL_LABEL, own->label);
        set_text(w, COL_OTHER_LABEL, other_label);
        set_number(w, COL_COUPLING, mean);
        set_number(w, COL_COUPLING_DB, mean > 0 ? 10 * log10(mean) : NAN);
        set_number(w, COL_COUPLING_X, found[n].x);
        set_number(w, COL_COUPLING_Y, found[n].y);
        set_number(w, COL_OTHER_CASE, other_case);
        set_settings(p, n / p->own.count);
        write_row(w, own->row);
    }
    w->out = &p->job->out;
}

/* A slab's beam is centred on its films, and has the polarisation of the modes. */
static bool launch_beam(struct pairing *p)
{
    const struct guide *guide = guide_of(p->job->problem.function);
    size_t modes = p->own.count;
    struct total *total = allocate(alignments * modes, sizeof *total);
    struct coupling *found = allocate(alignments * modes, sizeof *found);
    bool flat = guide->geometry->flat;
    double narrowest = INFINITY;
    for (size_t a = 0; a < alignments; a++) {
        struct field_table beam;
        require_memory(beam_tabulate(&beam, setting_value(a, BEAM),
                                     larger(p->own.entry->beta / creal(guide->k), 1), flat));
        narrowest = smaller(setting_value(a, BEAM), narrowest);
        struct misalignment apart = misalignment_of(a, creal(guide->k));
        apart.offset += flat ? guide->radius / 2 : 0;
        if (p->own.table)
            find_couplings(p, 0, modes, (struct mode_tables){&beam, 1}, apart, found + a * modes);
        field_table_free(&beam);
    }
    for (struct coupling *c = found; c < found + alignments * modes && !flat; c++) {
        c->x = c->back[0];
        c->y = c->back[1];
    }
    write_couplings(p, found, "", NAN, total);
    free(found);
    bool sound = warn_of_reflection(p, total) &&
                 (narrowest * larger(p->own.entry->beta, creal(guide->k)) > 2 * PI * NARROWEST_BEAM ||
                  job_warn(p->job, "so narrow a beam is not paraxial, so its coupling is rough"));
    free(total);
    return sound;
}

/* Pairs each mode of the input with each of one case in the file. Returns how many modes that has. */
static size_t pair_with(struct pairing *p, struct filed_case *c, struct total *total)
{
    bool orthogonal = is_orthogonal(p->job, c->order);
    const struct mode_set *other = mode_file_modes(&file, c, !orthogonal);
    size_t modes = p->own.count;
    struct coupling *found = allocate(other->count * alignments * modes, sizeof *found);
    for (size_t a = 0; a < alignments && !orthogonal && other->count; a++) {
        size_t together = setting_value(a, TILT) == 0 ? modes : 1; /* tilted, each mode has its own ramp */
        for (size_t i = 0; i < modes; i += together)
            find_couplings(p, i, together, (struct mode_tables){other->table, other->count},
                           misalignment_of(a, p->own.entry[i].beta), found + a * modes + i);
    }
    for (size_t j = 0; j < other->count; j++)
        write_couplings(p, found + j * alignments * modes, other->entry[j].label, c->number, total);
    free(found);
    mode_file_release(&file, c);
    return other->count;
}

static bool pair_with_file(struct pairing *p)
{
    struct job *job = p->job;
    size_t partners = 0, guides = 0;
    bool sound = true;
    struct {
        uint64_t guide;
        struct total *total;
    } *sums = allocate(file.current_count, sizeof *sums);
    for (size_t n = 0; n < file.current_count; n++) {
        size_t i = guides;
        while (i > 0 && sums[i - 1].guide != file.current[n]->guide)
            i--;
        if (i == 0) {
            sums[guides].guide = file.current[n]->guide;
            sums[guides].total = allocate(alignments * p->own.count, sizeof *sums->total);
            i = ++guides;
        }
        partners += pair_with(p, file.current[n], sums[i - 1].total);
    }
    for (size_t i = 0; i < guides; i++) {
        sound = sound && warn_of_reflection(p, sums[i].total);
        free(sums[i].total);
    }
    free(sums);
    return sound &&
           (partners || job_warn(job, "the file has no mode at this wavelength, so the case has no rows"));
}

static bool check_case(struct job *job)
{
    if (!mode_set_check(job))
        return false;
    if (!job->problem.micrometres && (settings[OFFSET].has_unit || settings[BEAM].has_unit))
        return job_refuse_case(job, settings[BEAM].has_unit
                                        ? "--gaussian has a unit, but this case's lengths have none"
                                        : "--offset has a unit, but this case's lengths have none");
    if (job->problem.micrometres ? file.without_units : file.with_units)
        return job_refuse_case(job, "give units to the lengths of both guides, or of neither");
    return !(guide_of(job->problem.function)->geometry->flat ? file.has_fiber : file.has_slab) ||
           job_refuse_case(job, "a slab and a fiber cannot be coupled");
}

static bool process(struct job *job)
{
    const struct header *header = job->binding.layout.header;
    struct pairing p = {.job = job};
    if (!check_case(job))
        return false;
    if (!setting_text[BEAM])
        mode_file_choose(&file, creal(guide_of(job->problem.function)->k));
    bool sound = mode_set_read(&p.own, job, needs_fields(job));
    size_t count = alignments * p.own.count;
    p.rows = allocate(count, sizeof *p.rows);
    for (int s = 0; s < SETTINGS; s++) { /* one that an earlier overlap wrote is brought up to date */
        int column = header_find(header, setting_name(header, s));
        p.column[s] = column >= 0 && is_setting(&job->binding.layout, column) ? column : -1;
    }
    sound = sound && (!count || (setting_text[BEAM] ? launch_beam : pair_with_file)(&p));
    for (size_t i = 0; i < count; i++) {
        buffer_add(&job->out, p.rows[i].bytes, p.rows[i].length);
        job->out.failed |= p.rows[i].failed;
        free(p.rows[i].bytes);
    }
    for (const struct parsed_row *r = job->parsed; r < job->parsed + job->row_count && sound; r++)
        if (r->kind == KIND_UNRESOLVED) {
            set_settings(&p, 0);
            job_copy(job, *r);
        }
    free(p.rows);
    mode_set_free(&p.own);
    return sound;
}

static void read_settings(void)
{
    double steepest = 0;
    settings[BEAM] = flag_values_read("--gaussian", setting_text[BEAM], true);
    settings[OFFSET] = flag_values_read("--offset", setting_text[OFFSET], true);
    settings[TILT] = flag_values_read("--tilt", setting_text[TILT], false);
    alignments = settings[BEAM].count * settings[OFFSET].count * settings[TILT].count;
    if (alignments > MOST_FLAG_VALUES)
        quit(EXIT_USAGE, "the beams, offsets and tilts make more combinations than the limit of %d",
             MOST_FLAG_VALUES);
    for (size_t i = 0; i < settings[TILT].count; i++)
        steepest = larger(fabs(settings[TILT].value[i]), steepest);
    if (steepest >= 90)
        quit(EXIT_USAGE, "--tilt %.60s: an angle must be less than 90 degrees", setting_text[TILT]);
    if (steepest > STEEPEST_JOINT * (setting_text[BEAM] ? 2 : 1))
        warn("a tilt only turns the phase across the joint, which is rough at %g degrees", steepest);
    for (size_t i = 0; i < settings[BEAM].count && setting_text[BEAM]; i++)
        if (!(settings[BEAM].value[i] > 0))
            quit(EXIT_USAGE, "--gaussian %.60s: a diameter must be positive", setting_text[BEAM]);
}

int main(int argc, char **argv)
{
    command_parse(&command, argc, argv);
    if (!command.verb == !setting_text[BEAM] || command.function || command.operands)
        quit(EXIT_USAGE, "give one FILE, which holds the modes of the second guide, or else --gaussian MFD");
    read_settings();
    if (command.verb)
        mode_file_read(&file, command.verb);
    if (file.store.unresolved)
        say("%s has unresolved rows, so it may lack modes", command.verb);
    int status = filter_run(
        &command, &(struct filter){.fallback = KIND_ROOT, .add_columns = add_columns, .process = process});
    return output_close(file.store.unresolved ? EXIT_UNRESOLVED : status);
}
