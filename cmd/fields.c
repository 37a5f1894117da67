/* fields: turns each root into samples of its electric and magnetic field. */
#include "guide/mode/mode.h"
#include "pipeline/filter/filter.h"
#include "roots/truncated/truncation.h"

#define DEFAULT_POINTS 201
#define MOST_POINTS 100000
#define MOST_ACROSS 301   /* so that one mode's grid fits in a case */
#define DEFAULT_REACH 2   /* the default extent, in outer radii */
#define CIRCLES_REACH 1.2 /* the same for a fiber made of circles, whose field lies well within them */

static bool process(struct job *job);

static struct {
    long points, across; /* samples along a radius; and along a side of the grid, or 0 for no grid */
    double extent;       /* 0 for the default */
    bool extent_has_unit;
    enum pattern pattern;
} sampling;

/* A constant such as x, whose column is among the function's parameters, makes way for the coordinate. */
static bool rename_constants(struct header *header, const struct relation *relation,
                             struct complaint *complaint)
{
    const struct parameter *last = relation ? relation->parameters : NULL;
    while (last && last[1].name)
        last++;
    for (int i = header_find(header, "function") + 1; last && i < header_find(header, last->name); i++) {
        char name[MAX_NAME];
        if (!is_coordinate(header->name[i]) || header_find(header, "sz") >= 0)
            continue;
        snprintf(name, sizeof name, RENAMED "%s", header->name[i]);
        free(header->name[i]);
        if (!(header->name[i] = strdup(name)))
            return complain_of_memory(complaint);
    }
    return true;
}

/*
 * Scripts count on the columns of `fields` coming straight after q_factor, so modeinfo's columns from
 * lp_label on are moved behind them.
 */
static bool add_columns(struct header *header, const char *function, struct complaint *complaint)
{
    const struct relation *relation = relation_find(function);
    bool cartesian = sampling.pattern || (relation && relation->geometry->flat);
    int first = header_find(header, "q_factor") + 1, last = first;
    while (first > 0 && last < (int)header->count && column_named(header->name[last]) >= COL_LP_LABEL &&
           column_named(header->name[last]) <= COL_CUTOFF_WAVELENGTH)
        last++;
    if (!rename_constants(header, relation, complaint))
        return false;
    header->moved_from = (size_t)first;
    header->moved_to = (size_t)last;
    return header_ensure(header, COL_X, COL_NORMALISED, complaint) &&
           (!cartesian || header_ensure(header, COL_CARTESIAN, COL_CURVE - 1, complaint));
}

static struct filter filter = {.fallback = KIND_ROOT, .add_columns = add_columns, .process = process};
static const char *points_text, *grid_text, *extent_text, *polarisation;

static const struct flag flags[] = {
    {"--points", "N", "sample N points along the radius (the default, with 201)", &points_text},
    {"--grid", "N", "sample a square of N by N points instead", &grid_text},
    {"--extent", "R", "go out to this radius, not to twice the outermost one", &extent_text},
    {"--polarisation", "x|y", "sample the standing mode of orders m and -m, and add Cartesian components",
     &polarisation},
    THREADS_FLAG(filter),
    {0}};

static struct command command = {
    .name = "fields",
    .summary =
        "Replaces each root with samples of the six field components, at unit power where that exists.",
    .example = "singularities | contours | apm | polish | fields --points 50",
    .flags = flags};

static void set_complex(struct writer *w, enum column_id real_part, double complex z)
{
    set_number(w, real_part, creal(z));
    set_number(w, real_part + 1, cimag(z));
}

static void write_sample(struct writer *w, struct row row, struct mode *mode, double x, double y,
                         const char *normalised)
{
    double complex f[FIELD_COMPONENTS];
    bool slab = guide_of(mode->function)->geometry->flat;
    double r = slab ? x : hypot(x, y), phi = slab ? 0 : atan2(y, x);
    mode->type->field(mode, x, y, sampling.pattern, f);
    set_text(w, COL_KIND, kind_names[KIND_FIELD]);
    set_number(w, COL_X, x);
    set_number(w, COL_Y, y);
    set_number(w, COL_R, r);
    set_number(w, COL_PHI, phi);
    for (unsigned c = 0; c < FIELD_COMPONENTS; c++)
        set_complex(w, COL_FIELD + 2 * c, f[c]);
    for (unsigned magnetic = 0; magnetic < 2 && (sampling.pattern || slab); magnetic++) {
        const double complex *part = f + (magnetic ? H_R : E_R), turn = direction(phi);
        set_complex(w, COL_CARTESIAN + 4 * magnetic, part[0] * creal(turn) - part[1] * cimag(turn));
        set_complex(w, COL_CARTESIAN + 4 * magnetic + 2, part[0] * cimag(turn) + part[1] * creal(turn));
    }
    set_number(w, COL_SZ, axial_flux(f));
    set_text(w, COL_NORMALISED, normalised);
    write_row(w, row);
}

static bool write_mode(struct job *job, struct row row, struct mode *mode)
{
    struct root root;
    if (!job_mode_root(job, row, &root))
        return false;
    if (is_simple(job->problem.function, &root) && !root_is_true(job->problem.function, &root) &&
        !job_warn(job,
                  "a row is not a root of its guide to eight digits, so its fields jump; run polish first"))
        return false;
    const struct guide *guide = guide_of(job->problem.function);
    const char *normalised = mode->type->solve(mode, &root) ? mode_normalise(mode, sampling.pattern) : NULL;
    if (!normalised) {
        job_write_gaps(job, &(struct gap){{root.z, root.z}, "the fields of this root cannot be found"}, 1,
                       row);
        return true;
    }
    double extent = sampling.extent > 0
                        ? sampling.extent
                        : (guide->geometry->of_circles ? CIRCLES_REACH : DEFAULT_REACH) * guide->radius;
    for (long i = 0, last = sampling.across - 1; i < sampling.across * sampling.across; i++) {
        long across = 2 * (i % sampling.across) - last, up = 2 * (i / sampling.across) - last;
        write_sample(&job->writer, row, mode, extent * (double)across / (double)last,
                     extent * (double)up / (double)last, normalised);
    }
    double first = 0;
    if (guide->geometry->flat) {
        first = -(sampling.extent > 0 ? sampling.extent : mode->margin);
        extent = guide->radius - 2 * first;
    }
    for (long i = 0; i < sampling.points && !sampling.across; i++)
        write_sample(&job->writer, row, mode, first + extent * (double)i / (double)(sampling.points - 1), 0,
                     normalised);
    return true;
}

static bool process(struct job *job)
{
    if (!job->binding.family.relation)
        return job_refuse_case(job, "only the modes of a fiber, a slab or a sphere have fields");
    if (sampling.across && job->binding.family.relation->geometry->flat)
        return job_refuse_case(job, "a slab's field varies along x only, so it takes no --grid");
    if (!job_open_function(job))
        return false;
    if (sampling.extent_has_unit && !job->problem.micrometres)
        return job_refuse_case(job, "--extent has a unit, but this case's lengths have none");
    const struct mode_request request = {0};
    struct mode *mode = guide_of(job->problem.function)->type->mode_new(job->problem.function, &request);
    if (!mode)
        return complain_of_memory(&job->complaint);
    bool sound = true;
    for (const struct parsed_row *r = job->parsed; r < job->parsed + job->row_count && sound; r++) {
        if (r->kind == KIND_ROOT)
            sound = write_mode(job, r->row, mode);
        else if (r->kind == KIND_UNRESOLVED)
            job_copy(job, *r);
        else if (is_contour(r->kind) || r->kind == KIND_FIELD)
            sound = job_refuse(job, r->row,
                               "this row is not a root; fields reads the output of polish or modeinfo");
    }
    mode->type->free(mode);
    return sound;
}

int main(int argc, char **argv)
{
    command_parse(&command, argc, argv);
    if (points_text && grid_text)
        quit(EXIT_USAGE, "give --points or --grid, not both");
    sampling.points = flag_whole("--points", points_text, 2, MOST_POINTS, DEFAULT_POINTS);
    sampling.across = flag_whole("--grid", grid_text, 2, MOST_ACROSS, 0);
    sampling.extent = extent_text ? flag_length("--extent", extent_text, &sampling.extent_has_unit) : 0;
    if (polarisation && strcmp(polarisation, "x") != 0 && strcmp(polarisation, "y") != 0)
        quit(EXIT_USAGE, "--polarisation %.60s: it must be x or y", polarisation);
    sampling.pattern = !polarisation ? TURNING : *polarisation == 'x' ? STANDING_X : STANDING_Y;
    return output_close(filter_run(&command, &filter));
}
