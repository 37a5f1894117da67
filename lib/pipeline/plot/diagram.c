/* The dispersion diagram, with a curve for each mode over the swept parameter; and the scatter plot, with a
 * point. */
#include "pipeline/plot/legend.h"
#include "pipeline/plot/names.h"
#include "pipeline/plot/view.h"
#include "pipeline/track/stencil.h"

#include <stdlib.h>

#define ONE_COLOR "#2f5a9e"
#define NAMES_MARGIN 0.45 /* for the names, as a share of the axis */
#define MANY_POINTS 300   /* more are drawn smaller */

struct diagram {
    struct view view;
    struct job *job;
    struct series series;
    struct curves curves;
    int color_column;     /* of text, whose values are the groups; or −1 */
    struct legend guides; /* the columns in which the series differ */
    struct legend key;    /* has no groups if there is no key */
    bool by_curve;        /* each curve has a colour, and no key is needed */
};

static int column_of(const struct diagram *d, const char *name)
{
    int column = header_find(d->view.store->header, name);
    if (column < 0)
        quit(EXIT_USAGE, "the stream has no column '%.60s'%s", name,
             column_suggest(d->view.store->header, name).text);
    return column;
}

static bool has(const struct diagram *d, enum column_id id)
{
    return d->view.binding->layout.at[id] >= 0;
}

static bool is_of_guided_waves(const struct diagram *d)
{
    return has(d, COL_NEFF_RE) && d->view.relation && d->view.relation->unknown == BETA_SQUARED;
}

static void diagram_open(struct diagram *d, struct plot *plot, const struct store *store)
{
    if (!store->count)
        quit(EXIT_USAGE, "the stream has no root with a number in each column to be drawn");
    struct job *job = store_job(store);
    store_visit(store, 0, job);
    *d = (struct diagram){
        {plot, store, job->binding.family.relation, .binding = &job->binding}, job, .color_column = -1};
    d->view.micrometres =
        d->view.relation && row_cell(job->parsed[0].row, header_find(store->header, "unit")).length;
    if (plot->x)
        column_of(d, plot->x);
    if (plot->y)
        column_of(d, plot->y);
}

/* Whether the roots have more than one value in a column. */
static bool varies(const struct diagram *d, int column)
{
    for (size_t i = 1; i < d->curves.count; i++)
        if (!spans_equal(row_cell(d->curves.point[i].row, column), row_cell(d->curves.point->row, column)))
            return true;
    return false;
}

static bool has_numbers(const struct diagram *d, int column)
{
    for (size_t i = 0; i < d->curves.count; i++)
        if (is_finite(cell_number(d->view.binding, d->curves.point[i].row, column)))
            return true;
    return false;
}

/* Makes a key of these columns, unless they have too many values. */
static bool make_key(struct diagram *d, const int *column, int columns)
{
    bool fits = true;
    d->key = (struct legend){d->view.binding, d->view.micrometres, column, columns, .groups = 0};
    for (size_t i = 0; i < d->curves.count && fits; i++)
        fits = legend_group(&d->key, d->curves.point[i].row) >= 0;
    d->key.groups *= fits;
    if (column == &d->color_column)
        legend_sort(&d->key);
    return fits;
}

/*
 * The colour is the user's column; or else it tells the guides apart; or else it is the `fallback` column, if
 * that varies.
 */
static void choose_color(struct diagram *d, int fallback)
{
    const char *asked = d->view.plot->color;
    const struct series *s = &d->series;
    d->guides =
        (struct legend){d->view.binding, d->view.micrometres, s->differing, s->differences, .groups = 0};
    for (size_t i = 0; i < d->curves.count; i++)
        legend_group(&d->guides, d->curves.point[i].row);
    if ((asked && !strcmp(asked, "none")) ||
        (!asked && s->differences && make_key(d, s->differing, s->differences)))
        return;
    int column = asked ? column_of(d, asked) : s->differences ? s->differing[s->differences - 1] : fallback;
    if (column < 0 || !(asked || varies(d, column))) {
        d->by_curve = true;
    } else if (has_numbers(d, column)) {
        d->view.name[AXIS_COLOR] = d->view.store->header->name[column];
    } else {
        d->color_column = column;
        if (!make_key(d, &d->color_column, 1) && asked)
            quit(EXIT_USAGE, "--color %.60s: a column of text may have %d values at most", asked,
                 MOST_GROUPS);
    }
}

static void assign_groups(struct diagram *d)
{
    int curve = 0;
    for (struct vertex *v = d->view.vertex; v < d->view.vertex + d->view.count; v++) {
        curve += v > d->view.vertex && v[-1].point->curve != v->point->curve;
        v->group = d->key.groups ? legend_group(&d->key, v->point->row) : curve;
    }
    d->by_curve = d->by_curve && curve > 0 && curve < MOST_GROUPS && d->series.column >= 0;
}

static const char *color_of(const struct diagram *d, int group)
{
    return d->key.groups || d->by_curve ? group_colors[group] : ONE_COLOR;
}

/* gnuplot's number for a mark. Those after the dot are open, so that points which coincide all show. */
static int shape_of(const struct diagram *d, int group)
{
    static const int shapes[MOST_GROUPS] = {7, 4, 8, 2, 12, 10, 1, 6, 14, 3};
    return shapes[d->key.groups && d->series.column < 0 ? group : 0];
}

/* A curve's label, or else its order and polarisation where those vary; then its guide, unless the key has
 * that. */
static struct caption name_of(const struct diagram *d, struct row row, const int *of_mode, int count)
{
    struct caption caption = {.width = 0};
    caption_add_cell(&caption, row_cell(row, d->view.binding->layout.at[COL_LABEL]));
    if (!caption.width)
        legend_describe(&(struct legend){d->view.binding, false, of_mode, count, .groups = 0}, row, &caption);
    if (!d->key.groups || d->key.column != d->guides.column)
        legend_describe(&d->guides, row, &caption);
    return caption;
}

/* Lists the columns of the order and the polarisation, where they differ between curves. Returns how many. */
static int columns_of_mode(const struct diagram *d, int column[2])
{
    int count = 0;
    for (int i = 0; i < (int)d->view.store->header->count && count < 2 && d->view.relation; i++) {
        const struct operand *o = &d->view.binding->operands[i];
        if (o->role != NO_ROLE && (o->quantity == ORDER || o->quantity == POLARISATION) &&
            i != d->series.column && varies(d, i))
            column[count++] = i;
    }
    return count;
}

/* Names each curve's visible end on the left or right. Returns how many names there are, or 0 if too many to
 * fit. */
static size_t find_names(const struct diagram *d, bool left, struct curve_name *names)
{
    const struct vertex *first = d->view.vertex, *last = first + d->view.count - 1;
    int of_mode[2], columns = columns_of_mode(d, of_mode);
    size_t count = 0;
    for (const struct vertex *v = first, *end = NULL; v <= last; v++) {
        if (is_in_view(&d->view, v, 2) && (!end || (v->at[AXIS_X] < end->at[AXIS_X]) == left))
            end = v;
        if (!end || (v < last && v[1].point->curve == v->point->curve))
            continue;
        struct curve_name name = {end->at[AXIS_X], end->at[AXIS_Y],
                                  name_of(d, end->point->row, of_mode, columns),
                                  d->key.groups || d->by_curve ? color_of(d, end->group) : "black"};
        if (name.caption.width && count == MOST_NAMES)
            return 0;
        if (name.caption.width)
            names[count++] = name;
        end = NULL;
    }
    return count;
}

/* One label that all the curves of a key share goes above the picture. */
static bool title_in_place_of(const struct diagram *d, const struct curve_name *names, size_t count)
{
    bool same = d->key.groups && count > 1 && !d->view.plot->title;
    for (size_t i = 1; i < count; i++)
        same = same && !strcmp(names[i].caption.text, names->caption.text);
    if (same)
        plot_caption(d->view.plot, &names->caption);
    return same;
}

/* Names go on the side where more curves reach the edge, in a margin of their own. */
static void write_names(struct diagram *d, bool left)
{
    struct curve_name names[MOST_NAMES];
    struct plot *plot = d->view.plot;
    double *low = d->view.low, *high = d->view.high;
    long more_left = 0;
    for (const struct vertex *v = d->view.vertex; v < d->view.vertex + d->view.count; v++)
        more_left += (v->at[AXIS_X] == low[AXIS_X]) - (v->at[AXIS_X] == high[AXIS_X]);
    left |= more_left > 0;
    size_t count = high[AXIS_X] > low[AXIS_X] && high[AXIS_Y] > low[AXIS_Y] ? find_names(d, left, names) : 0;
    if (title_in_place_of(d, names, count))
        return;
    double margin = smaller(names_width(names, count) * (d->view.name[AXIS_COLOR] ? 1.25 : 1), NAMES_MARGIN);
    if (!plot->range[AXIS_X])
        *(left ? low : high) += (left ? -1 : 1) * margin / (1 - margin) * (high[AXIS_X] - low[AXIS_X]);
    for (struct curve_name *name = names; name < names + count; name++) {
        name->x = (name->x - low[AXIS_X]) / (high[AXIS_X] - low[AXIS_X]);
        name->y = (name->y - low[AXIS_Y]) / (high[AXIS_Y] - low[AXIS_Y]);
    }
    if (count && plot->range[AXIS_X]) /* with no margin, they go on the inner side */
        left = !left;
    names_write(plot, names, count, left);
}

/* Each line has the three coordinates, the size of a lone point's mark, and its group's colour and shape. */
static void write_vertices(const struct diagram *d, const struct axis *axes)
{
    const struct view *view = &d->view;
    FILE *script = view->plot->script;
    const char *dot = d->series.column >= 0 || view->count > MANY_POINTS ? "0.4" : "0.7";
    fputs("$curves << END\n", script);
    for (const struct vertex *v = view->vertex; v < view->vertex + view->count; v++) {
        for (enum axis_name axis = AXIS_X; axis <= AXIS_COLOR; axis++)
            fprintf(script, "%.9g ", on_axis(axes[axis], unlogged(view, axis, v->at[axis])));
        fprintf(script, "%s %ld %d\n%s", v->ends && (v == view->vertex || v[-1].ends) ? dot : "0",
                strtol(color_of(d, v->group) + 1, NULL, 16), shape_of(d, v->group), v->ends ? "\n\n" : "");
    }
    fputs("END\n", script);
}

static void write_curves(const struct diagram *d)
{
    const struct view *view = &d->view;
    FILE *script = view->plot->script;
    bool graded = view->high[AXIS_COLOR] > view->low[AXIS_COLOR];
    struct axis axes[AXES] = {view_axis(view, AXIS_X), view_axis(view, AXIS_Y),
                              graded ? view_axis(view, AXIS_COLOR) : (struct axis){0, 1}};
    if (graded) /* thin lines on white need a palette with no pale end */
        fputs("set rmargin at screen 0.8\n"
              "set palette defined (0 '#16166b', 1 '#7a1fa2', 2 '#d6406a', 3 '#f59a23')\n",
              script);
    write_vertices(d, axes);
    if (d->key.groups)
        legend_write(&d->key, view->plot);
    const char *color = graded ? "palette" : "rgb variable";
    fprintf(script,
            "set clip two\nset grid lc 'gray85' dt 1 lw 0.5\n"
            "plot $curves using 1:2:%d with lines lw 2 lc %s notitle, '' using 1:2:4:6:%d with points pt "
            "variable ps variable lc %s notitle",
            graded ? 3 : 5, color, graded ? 3 : 5, color);
    for (int group = 0; group < d->key.groups; group++) {
        struct caption caption = {.width = 0};
        legend_describe(&d->key, d->key.member[group], &caption);
        fprintf(script, ", keyentry with %s %d lc '%s' title ",
                d->series.column >= 0 ? "lines lw" : "points ps 0.7 pt",
                d->series.column >= 0 ? 2 : shape_of(d, group), group_colors[group]);
        plot_quoted(view->plot, caption.text);
    }
    fputc('\n', script);
}

static void diagram_finish(struct diagram *d, bool names_on_left)
{
    view_fill(&d->view, &d->curves, d->series.column);
    assign_groups(d);
    write_names(d, names_on_left);
    write_curves(d);
    d->view.plot->drawn = true;
    free(d->view.vertex);
    free(d->curves.point);
    free(d->series.step);
    store_job_free(d->job);
}

static void draw_scatter(struct plot *plot, const struct store *store)
{
    struct diagram d;
    diagram_open(&d, plot, store);
    bool resonances = d.view.relation && d.view.relation->unknown == WAVENUMBER &&
                      has(&d, COL_RESONANCE_WAVELENGTH) && has(&d, COL_Q_FACTOR);
    d.view.name[AXIS_X] = plot->x                  ? plot->x
                          : resonances             ? "resonance_wavelength"
                          : is_of_guided_waves(&d) ? "neff_re"
                                                   : "re";
    d.view.name[AXIS_Y] = plot->y                  ? plot->y
                          : resonances             ? "q_factor"
                          : is_of_guided_waves(&d) ? "neff_im"
                                                   : "im";
    plot->log = !plot->log && !plot->y && resonances ? "y" : plot->log;
    d.series = series_apart(store);
    d.curves = curves_apart(store, &d.series);
    int kept = 0;
    for (int i = 0; i < d.series.differences; i++) { /* what an axis shows needs no colour */
        int column = d.series.differing[i];
        if (column != column_of(&d, d.view.name[AXIS_X]) && column != column_of(&d, d.view.name[AXIS_Y]))
            d.series.differing[kept++] = column;
    }
    d.series.differences = kept;
    choose_color(&d, has(&d, COL_FAMILY) ? d.view.binding->layout.at[COL_FAMILY]
                     : d.view.relation   ? header_find(store->header, "pol")
                                         : -1);
    diagram_finish(&d, false);
}

/* The column that a sweep is made for, if the user names none. */
static const char *usual_height(const struct diagram *d)
{
    if (is_setting(&d->view.binding->layout, d->series.column))
        return column_names[d->series.column == d->view.binding->layout.at[COL_BEND_RADIUS] ? COL_BEND_LOSS
                                                                                            : COL_COUPLING];
    return is_of_guided_waves(d) ? "neff_re" : "re";
}

static void draw_dispersion(struct plot *plot, const struct store *store)
{
    struct diagram d;
    diagram_open(&d, plot, store);
    int upwards = plot->y ? column_of(&d, plot->y) : -1;
    d.series = series_find(
        store, NULL, upwards >= 0 && d.view.binding->operands[upwards].role != NO_ROLE ? plot->y : plot->x);
    if (d.series.column < 0)
        quit(EXIT_USAGE, "dispersion needs roots from a sweep over a real parameter, such as k=1:0.1:3; "
                         "modeplot scatter needs none");
    d.view.name[AXIS_X] = plot->x ? plot->x : store->header->name[d.series.column];
    d.view.name[AXIS_Y] = plot->y ? plot->y : usual_height(&d);
    if (d.series.of_order && column_of(&d, d.view.name[AXIS_X]) != d.series.column &&
        upwards != d.series.column) {
        hint("only the order is swept, so the modes lie on no curve and are drawn as modeplot scatter draws "
             "them");
        plot->y = d.view.name[AXIS_Y];
        free(d.series.step);
        store_job_free(d.job);
        draw_scatter(plot, store);
        return;
    }
    if (!curves_read(store, &d.series, &d.curves))
        d.curves = curves_follow(store, &d.series);
    choose_color(&d, d.view.binding->layout.at[is_of_guided_waves(&d) ? COL_NEFF_IM : COL_IM]);
    /* If the sweep runs upwards, the curves crowd together at the right, so the names go on the left. */
    diagram_finish(&d, upwards == d.series.column);
}

const struct picture dispersion_picture = {"dispersion", NULL, draw_dispersion},
                     scatter_picture = {"scatter", NULL, draw_scatter};
