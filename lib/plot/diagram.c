/* The dispersion diagram: a curve for each mode over the swept parameter. */
#include "csv/cell.h"
#include "plot/curves.h"
#include "plot/plot.h"

#include <stdlib.h>

#define MOST_NAMES 23     /* curves that are named; more would not fit */
#define NAME_HEIGHT 0.042 /* as shares of the axes */
#define NAME_WIDTH 0.1

/* A parameter's cell in one case. */
struct setting_seen {
    uint64_t hash;
    double value;
};

static struct {
    const struct header *header;
    size_t columns, cases, count, capacity, seen_capacity;
    struct parameter_column {
        char name[MAX_NAME];
        int column;
        bool derived; /* from another column, as k is from wavelength */
    } parameter[MAX_COLUMNS];
    struct setting_seen *seen; /* `columns` for each case */
    struct dot *dots;
    const char *unknown, *x, *y, *color; /* columns; x is NULL for the swept parameter, and color for none */
    bool micrometres, guided;
    bool names_left; /* with the sweep upwards, curves crowd together at the right */
} d;

static bool choose_columns(struct plot *plot, struct job *job)
{
    const struct binding *b = &job->binding;
    const struct relation *relation = b->family.relation;
    bool beta = b->layout.at[COL_NEFF_RE] >= 0 && relation && relation->region == GUIDED_MODES;
    d.header = b->layout.header;
    d.unknown = unknown_label(relation);
    d.x = plot->x;
    d.y = plot->y ? plot->y : beta ? "neff_re" : "re";
    d.color = !plot->color ? (beta ? "neff_im" : "im") : strcmp(plot->color, "none") ? plot->color : NULL;
    d.guided = beta;
    for (int i = 0; i < (int)d.header->count; i++) {
        const struct operand *o = &b->operands[i];
        d.micrometres |= o->role == UNIT && row_cell(job->things[0].row, i).length;
        d.guided &= o->role != REGION;
        if (o->role == NO_ROLE || o->role == UNIT)
            continue;
        struct parameter_column *p = &d.parameter[d.columns++];
        memcpy(p->name, o->name, sizeof p->name);
        p->column = i;
        for (size_t j = 0; j < d.header->count; j++)
            p->derived |= b->operands[j].role >= WAVELENGTH && !strcmp(b->operands[j].target, o->name);
    }
    const char *wanted[] = {d.x, d.y, d.color};
    for (size_t i = 0; i < COUNT(wanted); i++)
        if (wanted[i] && header_find(d.header, wanted[i]) < 0)
            return complain(&job->complaint, "the stream has no column '%.60s'", wanted[i]);
    return true;
}

static double number_in(struct row row, int column, bool imaginary)
{
    double complex z;
    return parse_complex(row_cell(row, column), &z) ? (imaginary ? cimag(z) : creal(z)) : NAN;
}

static uint64_t hash_of(struct span text)
{
    uint64_t hash = 0xCBF29CE484222325U; /* FNV-1a */
    for (size_t i = 0; i < text.length; i++)
        hash = (hash ^ (unsigned char)text.bytes[i]) * 0x100000001B3U;
    return hash;
}

static bool take_root(struct job *job, struct row row)
{
    struct dot dot = {.index = d.count, .from_case = d.cases};
    struct span label = row_cell(row, job->binding.layout.at[COL_LABEL]);
    double m = number_in(row, header_find(d.header, "m"), false);
    if (!job_point(job, row, &dot.z))
        return false;
    if (label.length < sizeof dot.label)
        cell_read(dot.label, label);
    dot.m = job->binding.family.relation && fabs(m) <= MAX_ORDER ? (int)m : MAX_ORDER + 1;
    dot.x = d.x ? number_in(row, header_find(d.header, d.x), false) : 0;
    dot.y = number_in(row, header_find(d.header, d.y), false);
    dot.color = d.color ? number_in(row, header_find(d.header, d.color), false) : 0;
    d.dots[d.count] = dot;
    d.count += isnan(dot.x + dot.y + dot.color) ? 0 : 1;
    return true;
}

static bool take(struct job *job, void *plot)
{
    if (!d.header && !choose_columns(plot, job))
        return false;
    if (d.header != job->binding.layout.header)
        return job_refuse(job, job->things[0].row, "the joined streams differ in their columns");
    struct dot *dots = grow(d.dots, &d.capacity, d.count + job->rows, sizeof *dots);
    d.dots = dots ? dots : d.dots;
    struct setting_seen *seen = grow(d.seen, &d.seen_capacity, (d.cases + 1) * d.columns, sizeof *seen);
    d.seen = seen ? seen : d.seen;
    if (!dots || !seen)
        return complain_of_memory(&job->complaint);
    for (size_t i = 0; i < d.columns; i++)
        seen[d.cases * d.columns + i] =
            (struct setting_seen){hash_of(row_cell(job->things[0].row, d.parameter[i].column)),
                                  number_in(job->things[0].row, d.parameter[i].column, false)};
    for (const struct thing *t = job->things; t < job->things + job->rows; t++) {
        job->tally.unresolved |= t->kind == KIND_UNRESOLVED;
        if (t->kind == KIND_ROOT && !take_root(job, t->row))
            return false;
    }
    d.cases++;
    return true;
}

/* The parameter on an axis, or else the one with the most values, and m only as a last resort. */
static size_t swept_parameter(void)
{
    double *values = allocate(d.cases, sizeof *values), most = 1;
    size_t swept = d.columns;
    for (size_t i = 0; i < d.columns; i++) {
        const struct parameter_column *p = &d.parameter[i];
        double distinct = 1;
        for (size_t c = 0; c < d.cases; c++)
            values[c] = larger(d.seen[c * d.columns + i].value, -DBL_MAX);
        qsort(values, d.cases, sizeof *values, compare_doubles);
        for (size_t c = 1; c < d.cases; c++)
            distinct += values[c] != values[c - 1];
        if (distinct > 1)
            distinct = (d.x && !strcmp(d.x, p->name)) || !strcmp(d.y, p->name) ? INFINITY
                       : strcmp(p->name, "m")                                  ? distinct
                                                                               : 1.5;
        if (distinct > most && !p->derived) {
            most = distinct;
            swept = i;
        }
    }
    free(values);
    if (swept == d.columns)
        quit(EXIT_USAGE, "dispersion needs roots from a sweep over a real parameter, such as k=1:0.1:3");
    return swept;
}

static struct axis make_axis(struct plot *plot, const char *which, const char *column, double low,
                             double high)
{
    char label[128];
    bool enhanced = column_label(column, d.micrometres, label),
         part = !strcmp(column, "re") || !strcmp(column, "im");
    if (part)
        snprintf(label, sizeof label, "%s %s", *column == 'r' ? "Re" : "Im", d.unknown);
    return plot_axis(plot, which, label, enhanced || part, low, high);
}

static bool ends_curve(const struct dot *dot)
{
    return dot + 1 == d.dots + d.count || dot[1].curve != dot->curve;
}

static int by_falling_y(const void *a, const void *b)
{
    return compare_doubles(&((const struct dot *)b)->y, &((const struct dot *)a)->y);
}

/* The ends of the curves that have names, from the top; none if there are too many. */
static size_t find_names(struct dot *ends)
{
    size_t count = 0;
    bool orders_differ = false;
    for (size_t i = 0; i < d.count; i++)
        orders_differ |= d.dots[i].m != d.dots[0].m;
    for (const struct dot *dot = d.dots, *first = dot; dot < d.dots + d.count; dot++) {
        if (!ends_curve(dot))
            continue;
        if (count == MOST_NAMES)
            return 0;
        ends[count] = (first->x > dot->x) != d.names_left ? *first : *dot;
        if (!dot->label[0] && orders_differ)
            snprintf(ends[count].label, sizeof dot->label, "m=%d", dot->m);
        count += ends[count].label[0] != '\0';
        first = dot + 1;
    }
    qsort(ends, count, sizeof *ends, by_falling_y);
    return count;
}

/* Moves names down until they clear one another, and then back up from the bottom edge. */
static void spread_names(const double *x, double *y, size_t count)
{
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++)
            if (fabs(x[j] - x[i]) < NAME_WIDTH)
                y[i] = smaller(y[i], y[j] - NAME_HEIGHT);
    for (size_t i = count; i-- > 0;) {
        y[i] = larger(y[i], 0.6 * NAME_HEIGHT);
        for (size_t j = i + 1; j < count; j++)
            if (fabs(x[j] - x[i]) < NAME_WIDTH)
                y[i] = larger(y[i], y[j] + NAME_HEIGHT);
    }
}

/* Each name goes beside its curve's end, and is joined to it by a line. */
static void write_names(struct plot *plot, const struct dot *ends, size_t count, struct box frame)
{
    double x[MOST_NAMES], end[MOST_NAMES], y[MOST_NAMES], side = d.names_left ? -1 : 1;
    double complex size = frame.hi - frame.lo;
    for (size_t i = 0; i < count; i++) {
        x[i] = (ends[i].x - creal(frame.lo)) / creal(size);
        y[i] = end[i] = (ends[i].y - cimag(frame.lo)) / cimag(size);
    }
    spread_names(x, y, count);
    for (size_t i = 0; i < count; i++) {
        fputs("set label ", plot->script);
        plot_quoted(plot, ends[i].label);
        fprintf(plot->script, " at graph %.5f,%.5f %s noenhanced front\n", x[i] + 0.025 * side, y[i],
                d.names_left ? "right" : "left");
        fprintf(plot->script, "set arrow from graph %.5f,%.5f to graph %.5f,%.5f nohead lw 0.5 lc 'gray50'\n",
                x[i] + 0.004 * side, end[i], x[i] + 0.021 * side, y[i]);
    }
}

static void draw(struct plot *plot)
{
    struct dot ends[MOST_NAMES];
    struct box frame = {CMPLX(INFINITY, INFINITY), CMPLX(-INFINITY, -INFINITY)};
    double faintest = INFINITY, strongest = -INFINITY;
    for (const struct dot *dot = d.dots; dot < d.dots + d.count; dot++) {
        frame = box_union(frame, (struct box){CMPLX(dot->x, dot->y), CMPLX(dot->x, dot->y)});
        faintest = smaller(dot->color, faintest);
        strongest = larger(dot->color, strongest);
    }
    long more_left = 0; /* names go where more curves reach the edge */
    for (const struct dot *dot = d.dots; dot < d.dots + d.count; dot++)
        more_left += (dot->x == creal(frame.lo)) - (dot->x == creal(frame.hi));
    d.names_left |= more_left > 0;
    size_t names = find_names(ends);
    double complex size = frame.hi - frame.lo;
    double margin = names ? 1.7 * NAME_WIDTH * creal(size) : 0;
    frame.lo -= CMPLX(d.names_left ? margin : 0, 0.04 * cimag(size));
    frame.hi += CMPLX(d.names_left ? 0 : margin, 0.04 * cimag(size));
    struct axis x = make_axis(plot, "x", d.x, creal(frame.lo), creal(frame.hi));
    struct axis y = make_axis(plot, "y", d.y, cimag(frame.lo), cimag(frame.hi)), color = {0, 1};
    bool colored = strongest > faintest;
    if (colored) {
        color = make_axis(plot, "cb", d.color, faintest, strongest);
        fputs("set rmargin at screen 0.8\n", plot->script);
        /* Thin lines on white need a palette with no pale end. */
        fputs("set palette defined (0 '#16166b', 1 '#7a1fa2', 2 '#d6406a', 3 '#f59a23')\n", plot->script);
    }
    write_names(plot, ends, creal(size) * cimag(size) > 0 ? names : 0, frame);

    fputs("$curves << END\n", plot->script);
    for (const struct dot *dot = d.dots; dot < d.dots + d.count; dot++) {
        bool alone = ends_curve(dot) && (dot == d.dots || ends_curve(dot - 1));
        fprintf(plot->script, "%.9g %.9g %.9g %s\n%s", on_axis(x, dot->x), on_axis(y, dot->y),
                on_axis(color, dot->color), alone ? "0.4" : "0", ends_curve(dot) ? "\n\n" : "");
    }
    fprintf(plot->script,
            "END\nset grid lc 'gray85' dt 1 lw 0.5\nplot $curves using 1:2%s with lines lw 2 %s",
            colored ? ":3" : "", colored ? "lc palette" : "lc '#2f5a9e'");
    fputs(", '' using 1:2:4 with points pt 7 ps variable lc '#2f5a9e'\n", plot->script);
}

static void finish(struct plot *plot)
{
    if (d.count == 0)
        quit(EXIT_USAGE,
             "the stream has no root with a number in each column to be drawn; do the lengths have units?");
    size_t swept = swept_parameter();
    for (struct dot *dot = d.dots; dot < d.dots + d.count; dot++) {
        const struct setting_seen *seen = d.seen + dot->from_case * d.columns;
        for (size_t i = 0; i < d.columns; i++)
            if (i != swept && !d.parameter[i].derived)
                dot->group = dot->group * 31 + seen[i].hash;
        dot->sweep = seen[swept].value;
        dot->x = d.x ? dot->x : dot->sweep;
    }
    d.x = d.x ? d.x : d.parameter[swept].name;
    d.names_left = !strcmp(d.y, d.parameter[swept].name);
    join_curves(d.dots, d.count, d.guided);
    draw(plot);
    plot->drawn = true;
}

const struct picture dispersion_picture = {"dispersion", take, finish};
