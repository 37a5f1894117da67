#include "solve/known.h"

#define LANES 2 /* every processor has registers this wide */
#include "special/lanes.h"

#include <stdlib.h>

void search_evaluate(struct search *search, size_t n, const double complex *x, struct sample *out)
{
    search->evaluations += n;
    search->function->evaluate(search->function, &search->chart, n, x,
                               search->derivative_free ? WANT_VALUE : WANT_SLOPE, out);
}

bool search_integrand(struct search *search, size_t n, const double complex *x, double complex *slope,
                      double complex *logarithm)
{
    struct sample samples[MAX_BATCH];
    double complex total = 0;
    search_evaluate(search, n, x, samples);
    for (size_t i = 0; i < n && !search->derivative_free; i++)
        total += slope[i] = quotient(samples[i].df, samples[i].f);
    for (size_t i = 0; i < n && search_has_values(search); i++) {
        double size = magnitude(samples[i].f);
        /* A subnormal value has lost its digits. */
        logarithm[i] = CMPLX(size < DBL_MIN ? NAN : log(size), carg(samples[i].f)) + samples[i].scale;
        total += logarithm[i];
    }
    return is_finite(total);
}

bool search_exhausted(const struct search *search)
{
    return search->out_of_memory || search->root_count >= MAX_ROOTS ||
           search->evaluations > WORK_BASE + WORK_PER_ROOT * search->root_count;
}

void search_give_up(struct search *search, struct box box, const char *reason)
{
    struct gap *gaps = grow(search->gaps, &search->gap_capacity, search->gap_count + 1, sizeof *gaps);
    search->out_of_memory |= !gaps;
    if (gaps) {
        search->gaps = gaps;
        gaps[search->gap_count++] = (struct gap){box, reason};
    }
}

struct chart flat_chart(const struct function *function, double complex z, double theta)
{
    bool centred = function->unfolds && norm2(z - function->branch) < 4 * norm2(z);
    return (struct chart){.origin = centred ? function->branch : 0, .turn = 1, .theta = theta};
}

struct chart logarithmic_chart(const struct function *function)
{
    return (struct chart){.logarithmic = true, .origin = function->branch, .turn = 1};
}

static struct root root_on_sheet(const struct function *function, double complex z, double complex offset,
                                 double theta)
{
    struct root root = {.z = z, .offset = offset};
    if (function->has_branch)
        root.log_offset = log_near(offset, theta);
    return root;
}

struct root root_at(const struct function *function, double complex z)
{
    return root_on_sheet(function, z, z - function->branch, function->cut + PI);
}

struct root root_at_log(const struct function *function, double complex t)
{
    double complex offset = exp(creal(t)) * direction(cimag(t));
    return (struct root){.z = function->branch + offset, .offset = offset, .log_offset = t};
}

bool root_in_chart(const struct search *search, const struct root *root, struct point *out)
{
    const struct chart *chart = &search->chart;
    if (chart->logarithmic) {
        *out = (struct point){root->log_offset, root->order, root->log_error, 0};
        return true;
    }
    double complex x = chart->origin == search->function->branch ? root->offset : root->z - chart->origin;
    *out = (struct point){x * conj(chart->turn), root->order, root->error, 0};
    return !search->function->unfolds || fabs(cimag(root->log_offset) - chart->theta) <= PI;
}

struct root root_from_chart(const struct search *search, struct point point)
{
    const struct function *function = search->function;
    const struct chart *chart = &search->chart;
    struct root root;
    if (chart->logarithmic) {
        root = root_at_log(function, point.x);
        root.log_error = point.error;
        root.error = point.error * magnitude(root.offset);
    } else {
        double complex offset =
            chart->origin - function->branch + (chart->turn == 1 ? point.x : chart->turn * point.x);
        root = root_on_sheet(function, chart_z(chart, point.x), offset, chart->theta);
        root.error = point.error;
        root.log_error = function->has_branch ? point.error / magnitude(offset) : 0;
    }
    root.order = point.order;
    return root;
}

bool root_is_guided(const struct root *root)
{
    /* Far from the branch point theta rounds to a right angle, while the offset's real part keeps its sign.
     */
    double beyond = fabs(cimag(root->log_offset)) - PI / 2;
    return fabs(beyond) < 1e-9 && root->offset != 0 ? creal(root->offset) > 0 : beyond < 0;
}

double chart_span(const struct search *search)
{
    const struct function *function = search->function;
    return function->span + (function->remote ? magnitude(search->chart.origin) : 0);
}

double resolution(const struct search *search, double complex x)
{
    const struct function *function = search->function;
    double blur = DBL_EPSILON * chart_span(search);
    if (!search->chart.logarithmic) {
        double complex from_branch = function->remote ? x : search->chart.origin - function->branch + x;
        double offset = function->resonance > 0 ? magnitude(from_branch) : 0;
        return DBL_EPSILON * (magnitude(x) + function->resonance * offset) + blur;
    }
    /* Close to the branch point that rounding is the same at every point, and stops blurring. */
    return DBL_EPSILON * (magnitude(x) + 1 + function->resonance) + smaller(blur * exp(-creal(x)), 1e-6);
}

static void add_neighbour(struct search *search, struct point point, size_t index)
{
    if (search->near_count == search->near_capacity) {
        struct neighbour *near =
            grow(search->near, &search->near_capacity, search->near_count + 1, sizeof *near);
        search->out_of_memory |= !near;
        if (!near)
            return;
        search->near = near;
    }
    search->near[search->near_count++] = (struct neighbour){point.x, point.order, point.error, index};
}

void gather_neighbours(struct search *search, struct box box, double reach)
{
    search->neighbourhood = box = box_widened(box, reach);
    search->near_count = 0;
    for (size_t i = 0; i < search->root_count; i++) {
        struct point point;
        if (root_in_chart(search, &search->roots[i], &point) && box_holds(box, point.x))
            add_neighbour(search, point, i);
    }
}

void deflate_slopes(const struct search *search, size_t n, const double complex *x, double complex *slope)
{
    double size = magnitude(box_half(search->neighbourhood));
    if (!search->near_count)
        return;
    if (n % 2 ||
        !(size > 1e-100 && size < 1e100)) { /* the quick way needs pairs, and squares that stay in range */
        for (size_t i = 0; i < n; i++)
            slope[i] -= known_slope(search, x[i]);
        return;
    }
    for (size_t i = 0; i < n; i += 2) {
        vcomplex at = {{creal(x[i]), creal(x[i + 1])}, {cimag(x[i]), cimag(x[i + 1])}}, sum = c_all(0);
        for (const struct neighbour *near = search->near; near != search->near + search->near_count; near++) {
            vcomplex apart = c_sub(at, c_all(near->x));
            sum = c_add(sum, c_scale(near->order / c_norm2(apart), apart));
        }
        slope[i] -= conj(c_get(sum, 0));
        slope[i + 1] -= conj(c_get(sum, 1));
    }
}

double complex known_log_ratio(const struct search *search, double complex x, double complex base)
{
    struct product simple = {0, 1};
    for (size_t k = 0; k < search->near_count; k++) {
        const struct neighbour *near = &search->near[k];
        double complex ratio = quotient(x - near->x, base - near->x);
        if (near->order == 1)
            product_times(&simple, ratio);
        else
            simple.logarithm += near->order * clog(ratio);
    }
    return search->near_count ? product_log(&simple) : 0;
}

struct neighbour *coinciding(const struct search *search, struct point point)
{
    for (size_t k = 0; k < search->near_count; k++) {
        double complex apart = point.x - search->near[k].x;
        if (larger(fabs(creal(apart)), fabs(cimag(apart))) <= 4 * (point.error + search->near[k].error))
            return &search->near[k];
    }
    return NULL;
}

static void append(struct search *search, struct root root)
{
    struct root *roots = grow(search->roots, &search->root_capacity, search->root_count + 1, sizeof *roots);
    search->out_of_memory |= !roots;
    if (roots) {
        search->roots = roots;
        roots[search->root_count++] = root;
    }
}

void admit(struct search *search, struct point point)
{
    struct neighbour *same = coinciding(search, point);
    if (same) {
        same->order += point.order;
        search->roots[same->index].order += point.order;
        return;
    }
    append(search, root_from_chart(search, point));
    if (!search->out_of_memory)
        add_neighbour(search, point, search->root_count - 1);
}

void search_declare_pole(struct search *search, struct pole pole)
{
    if (search->function->pole_free)
        return;
    struct root root = root_at(search->function, pole.z);
    root.order = -pole.order;
    root.error = DBL_EPSILON * magnitude(pole.z);
    append(search, root);
}

void search_free(struct search *search)
{
    free(search->roots);
    free(search->gaps);
    free(search->near);
}
