/* One mode's field, from the samples of `fields`: curves along the radius, or a map of the cross-section. */
#include "guide/mode/guide.h"
#include "guide/mode/mode.h"
#include "pipeline/plot/axis.h"

#include <stdlib.h>

#define DEPTH 1e-6                     /* a logarithmic axis reaches down to this share of the peak */
#define ABSENT 1e-9                    /* a component under this share of the largest is only rounding */
#define VACUUM_IMPEDANCE 376.730313412 /* Ω */
#define ARROWS 15                      /* at most this many across a map */

/* One row of `fields`. */
struct field_sample {
    double x, y, color;
    double complex field[FIELD_COMPONENTS];
};

struct sampled_mode {
    struct plot *plot;
    const struct function *function;
    bool micrometres, unit_power;
    struct field_sample *samples;
    size_t count;
};

static bool read_sample(struct job *job, struct row row, const char *color, struct field_sample *sample)
{
    for (unsigned c = 0; c < FIELD_COMPONENTS; c++) {
        double re, im;
        if (!job_number(job, row, COL_FIELD + 2 * c, REQUIRED, &re) ||
            !job_number(job, row, COL_FIELD + 2 * c + 1, REQUIRED, &im))
            return false;
        sample->field[c] = CMPLX(re, im);
    }
    sample->color = intensity(sample->field);
    if (color && header_find(job->binding.layout.header, color) < 0)
        return complain(&job->complaint, "--color: the stream has no column '%.60s'%s", color,
                        column_suggest(job->binding.layout.header, color).text);
    if (color && !parse_real(row_cell(row, header_find(job->binding.layout.header, color)), &sample->color))
        return job_refuse(job, row, "there is no number in the column that --color names");
    return job_number(job, row, COL_X, REQUIRED, &sample->x) &&
           job_number(job, row, COL_Y, REQUIRED, &sample->y);
}

static struct axis length_axis(const struct sampled_mode *p, enum axis_name which, const char *name,
                               double low, double high)
{
    char label[128];
    return plot_axis(p->plot, which, label, column_label(name, p->micrometres, label), low, high);
}

/* The low end of an axis: one value if it is logarithmic, and another if it is linear. */
static double floor_of(const struct sampled_mode *p, enum axis_name which, double logarithmic, double linear)
{
    return axis_is_logarithmic(p->plot, which) ? logarithmic : linear;
}

/* A label for the field, or with `squared` for its square, with the unit. */
static void field_label(const struct sampled_mode *p, const char *name, bool squared, char label[128])
{
    if (p->unit_power && p->micrometres)
        snprintf(label, 128, "%s (%s, for 1 W%s)", name, squared ? "V²/µm²" : "V/µm",
                 guide_of(p->function)->geometry->flat ? " per µm of width" : "");
    else
        snprintf(label, 128, "%s (%s)", name, p->unit_power ? "for unit power" : "arbitrary units");
}

/* Draws the components that are not zero: E in whole lines, and H in dashes. */
static void plot_components(const struct sampled_mode *p, const double *peak, double top)
{
    static const char *const names[2][FIELD_COMPONENTS] = {
        {"E_r", "E_φ", "E_z", "Z_0H_r", "Z_0H_φ", "Z_0H_z"},
        {"E_x", "E_y", "E_z", "Z_0H_x", "Z_0H_y", "Z_0H_z"}};
    static const char *const colors[] = {"#2f5a9e", "#e8710a", "#2a9d6a"};
    const char *before = "set key outside right top reverse Left samplen 4 spacing 1.3\nplot ";
    for (int c = 0; c < FIELD_COMPONENTS; c++)
        if (peak[c] >= ABSENT * top) {
            fprintf(p->plot->script, "%s$spots using 1:%d with lines lw 2 dt %s lc '%s' title '%s'", before,
                    c + 2, c < H_R ? "1" : "(5,4)", colors[c % 3],
                    names[guide_of(p->function)->geometry->flat][c]);
            before = ", ";
        }
    fputc('\n', p->plot->script);
}

static void draw_curves(const struct sampled_mode *p)
{
    FILE *script = p->plot->script;
    bool slab = guide_of(p->function)->geometry->flat;
    double peak[FIELD_COMPONENTS] = {0}, top = 0, end = 0;
    char label[128];
    field_label(p, "magnitude", false, label);
    for (const struct field_sample *s = p->samples; s < p->samples + p->count; s++) {
        end = larger(s->x, end);
        for (int c = 0; c < FIELD_COMPONENTS; c++) {
            peak[c] = larger(magnitude(s->field[c]), peak[c]);
            top = larger(peak[c], top);
        }
    }
    struct axis r = length_axis(p, AXIS_X, slab ? "x" : "r",
                                floor_of(p, AXIS_X, end / (double)p->count, smaller(p->samples[0].x, 0)),
                                end),
                size =
                    plot_axis(p->plot, AXIS_Y, label, true, floor_of(p, AXIS_Y, DEPTH * top, 0), 1.05 * top);
    struct outline circle;
    for (int i = 0; guide_of(p->function)->type->interface(p->function, i, &circle); i++)
        for (int side = slab ? 1 : -1; side <= 1; side += 2) {
            double x = creal(circle.centre) + side * sqrt(circle.radius * circle.radius -
                                                          cimag(circle.centre) * cimag(circle.centre));
            if (x >= 0 && x < end)
                fprintf(script,
                        "set arrow from first %.9g, graph 0 rto first 0, graph 1 nohead back lw 0.6 lc "
                        "'gray60'\n",
                        on_axis(r, x));
        }
    fputs("$spots << END\n", script);
    for (const struct field_sample *s = p->samples; s < p->samples + p->count; s++) {
        fprintf(script, "%.9g", on_axis(r, s->x));
        for (int c = 0; c < FIELD_COMPONENTS; c++)
            fprintf(script, " %.9g", on_axis(size, magnitude(s->field[c])));
        fputc('\n', script);
    }
    fputs("END\n", script);
    plot_components(p, peak, top);
}

/* Arrows show the transverse electric field at the instant when it is largest. */
static void write_arrows(const struct sampled_mode *p, size_t across, struct axis axis, double spacing)
{
    double complex strongest = 0;
    for (const struct field_sample *s = p->samples; s < p->samples + p->count; s++)
        for (int c = E_R; c <= E_PHI; c++)
            strongest = norm2(s->field[c]) > norm2(strongest) ? s->field[c] : strongest;
    size_t stride = across / ARROWS + 1, first = (across - 1) / 2 % stride;
    fputs("$arrows << END\n", p->plot->script);
    for (size_t i = 0; i < p->count && strongest != 0; i++) {
        const struct field_sample *s = &p->samples[i];
        double complex arrow = CMPLX(creal(s->field[E_R] / strongest), creal(s->field[E_PHI] / strongest)) *
                               direction(atan2(s->y, s->x));
        if (i % across % stride != first || i / across % stride != first || magnitude(arrow) < 0.15)
            continue;
        arrow *= 0.8 * spacing * (double)stride / axis.unit;
        fprintf(p->plot->script, "%.6g %.6g %.6g %.6g\n", on_axis(axis, s->x) - creal(arrow) / 2,
                on_axis(axis, s->y) - cimag(arrow) / 2, creal(arrow), cimag(arrow));
    }
    fputs("0 0 0 0\nEND\n", p->plot->script);
}

static void draw_map(const struct sampled_mode *p, size_t across)
{
    FILE *script = p->plot->script;
    double end = -p->samples[0].x, low = 0, high = 0;
    char label[128];
    field_label(p, "|E|²", true, label);
    for (const struct field_sample *s = p->samples; s < p->samples + p->count; s++) {
        low = smaller(s->color, low);
        high = larger(s->color, high);
    }
    struct axis x = length_axis(p, AXIS_X, "x", -end, end), y = length_axis(p, AXIS_Y, "y", -end, end);
    bool enhanced = !p->plot->color || column_label(p->plot->color, p->micrometres && p->unit_power, label);
    struct axis color =
        plot_axis(p->plot, AXIS_COLOR, label, enhanced, floor_of(p, AXIS_COLOR, DEPTH * high, low), high);
    struct outline circle;
    for (int i = 0; guide_of(p->function)->type->interface(p->function, i, &circle); i++)
        fprintf(
            script, "set object circle at %.9g,%.9g size %.9g front clip fs empty border lc 'white' lw 0.8\n",
            on_axis(x, creal(circle.centre)), on_axis(y, cimag(circle.centre)), on_axis(x, circle.radius));
    fputs("$spots << END\n", script);
    for (const struct field_sample *s = p->samples; s < p->samples + p->count; s++)
        fprintf(script, "%.9g %.9g %.7g\n", on_axis(x, s->x), on_axis(y, s->y),
                on_axis(color, larger(s->color, floor_of(p, AXIS_COLOR, DEPTH * high, low))));
    fputs("END\n", script);
    write_arrows(p, across, x, 2 * end / (double)(across - 1));
    fputs("set size square\nplot $spots with image, $arrows with vectors head filled size graph 0.012,22 "
          "fixed lw 0.9 lc '#e0451a'\n",
          script);
}

static bool same_cell(const struct job *job, struct row a, struct row b, enum column_id id)
{
    return spans_equal(cell_of(job, a, id), cell_of(job, b, id));
}

/* Reads the samples of the first mode. */
static bool read_samples(struct job *job, struct sampled_mode *p)
{
    struct row first = job->parsed[0].row;
    if (job->parsed[0].kind != KIND_FIELD || !job->binding.family.relation)
        return job_refuse(job, first, "this is not a sample of a field; put `fields` before modeplot");
    for (const struct parsed_row *r = job->parsed; r < job->parsed + job->row_count && r->kind == KIND_FIELD;
         r++) {
        if (!same_cell(job, first, r->row, COL_RE) || !same_cell(job, first, r->row, COL_IM) ||
            !same_cell(job, first, r->row, COL_LOG_R)) {
            warn("the case has several modes; drawing the first, unless modeinfo --label picks another");
            break;
        }
        if (!read_sample(job, r->row, p->plot->color, &p->samples[p->count++]))
            return false;
    }
    return job_open_function(job);
}

/* With lengths in µm, a mode of unit power times sqrt(Z₀) is one of 1 W in V/µm. */
static void convert_to_volts(struct sampled_mode *p)
{
    for (struct field_sample *s = p->samples; s < p->samples + p->count; s++) {
        for (int c = 0; c < FIELD_COMPONENTS; c++)
            s->field[c] *= sqrt(VACUUM_IMPEDANCE);
        s->color *= p->plot->color ? 1 : VACUUM_IMPEDANCE;
    }
}

static bool draw_case(struct plot *plot, struct job *job)
{
    struct sampled_mode p = {plot, .samples = allocate(job->row_count, sizeof *p.samples)};
    plot->drawn = read_samples(job, &p);
    size_t across = (size_t)rint(sqrt((double)p.count));
    bool map = p.samples[0].y != 0;
    if (plot->drawn && (p.count < 2 || (map && across * across != p.count)))
        plot->drawn = job_refuse_case(job, "the samples are neither a radius nor a whole square grid");
    if (plot->drawn) {
        struct caption title = {.width = 0};
        caption_add_cell(&title, cell_of(job, job->parsed[0].row, COL_LABEL));
        if (!plot->title && title.width)
            plot_caption(plot, &title);
        p.function = job->problem.function;
        p.micrometres = job->problem.micrometres;
        p.unit_power = cell_says(cell_of(job, job->parsed[0].row, COL_NORMALISED), "power");
        if (p.unit_power && p.micrometres)
            convert_to_volts(&p);
        if (map)
            draw_map(&p, across);
        else
            draw_curves(&p);
    }
    free(p.samples);
    return plot->drawn;
}

const struct picture field_picture = {"field", draw_case, NULL};
