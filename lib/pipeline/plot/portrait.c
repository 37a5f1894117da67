/* The portrait: log|f| over the complex plane, with the poles, cut, contours and roots. */
#include "operand/region.h"
#include "pipeline/filter/search_input.h"
#include "pipeline/plot/axis.h"
#include "roots/contour/chain.h"
#include "roots/solve.h"
#include "roots/truncated/truncation.h"

#include <stdlib.h>

#define ACROSS 480 /* pixels */
#define COARSE 6   /* of them to one sample of a truncated function, which is costly; it divides ACROSS */
#define UP 360
#define PADDING 0.08  /* round what is shown, as a share of its size */
#define CLIPPED 0.002 /* share of the pixels beyond each end of the colour scale */

struct portrait {
    struct plot *plot;
    struct job *job;
    const struct function *function;
    struct shape region;
    bool has_region, has_view;
    struct box view;
    struct axis re, im;
    struct search search; /* holds the roots, if the stream has none */
};

/* Widens the view to hold the box. */
static void include(struct portrait *p, struct box box)
{
    p->view = p->has_view ? box_union(p->view, box) : box;
    p->has_view = true;
}

/*
 * Whether a row's outline is drawn. The box that closes a guided region is not: it reaches far beyond
 * anything of interest.
 */
static bool is_shown(const struct portrait *p, const struct parsed_row *r)
{
    return (is_contour(r->kind) || r->kind == KIND_UNRESOLVED) &&
           !(r->kind == KIND_BOX && p->has_region && p->region.kind == SHAPE_HALF_PLANE);
}

/* Makes the view hold the case's roots, contours and region. If the stream has no roots yet, finds them. */
static bool survey(struct portrait *p)
{
    struct job *job = p->job;
    bool sound = true, searched = false;
    for (const struct parsed_row *r = job->parsed; r < job->parsed + job->row_count && sound; r++) {
        struct shape shape;
        double complex z;
        searched |= r->kind == KIND_ROOT;
        if (r->kind == KIND_ROOT && (sound = job_point(job, r->row, &z)))
            include(p, (struct box){z, z});
        if (is_shown(p, r) && (sound = job_shape(job, *r, &shape)))
            include(p, shape.box);
    }
    /* polish drops the region's row, but its operands stay. */
    struct complaint none;
    bool sure,
        named = !p->has_region && region_of(&job->problem, &job->binding.family, &p->region, &sure, &none);
    bool guided = (p->has_region || named) && is_half_plane(&p->region);
    if (sound && p->has_region && !searched)
        search_all(&p->search, &p->region);
    for (size_t i = 0; i < p->search.root_count; i++)
        include(p, (struct box){p->search.roots[i].z, p->search.roots[i].z});
    if (guided)
        include(p, (struct box){p->function->domain.cut.branch, p->function->domain.cut.branch});
    else if (p->has_region || named)
        include(p, p->region.box);
    return sound && (p->has_view || job_refuse_case(job, "this case has no region, contour or root"));
}

/* Takes the view from --from and --to, or else pads the one that survey() found. */
static void choose_view(struct portrait *p)
{
    double complex from, to, centre = box_centre(p->view), half = box_half(p->view);
    const struct plot *plot = p->plot;
    if (plot->from || plot->to) {
        if (!plot->from || !plot->to || !parse_complex(span_of(plot->from), &from) ||
            !parse_complex(span_of(plot->to), &to) || creal(from) == creal(to) || cimag(from) == cimag(to))
            quit(EXIT_USAGE, "--from and --to must be opposite corners of a rectangle");
        p->view = box_between(from, to);
        return;
    }
    /* Equal scales keep circles round. */
    double width = larger(creal(half), cimag(half) * ACROSS / UP) * (1 + PADDING);
    if (!(width > 1e-13 * magnitude(centre)))
        width = p->function->span > 0 ? p->function->span : centre != 0 ? magnitude(centre) / 2 : 1;
    p->view = box_around(centre, width, larger(cimag(half) * (1 + PADDING), width / 2.5));
}

/* Applies --xrange and --yrange. */
static void narrow_view(struct portrait *p)
{
    double x[2] = {creal(p->view.lo), creal(p->view.hi)}, y[2] = {cimag(p->view.lo), cimag(p->view.hi)};
    if (p->plot->log)
        quit(EXIT_USAGE, "--log: a portrait's axes are linear, and its colour is a logarithm already");
    axis_given_range(p->plot, AXIS_X, &x[0], &x[1]);
    axis_given_range(p->plot, AXIS_Y, &y[0], &y[1]);
    p->view = (struct box){CMPLX(x[0], y[0]), CMPLX(x[1], y[1])};
}

static void write_landscape(const struct portrait *p)
{
    static double heights[ACROSS * UP];
    const struct function *f = p->function;
    struct chart chart = flat_chart(f, box_centre(p->view), f->domain.cut.angle + PI);
    double complex size = p->view.hi - p->view.lo;
    size_t finite = 0;
    fputs("$landscape << END\n", p->plot->script);
    double complex x[ACROSS];
    struct sample s[ACROSS];
    int block = is_truncated(f) ? COARSE : 1;
    for (int j = 0; j < UP; j++) {
        for (int i = 0; i < ACROSS / block; i++)
            x[i] = p->view.lo - chart.origin +
                   CMPLX(creal(size) * (i + 0.5) * block / ACROSS, cimag(size) * (j + 0.5 * block) / UP);
        if (j % block == 0)
            f->type->evaluate(f, &chart, (size_t)(ACROSS / block), x, WANT_VALUE | WANT_POLES, s);
        for (int i = 0; i < ACROSS; i++) {
            double height = (log(magnitude(s[i / block].f)) + creal(s[i / block].scale)) / log(10);
            heights[finite] = height;
            finite += isfinite(height) != 0;
            fprintf(p->plot->script, isfinite(height) ? "%.7g " : "NaN ", height);
        }
        fputc('\n', p->plot->script);
    }
    fputs("END\n", p->plot->script);
    qsort(heights, finite, sizeof *heights, compare_doubles);
    size_t clipped = (size_t)(CLIPPED * (double)finite);
    double low = finite ? heights[clipped] : 0, high = finite ? heights[finite - 1 - clipped] : 0;
    fprintf(p->plot->script, "set cbrange [%.7g:%.7g]\nset cblabel 'log_{10}|f|'\n", low,
            larger(high, low + 1e-3 + 1e-5 * fabs(low)));
}

static void write_point(const struct portrait *p, double complex z)
{
    fprintf(p->plot->script, "%.9g %.9g\n", on_axis(p->re, creal(z)), on_axis(p->im, cimag(z)));
}

static void write_outline(const struct portrait *p, const struct shape *shape, bool round)
{
    double complex half = box_half(shape->box);
    int corners = round ? 120 : 4;
    for (int i = 0; i <= corners; i++) {
        double complex unit =
            round ? direction(2 * PI * i / corners) : sqrt(2) * direction(PI / 4 + PI / 2 * i);
        write_point(p, box_centre(shape->box) + CMPLX(creal(half) * creal(unit), cimag(half) * cimag(unit)));
    }
    fputc('\n', p->plot->script);
}

/*
 * Writes the points of one layer of the picture, and returns how many items it has. The layer of KIND_CIRCLE
 * holds all contours.
 */
static size_t write_layer(const struct portrait *p, enum kind kind)
{
    const struct function *f = p->function;
    struct job *job = p->job;
    size_t count = 0;
    for (const struct parsed_row *r = job->parsed; r < job->parsed + job->row_count; r++) {
        struct shape shape;
        double complex z;
        bool outline = is_shown(p, r) && (r->kind == KIND_UNRESOLVED ? r->kind : KIND_CIRCLE) == kind;
        bool point = r->kind == kind && (kind == KIND_ROOT || kind == KIND_POLE);
        if (outline && job_shape(job, *r, &shape))
            write_outline(p, &shape, r->kind == KIND_CIRCLE || r->kind == KIND_ELLIPSE);
        if (point && job_point(job, r->row, &z))
            write_point(p, z);
        count += outline || point;
    }
    for (size_t i = 0; kind == KIND_ROOT && i < p->search.root_count; i++, count++)
        write_point(p, p->search.roots[i].z);
    struct chain chain = {0};
    if (kind == KIND_POLE && chain_list(&chain, f, &(struct shape){SHAPE_BOX, p->view}, 0))
        for (size_t i = 0; i < chain.count; i++, count++)
            write_point(p, chain.z[i]);
    chain_free(&chain);
    struct cut cut = f->domain.cut;
    if (kind == KIND_BRANCH && cut.exists && ray_meets(cut.branch, direction(cut.angle), p->view)) {
        double reach = magnitude(box_centre(p->view) - cut.branch) + magnitude(box_half(p->view));
        write_point(p, cut.branch);
        write_point(p, cut.branch + direction(cut.angle) * reach);
        count++;
    }
    return count;
}

static void draw(struct portrait *p)
{
    static const struct {
        enum kind kind;
        const char *style;
    } layers[] = {
        {KIND_CIRCLE, "lines lw 1.2 lc '#e8710a' title 'contour'"},
        {KIND_UNRESOLVED, "lines lw 1.5 lc '#e0218a' title 'unresolved'"},
        {KIND_BRANCH, "lines lw 2 dt (6,4) lc 'black' title 'cut'"},
        {KIND_POLE, "points pt 2 ps 1.1 lw 2 lc '#c0152a' title 'pole'"},
        {KIND_ROOT,
         "points pt 7 ps 0.8 lc 'white' notitle, '' with points pt 6 ps 0.8 lc 'black' title 'root'"}};
    FILE *script = p->plot->script;
    char label[2][128];
    for (int i = 0; i < 2; i++)
        unknown_label(p->job->binding.family.relation, p->job->problem.micrometres, i, label[i]);
    p->re = plot_axis(p->plot, AXIS_X, label[0], true, creal(p->view.lo), creal(p->view.hi));
    p->im = plot_axis(p->plot, AXIS_Y, label[1], true, cimag(p->view.lo), cimag(p->view.hi));
    write_landscape(p);
    size_t counts[COUNT(layers)];
    for (size_t i = 0; i < COUNT(layers); i++) {
        fprintf(script, "$layer%zu << END\n", i);
        counts[i] = write_layer(p, layers[i].kind);
        fputs("END\n", script);
    }
    double complex size = p->view.hi - p->view.lo;
    fprintf(script,
            "set clip two\nset rmargin at screen 0.82\nset cblabel offset 0.8,0\n"
            "set tmargin 4\nset title offset 0,1\n"
            "set key at graph 0.5,1.01 center bottom horizontal maxrows 1 reverse Left samplen 2 width 1\n"
            "set size ratio %.6g\n"
            "plot $landscape matrix using (%.17g+($1+0.5)*%.17g):(%.17g+($2+0.5)*%.17g):3 with image notitle",
            smaller(larger(cimag(size) / creal(size), 0.4), 1), on_axis(p->re, creal(p->view.lo)),
            creal(size) / p->re.unit / ACROSS, on_axis(p->im, cimag(p->view.lo)),
            cimag(size) / p->im.unit / UP);
    for (size_t i = 0; i < COUNT(layers); i++)
        if (counts[i])
            fprintf(script, ", $layer%zu with %s", i, layers[i].style);
    fputc('\n', script);
}

static bool draw_case(struct plot *plot, struct job *job)
{
    struct search_input input;
    struct search opened;
    plot->drawn = search_input_open(job, 0, false, &input, &opened);
    struct portrait p = {plot, job, opened.function, input.region, .has_region = input.has_region};
    p.search = (struct search){.function = opened.function, .derivative_free = opened.derivative_free};
    search_free(&opened);
    search_input_free(&input);
    plot->drawn = plot->drawn && survey(&p);
    if (plot->drawn) {
        choose_view(&p);
        narrow_view(&p);
        draw(&p);
    }
    search_free(&p.search);
    return plot->drawn;
}

const struct picture portrait_picture = {"portrait", draw_case, NULL};
