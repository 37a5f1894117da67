#include "roots/moments/deflation.h"

/*
 * In t = log(z − branch), a neighbourhood reaches only this far outwards. Much farther out F turns by a
 * radian in a rounding of t, and Newton's method would seem to converge anywhere.
 */
#define LOGARITHMIC_REACH 2.0

#define SQUARE_RANGE 1e100 /* distances from 1/SQUARE_RANGE to SQUARE_RANGE can safely be squared */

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
    double outermost = search->chart.logarithmic ? creal(box.hi) + LOGARITHMIC_REACH : INFINITY;
    box = box_widened(box, reach);
    box.hi = CMPLX(smaller(creal(box.hi), outermost), cimag(box.hi));
    search->neighbourhood = box;
    search->near_count = 0;
    for (size_t i = 0; i < search->root_count; i++) {
        struct point point;
        if (root_in_chart(search, &search->roots[i], &point) && box_holds(box, point.x))
            add_neighbour(search, point, i);
    }
}

EACH_WIDTH static void subtract_neighbours(const struct search *search, const struct at_nodes *restrict x,
                                           struct at_nodes *restrict slope)
{
    for (size_t k = 0; k < search->near_count; k++) {
        struct neighbour near = search->near[k];
        for (int i = 0; i < PANEL_NODES; i++) {
            double re = x->re[i] - creal(near.x), im = x->im[i] - cimag(near.x);
            double weight = near.order / (re * re + im * im);
            slope->re[i] -= weight * re;
            slope->im[i] += weight * im;
        }
    }
}

void deflate_nodes(const struct search *search, const struct at_nodes *restrict x,
                   struct at_nodes *restrict slope)
{
    double complex half = box_half(search->neighbourhood);
    double size = fabs(creal(half)) + fabs(cimag(half));
    if (size > 1 / SQUARE_RANGE && size < SQUARE_RANGE)
        subtract_neighbours(search, x, slope);
    else
        for (int i = 0; i < PANEL_NODES; i++)
            set_node(slope, i, at_node(slope, i) - known_slope(search, at_node(x, i)));
}

void deflate_slopes(const struct search *search, size_t n, const double complex *x, double complex *slope)
{
    for (; n >= PANEL_NODES && search->near_count; n -= PANEL_NODES, x += PANEL_NODES, slope += PANEL_NODES) {
        struct at_nodes places, slopes;
        for (int i = 0; i < PANEL_NODES; i++) {
            set_node(&places, i, x[i]);
            set_node(&slopes, i, slope[i]);
        }
        deflate_nodes(search, &places, &slopes);
        for (int i = 0; i < PANEL_NODES; i++)
            slope[i] = at_node(&slopes, i);
    }
    for (size_t i = 0; i < n; i++)
        slope[i] -= known_slope(search, x[i]);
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

void admit(struct search *search, struct point point)
{
    struct neighbour *same = coinciding(search, point);
    if (same) {
        same->order += point.order;
        search->roots[same->index].order += point.order;
        return;
    }
    search_append(search, root_from_chart(search, point));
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
    search_append(search, root);
}
