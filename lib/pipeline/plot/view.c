#include "pipeline/plot/view.h"

#include "pipeline/track/stencil.h"

#include <stdlib.h>

#define STRAY_SHARE 0.04 /* the share of the points, at each end of an axis, that may be left outside it */
#define STRAY_REACH 1.5  /* they are left out if this far away, in units of the other points' spread */
#define PADDING 0.04     /* of a range, at each end */

/* A curve breaks at a root that lacks a number, or whose number has no logarithm. */
static void gather_vertices(struct view *d, const struct curves *curves, int swept)
{
    int column[AXES];
    size_t left_out = 0;
    struct variant *variant = allocate(1, sizeof *variant);
    for (int axis = 0; axis < AXES; axis++)
        column[axis] = d->name[axis] ? header_find(d->store->header, d->name[axis]) : -1;
    d->vertex = allocate(curves->count, sizeof *d->vertex);
    for (const struct curve_point *point = curves->point; point != curves->point + curves->count; point++) {
        struct vertex vertex = {.point = point, .ends = true};
        bool drawn = true;
        for (int axis = 0; axis < AXES; axis++) {
            double x = column[axis] < 0 ? 1
                       : column[axis] == swept
                           ? point->along
                           : creal(cell_value(variant, d->binding, point->row, column[axis]));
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
    variant_free(variant);
    free(variant);
    if (left_out)
        warn("%zu roots are left out, since a logarithmic axis cannot show zero or less", left_out);
    if (d->count == 0)
        quit(EXIT_USAGE,
             "the stream has no root with a number in each column to be drawn; do the lengths have units?");
}

bool is_in_view(const struct view *d, const struct vertex *v, int axes)
{
    bool inside = true;
    for (int axis = 0; axis < axes; axis++)
        inside &= v->at[axis] >= d->low[axis] && v->at[axis] <= d->high[axis];
    return inside;
}

double unlogged(const struct view *d, enum axis_name axis, double x)
{
    return d->logarithmic[axis] ? pow(10, x) : x;
}

/* The range of the sorted values, less a few strays at each end that would squeeze the rest together. */
static void fit_range(struct view *d, enum axis_name axis, const double *values, size_t count, size_t strays,
                      bool padded)
{
    double first = values[strays], last = values[count - 1 - strays],
           spread = last > first ? last - first : INFINITY;
    double low = values[0] < first - STRAY_REACH * spread ? first - spread / 4 : values[0];
    double high = values[count - 1] > last + STRAY_REACH * spread ? last + spread / 4 : values[count - 1];
    double pad = padded ? PADDING * (high - low) : 0;
    d->low[axis] = low - pad;
    d->high[axis] = high + pad;
}

/* Replaces the range by the user's. False if none is given. */
static bool take_given_range(struct view *d, enum axis_name axis)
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

static bool has_lines(const struct view *d)
{
    size_t ends = 0;
    for (const struct vertex *v = d->vertex; v < d->vertex + d->count; v++)
        ends += v->ends;
    return ends < d->count;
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
static void choose_range(struct view *d, enum axis_name axis, bool swept)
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
              swept || d->logarithmic[axis] || !has_lines(d) ? 0 : (size_t)(STRAY_SHARE * (double)count),
              axis == AXIS_Y || (axis == AXIS_X && !has_lines(d)));
    if (!take_given_range(d, axis) && axis != AXIS_COLOR &&
        (values[0] < d->low[axis] || values[count - 1] > d->high[axis]))
        suggest_range(axis, values[0], values[count - 1]);
    free(values);
}

struct axis view_axis(const struct view *d, enum axis_name axis)
{
    char label[128];
    const char *name = d->name[axis];
    bool constant = d->relation && is_constant(&d->binding->family, name); /* whose unit is not known */
    bool enhanced = column_label(name, d->micrometres && !constant, label),
         part = !strcmp(name, "re") || !strcmp(name, "im");
    if (!strcmp(name, "mode_volume") && d->relation)
        snprintf(label, sizeof label, "mode volume%s",
                 !d->micrometres                   ? ""
                 : d->relation->geometry->flat     ? " (µm)"
                 : d->relation->geometry->has_axis ? " (µm²)"
                                                   : " (µm³)");
    if (part)
        unknown_label(d->relation, d->micrometres, *name == 'i', label);
    return plot_axis(d->plot, axis, label, enhanced || part, unlogged(d, axis, d->low[axis]),
                     unlogged(d, axis, d->high[axis]));
}

void view_fill(struct view *d, const struct curves *curves, int swept)
{
    for (enum axis_name axis = AXIS_X; axis <= AXIS_COLOR; axis++)
        d->logarithmic[axis] = axis_is_logarithmic(d->plot, axis);
    gather_vertices(d, curves, swept);
    for (enum axis_name axis = AXIS_X; axis <= AXIS_COLOR; axis++)
        choose_range(d, axis, d->name[axis] && header_find(d->store->header, d->name[axis]) == swept);
}
