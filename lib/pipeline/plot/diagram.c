/* The dispersion diagram: a curve for each mode over the swept parameter. */
#include "base/csv/cell.h"
#include "pipeline/plot/axis.h"
#include "pipeline/plot/names.h"
#include "pipeline/track/curves.h"
#include "pipeline/track/stencil.h"

#include <stdlib.h>

#define AXES 3
#define STRAY_SHARE 0.04 /* the share of the points, at each end of an axis, that may be left outside it */
#define STRAY_REACH 1.5  /* they are left out if this far away, in units of the other points' spread */
#define PADDING 0.04     /* of the vertical range, at each end */

/* A point of a curve, as it is drawn. */
struct vertex {
    double at[AXES]; /* on a logarithmic axis, the logarithm */
    const struct curve_point *point;
    bool ends; /* no line joins it to the next vertex */
};

struct diagram {
    struct plot *plot;
    const struct store *store;
    const struct relation *relation;
    const struct binding *binding;
    bool micrometres, logarithmic[AXES];
    const char *name[AXES]; /* of each column; the colour's may be NULL */
    double low[AXES], high[AXES];
    struct vertex *vertex;
    size_t count;
};

static void choose_columns(struct diagram *d)
{
    const struct plot *plot = d->plot;
    const struct header *header = d->store->header;
    bool beta = header_find(header, "neff_re") >= 0 && d->relation && d->relation->unknown == BETA_SQUARED;
    d->name[AXIS_X] = plot->x;
    d->name[AXIS_Y] = plot->y ? plot->y : beta ? "neff_re" : "re";
    d->name[AXIS_COLOR] = !plot->color                  ? (beta ? "neff_im" : "im")
                          : strcmp(plot->color, "none") ? plot->color
                                                        : NULL;
    for (enum axis_name axis = AXIS_X; axis <= AXIS_COLOR; axis++) {
        d->logarithmic[axis] = axis_is_logarithmic(plot, axis);
        if (d->name[axis] && header_find(header, d->name[axis]) < 0)
            quit(EXIT_USAGE, "the stream has no column '%.60s'%s", d->name[axis],
                 column_suggest(header, d->name[axis]).text);
    }
}

/* A curve breaks at a root that lacks a number, or whose number has no logarithm. */
static void gather_vertices(struct diagram *d, const struct curves *curves, int swept)
{
    int column[AXES];
    size_t left_out = 0;
    for (int axis = 0; axis < AXES; axis++)
        column[axis] = d->name[axis] ? header_find(d->store->header, d->name[axis]) : -1;
    d->vertex = allocate(curves->count, sizeof *d->vertex);
    for (const struct curve_point *point = curves->point; point != curves->point + curves->count; point++) {
        struct vertex vertex = {.point = point, .ends = true};
        bool drawn = true;
        for (int axis = 0; axis < AXES; axis++) {
            double x = column[axis] < 0        ? 1
                       : column[axis] == swept ? point->along
                                               : creal(cell_number(d->binding, point->row, column[axis]));
            left_out += drawn && d->logarithmic[axis] && x <= 0;
            vertex.at[axis] = d->logarithmic[axis] ? log10(x) : x;
            drawn = drawn && isfinite(vertex.at[axis]);
        }
        if (drawn && d->count && d->vertex[d->count - 1].point == point - 1 &&
            point[-1].curve == point->curve)
            d->vertex[d->count - 1].ends = false;
        d->vertex[d->count] = vertex;
        d->count += drawn;
    }
    if (left_out)
        warn("%zu roots are left out, since a logarithmic axis cannot show zero or less", left_out);
    if (d->count == 0)
        quit(EXIT_USAGE,
             "the stream has no root with a number in each column to be drawn; do the lengths have units?");
}

/* Whether a vertex is within the ranges of the first `axes` axes. */
static bool is_in_view(const struct diagram *d, const struct vertex *v, int axes)
{
    bool inside = true;
    for (int axis = 0; axis < axes; axis++)
        inside &= v->at[axis] >= d->low[axis] && v->at[axis] <= d->high[axis];
    return inside;
}

/* Turns a vertex's coordinate back into the column's value. */
static double unlogged(const struct diagram *d, enum axis_name axis, double x)
{
    return d->logarithmic[axis] ? pow(10, x) : x;
}

/* The range of the sorted values, less a few strays at each end that would squeeze the rest together. */
static void fit_range(struct diagram *d, enum axis_name axis, const double *values, size_t count,
                      size_t strays)
{
    double first = values[strays], last = values[count - 1 - strays],
           spread = last > first ? last - first : INFINITY;
    double low = values[0] < first - STRAY_REACH * spread ? first - spread / 4 : values[0];
    double high = values[count - 1] > last + STRAY_REACH * spread ? last + spread / 4 : values[count - 1];
    double pad = axis == AXIS_Y ? PADDING * (high - low) : 0;
    d->low[axis] = low - pad;
    d->high[axis] = high + pad;
}

/* Replaces the range by the user's. False if none is given. */
static bool take_given_range(struct diagram *d, enum axis_name axis)
{
    double low = unlogged(d, axis, d->low[axis]), high = unlogged(d, axis, d->high[axis]);
    if (!axis_given_range(d->plot, axis, &low, &high))
        return false;
    if (d->logarithmic[axis] && !(low > 0))
        quit(EXIT_USAGE, "the range of a logarithmic axis must be above zero");
    d->low[axis] = d->logarithmic[axis] ? log10(low) : low;
    d->high[axis] = d->logarithmic[axis] ? log10(high) : high;
    return true;
}

/* Fits an axis to the points that the axes before it show, less a few that lie far from all the rest. */
static void choose_range(struct diagram *d, enum axis_name axis, bool swept)
{
    double *values = allocate(d->count, sizeof *values);
    size_t count = 0;
    for (const struct vertex *v = d->vertex; v < d->vertex + d->count; v++)
        if (is_in_view(d, v, (int)axis))
            values[count++] = v->at[axis];
    if (count == 0)
        quit(EXIT_USAGE, "no root lies within the ranges given");
    qsort(values, count, sizeof *values, compare_doubles);
    fit_range(d, axis, values, count,
              swept || d->logarithmic[axis] ? 0 : (size_t)(STRAY_SHARE * (double)count));
    if (!take_given_range(d, axis) && axis != AXIS_COLOR &&
        (values[0] < d->low[axis] || values[count - 1] > d->high[axis]))
        say("a few roots lie far outside the picture; --%crange %.3g:%.3g would show them", "xy"[axis],
            values[0], values[count - 1]);
    free(values);
}

static struct axis make_axis(const struct diagram *d, enum axis_name axis)
{
    char label[128];
    const char *name = d->name[axis];
    bool constant = d->relation && is_constant(&d->binding->family, name); /* whose unit is not known */
    bool enhanced = column_label(name, d->micrometres && !constant, label),
         part = !strcmp(name, "re") || !strcmp(name, "im");
    if (part)
        unknown_label(d->relation, d->micrometres, *name == 'i', label);
    return plot_axis(d->plot, axis, label, enhanced || part, unlogged(d, axis, d->low[axis]),
                     unlogged(d, axis, d->high[axis]));
}

/*
 * Names each curve's visible end on the left or right, by its label there or else by its order. Returns how
 * many names there are, or 0 if too many to fit.
 */
static size_t find_names(const struct diagram *d, bool left, struct curve_name *names)
{
    int order = d->relation ? header_find(d->store->header, d->relation->geometry->order_name) : -1;
    bool orders_differ = false;
    size_t count = 0;
    for (const struct vertex *v = d->vertex; v < d->vertex + d->count; v++)
        orders_differ |= !spans_equal(row_cell(v->point->row, order), row_cell(d->vertex->point->row, order));
    for (const struct vertex *v = d->vertex, *end = NULL; v < d->vertex + d->count; v++) {
        if (is_in_view(d, v, 2) && (!end || (v->at[AXIS_X] < end->at[AXIS_X]) == left))
            end = v;
        if (!end || (v + 1 < d->vertex + d->count && v[1].point->curve == v->point->curve))
            continue;
        struct curve_name name = {end->at[AXIS_X], end->at[AXIS_Y], ""};
        struct span label = row_cell(end->point->row, d->binding->layout.at[COL_LABEL]);
        if (label.length < sizeof name.text)
            cell_read(name.text, label);
        if (!name.text[0] && orders_differ)
            snprintf(name.text, sizeof name.text, "%s=%g", d->relation->geometry->order_name,
                     creal(cell_number(d->binding, end->point->row, order)));
        if (name.text[0] && count == MOST_NAMES)
            return 0;
        if (name.text[0])
            names[count++] = name;
        end = NULL;
    }
    return count;
}

/* Names go on the side where more curves reach the edge, in a margin of their own. */
static void write_names(struct diagram *d, bool left)
{
    struct curve_name names[MOST_NAMES];
    double *low = d->low, *high = d->high;
    long more_left = 0;
    for (const struct vertex *v = d->vertex; v < d->vertex + d->count; v++)
        more_left += (v->at[AXIS_X] == low[AXIS_X]) - (v->at[AXIS_X] == high[AXIS_X]);
    left |= more_left > 0;
    size_t count = high[AXIS_X] > low[AXIS_X] && high[AXIS_Y] > low[AXIS_Y] ? find_names(d, left, names) : 0;
    if (count && !d->plot->range[AXIS_X])
        *(left ? low : high) += (left ? -1.7 : 1.7) * NAME_WIDTH * (high[AXIS_X] - low[AXIS_X]);
    for (struct curve_name *name = names; name < names + count; name++) {
        name->x = (name->x - low[AXIS_X]) / (high[AXIS_X] - low[AXIS_X]);
        name->y = (name->y - low[AXIS_Y]) / (high[AXIS_Y] - low[AXIS_Y]);
    }
    if (count && d->plot->range[AXIS_X]) /* with no margin, they go on the inner side */
        left = !left;
    names_write(d->plot, names, count, left);
}

static void write_curves(const struct diagram *d)
{
    FILE *script = d->plot->script;
    bool colored = d->high[AXIS_COLOR] > d->low[AXIS_COLOR];
    struct axis axes[AXES] = {make_axis(d, AXIS_X), make_axis(d, AXIS_Y),
                              colored ? make_axis(d, AXIS_COLOR) : (struct axis){0, 1}};
    if (colored) /* thin lines on white need a palette with no pale end */
        fputs("set rmargin at screen 0.8\n"
              "set palette defined (0 '#16166b', 1 '#7a1fa2', 2 '#d6406a', 3 '#f59a23')\n",
              script);
    fputs("$curves << END\n", script);
    for (const struct vertex *v = d->vertex; v < d->vertex + d->count; v++) {
        for (enum axis_name axis = AXIS_X; axis <= AXIS_COLOR; axis++)
            fprintf(script, "%.9g ", on_axis(axes[axis], unlogged(d, axis, v->at[axis])));
        fprintf(script, "%s\n%s", v->ends && (v == d->vertex || v[-1].ends) ? "0.4" : "0",
                v->ends ? "\n\n" : "");
    }
    fprintf(
        script,
        "END\nset clip two\nset grid lc 'gray85' dt 1 lw 0.5\nplot $curves using 1:2%s with lines lw 2 %s",
        colored ? ":3" : "", colored ? "lc palette" : "lc '#2f5a9e'");
    fprintf(script, ", '' using 1:2:4%s with points pt 7 ps variable %s\n", colored ? ":3" : "",
            colored ? "lc palette" : "lc '#2f5a9e'");
}

static void draw(struct plot *plot, const struct store *store)
{
    if (!store->count)
        quit(EXIT_USAGE, "the stream has no root with a number in each column to be drawn");
    struct job *job = store_job(store);
    store_visit(store, 0, job);
    struct diagram d = {plot, store, job->binding.family.relation, .binding = &job->binding};
    d.micrometres = d.relation && row_cell(job->parsed[0].row, header_find(store->header, "unit")).length;
    choose_columns(&d);
    int upwards = header_find(store->header, d.name[AXIS_Y]);
    struct series series =
        series_find(store, NULL, job->binding.operands[upwards].role != NO_ROLE ? plot->y : plot->x);
    struct curves curves;
    if (series.column < 0)
        quit(EXIT_USAGE, "dispersion needs roots from a sweep over a real parameter, such as k=1:0.1:3");
    if (!curves_read(store, &series, &curves))
        curves = curves_follow(store, &series);
    d.name[AXIS_X] = plot->x ? plot->x : store->header->name[series.column];
    gather_vertices(&d, &curves, series.column);
    for (enum axis_name axis = AXIS_X; axis <= AXIS_COLOR; axis++)
        choose_range(&d, axis, d.name[axis] && header_find(store->header, d.name[axis]) == series.column);
    /* If the sweep runs upwards, the curves crowd together at the right, so the names go on the left. */
    write_names(&d, upwards == series.column);
    write_curves(&d);
    plot->drawn = true;
    free(d.vertex);
    free(curves.point);
    free(series.step);
    store_job_free(job);
}

const struct picture dispersion_picture = {"dispersion", NULL, draw};
