#include "pipeline/plot/view.h"

#include "pipeline/track/stencil.h"

#include <stdlib.h>

#define STRAY_SHARE 0.04 /* the share of the points, at each end of an axis, that may be left outside it */
#define STRAY_REACH 1.5  /* they are left out if this far away, in units of the other points' spread */
#define PADDING 0.04     /* of a range, at each end */

/* A curve breaks at a root that lacks a number, or whose number has no logarithm. */
static void gather_vertices(struct view *view, const struct curves *curves, int swept)
{
    int column[AXES];
    size_t left_out = 0;
    struct variant *variant = allocate(1, sizeof *variant);
    for (int axis = 0; axis < AXES; axis++)
        column[axis] = view->name[axis] ? header_find(view->store->header, view->name[axis]) : -1;
    view->vertex = allocate(curves->count, sizeof *view->vertex);
    for (const struct curve_point *point = curves->point; point != curves->point + curves->count; point++) {
        struct vertex vertex = {.point = point, .ends = true};
        bool drawn = true;
        for (int axis = 0; axis < AXES; axis++) {
            double x = column[axis] < 0 ? 1
                       : column[axis] == swept
                           ? point->along
                           : creal(cell_value(variant, view->binding, point->row, column[axis]));
            left_out += drawn && view->logarithmic[axis] && x <= 0;
            vertex.at[axis] = view->logarithmic[axis] ? log10(x) : x;
            drawn = drawn && isfinite(vertex.at[axis]);
        }
        if (drawn && view->count && view->vertex[view->count - 1].point == point - 1 &&
            point[-1].curve == point->curve)
            view->vertex[view->count - 1].ends = false;
        view->vertex[view->count] = vertex;
        view->count += drawn;
    }
    variant_free(variant);
    free(variant);
    if (left_out)
        warn("%zu roots are left out, since a logarithmic axis cannot show zero or less", left_out);
    if (view->count == 0)
        quit(EXIT_USAGE,
             "the stream has no root with a number in each column to be drawn; do the lengths have units?");
}

bool is_in_view(const struct view *view, const struct vertex *v, int axes)
{
    bool inside = true;
    for (int axis = 0; axis < axes; axis++)
        inside &= v->at[axis] >= view->low[axis] && v->at[axis] <= view->high[axis];
    return inside;
}

double unlogged(const struct view *view, enum axis_name axis, double x)
{
    return view->logarithmic[axis] ? pow(10, x) : x;
}

/* The range of the sorted values, less a few strays at each end that would squeeze the rest together. */
static void fit_range(struct view *view, enum axis_name axis, const double *values, size_t count,
                      size_t strays, bool padded)
{
    double first = values[strays], last = values[count - 1 - strays],
           spread = last > first ? last - first : INFINITY;
    double low = values[0] < first - STRAY_REACH * spread ? first - spread / 4 : values[0];
    double high = values[count - 1] > last + STRAY_REACH * spread ? last + spread / 4 : values[count - 1];
    double pad = padded ? PADDING * (high - low) : 0;
    view->low[axis] = low - pad;
    view->high[axis] = high + pad;
}

/* Replaces the range by the user's. False if none is given. */
static bool take_given_range(struct view *view, enum axis_name axis)
{
    double low = unlogged(view, axis, view->low[axis]), high = unlogged(view, axis, view->high[axis]);
    if (!axis_given_range(view->plot, axis, &low, &high))
        return false;
    if (view->logarithmic[axis] && !(low > 0))
        quit(EXIT_USAGE, "the range of a logarithmic axis must be above zero");
    view->low[axis] = view->logarithmic[axis] ? log10(low) : low;
    view->high[axis] = view->logarithmic[axis] ? log10(high) : high;
    return true;
}

static bool has_lines(const struct view *view)
{
    size_t ends = 0;
    for (const struct vertex *v = view->vertex; v < view->vertex + view->count; v++)
        ends += v->ends;
    return ends < view->count;
}

/* The ends are rounded outwards, to about a hundredth of the range. */
static void suggest_range(enum axis_name axis, double low, double high)
{
    double grain = pow(10, floor(log10(high - low)) - 2);
    int digits = (int)smaller(floor(log10(larger(fabs(low), fabs(high)) / grain)) + 2, 17);
    say("a few roots lie far outside the picture; --%crange %.*g:%.*g would show them", "xy"[axis], digits,
        grain * (ceil(low / grain) - 1), digits, grain * (floor(high / grain) + 1));
}

/* Fits an axis to the points that the axes before it show, less a few that lie far from all the rest. */
static void choose_range(struct view *view, enum axis_name axis, bool swept)
{
    double *values = allocate(view->count, sizeof *values);
    size_t count = 0;
    for (const struct vertex *v = view->vertex; v < view->vertex + view->count; v++)
        if (is_in_view(view, v, (int)axis))
            values[count++] = v->at[axis];
    if (count == 0)
        quit(EXIT_USAGE, "no root lies within the ranges given");
    qsort(values, count, sizeof *values, compare_doubles);
    fit_range(view, axis, values, count,
              swept || view->logarithmic[axis] || !has_lines(view) ? 0
                                                                   : (size_t)(STRAY_SHARE * (double)count),
              axis == AXIS_Y || (axis == AXIS_X && !has_lines(view)));
    if (!take_given_range(view, axis) && axis != AXIS_COLOR &&
        (values[0] < view->low[axis] || values[count - 1] > view->high[axis]))
        suggest_range(axis, values[0], values[count - 1]);
    free(values);
}

struct axis view_axis(const struct view *view, enum axis_name axis)
{
    char label[128];
    const char *name = view->name[axis];
    bool constant = view->relation && is_constant(&view->binding->family, name); /* whose unit is not known */
    bool enhanced = column_label(name, view->micrometres && !constant, label),
         part = !strcmp(name, "re") || !strcmp(name, "im");
    if (!strcmp(name, "mode_volume") && view->relation)
        snprintf(label, sizeof label, "mode volume%s",
                 !view->micrometres                   ? ""
                 : view->relation->geometry->flat     ? " (µm)"
                 : view->relation->geometry->has_axis ? " (µm²)"
                                                      : " (µm³)");
    if (part)
        unknown_label(view->relation, view->micrometres, *name == 'i', label);
    return plot_axis(view->plot, axis, label, enhanced || part, unlogged(view, axis, view->low[axis]),
                     unlogged(view, axis, view->high[axis]));
}

void view_fill(struct view *view, const struct curves *curves, int swept)
{
    for (enum axis_name axis = AXIS_X; axis <= AXIS_COLOR; axis++)
        view->logarithmic[axis] = axis_is_logarithmic(view->plot, axis);
    gather_vertices(view, curves, swept);
    for (enum axis_name axis = AXIS_X; axis <= AXIS_COLOR; axis++)
        choose_range(view, axis,
                     view->name[axis] && header_find(view->store->header, view->name[axis]) == swept);
}
