#include "roots/count/panel.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define BUCKETS 4096
#define MOST_PANELS 65536 /* 36 MB, or WORK_BASE evaluations; past this we forget them all */
#define FEW_PANELS 32     /* the first panels are searched one by one, so most cases need no hash table */

/*
 * F is taken to jump on a panel if ∫F′/F and the change in log F differ by more than LEAST_JUMP turns, while
 * the quadrature's error is below FAR_LESS times that difference.
 */
#define LEAST_JUMP 1e-6
#define FAR_LESS 1e-4

/* Where |F′/F| in t = log(z − branch) is below this, F has reached its limit at the branch point. */
#define LEVEL_SLOPE 1e-12

enum { LAST = PANEL_NODES - 1 };

/* Each node is placed from the nearer end, so that it keeps its digits beside that end. */
CALLERS_WIDTH void place_nodes(double complex a, double complex b, struct at_nodes *restrict x)
{
    double complex half = b / 2 - a / 2;
    for (int i = 0; i < PANEL_NODES / 2; i++)
        set_node(x, i, a + half * (lobatto_node[i] + 1));
    for (int i = PANEL_NODES / 2; i < PANEL_NODES; i++)
        set_node(x, i, b + half * (lobatto_node[i] - 1));
}

static int *bucket_of(const struct panels *panels, double complex a, double complex b)
{
    double complex ends[2] = {a, b};
    uint64_t words[4], hash = 0;
    memcpy(words, ends, sizeof words);
    for (int i = 0; i < 4; i++)
        hash = (hash ^ hash >> 29 ^ words[i]) * 0x9E3779B97F4A7C15U;
    return &panels->bucket[(hash >> 40) % BUCKETS];
}

static struct panel *recall(const struct panels *panels, double complex a, double complex b)
{
    for (size_t i = 0; i < panels->count && i < FEW_PANELS; i++)
        if (panels->item[i].a == a && panels->item[i].b == b)
            return &panels->item[i];
    for (int i = panels->bucket ? *bucket_of(panels, a, b) : 0; i; i = panels->item[i - 1].next)
        if (panels->item[i - 1].a == a && panels->item[i - 1].b == b)
            return &panels->item[i - 1];
    return NULL;
}

static struct panel *remember(struct panels *panels, double complex a, double complex b)
{
    if (panels->count == MOST_PANELS) {
        panels_free(panels);
        *panels = (struct panels){0};
    }
    struct panel *items = grow(panels->item, &panels->capacity, panels->count + 1, sizeof *items);
    if (!items)
        return NULL;
    panels->item = items;
    struct panel *panel = &items[panels->count];
    if (panels->count >= FEW_PANELS) {
        if (!panels->bucket && !(panels->bucket = calloc(BUCKETS, sizeof *panels->bucket)))
            return NULL;
        int *bucket = bucket_of(panels, a, b);
        panel->next = *bucket;
        *bucket = (int)panels->count + 1;
    }
    panels->count++;
    panel->a = a;
    panel->b = b;
    panel->probed = false;
    return panel;
}

/* Whether F′/F at the mirror image of a point in the real axis is the conjugate of that at the point. */
static bool has_mirror(const struct search *search)
{
    const struct chart *chart = &search->chart;
    return search->function->real_on_axis && !search_has_values(search) &&
           (chart->logarithmic || (chart->theta == 0 && chart->turn == 1 && cimag(chart->origin) == 0));
}

/* Whether x is in the tail of a logarithmic chart, where F is a polynomial in x; see struct unfolding. */
static bool is_in_tail(const struct search *search, double complex x)
{
    return search->chart.logarithmic && creal(x) <= search->function->domain.unfolding.near;
}

/*
 * Evaluates the panel, but for the nodes whose mirror images have been evaluated. A panel in the tail needs
 * no evaluation once another has shown that F is constant there.
 */
EACH_WIDTH static void fill(struct panel *panel, struct panels *panels, struct search *search)
{
    if (panels->level_tail && is_in_tail(search, panel->b)) {
        panel->slope = (struct at_nodes){0};
        panel->finite = true;
        return;
    }
    double complex x[PANEL_NODES], slope[PANEL_NODES], a = panel->a, b = panel->b;
    bool mirror = has_mirror(search), own_image = mirror && a == conj(b);
    const struct panel *image =
        mirror && cimag(a) == cimag(b) && cimag(a) != 0 ? recall(panels, conj(a), conj(b)) : NULL;
    int fresh = image ? 0 : own_image ? PANEL_NODES / 2 : PANEL_NODES;
    struct at_nodes nodes;
    place_nodes(a, b, &nodes);
    for (int i = 0; i < PANEL_NODES; i++)
        x[i] = at_node(&nodes, i);
    panel->finite =
        image ? image->finite : search_integrand(search, (size_t)fresh, x, slope, panel->logarithm);
    if (search->derivative_free)
        return;
    for (int i = fresh; i < PANEL_NODES; i++)
        slope[i] = conj(image ? at_node(&image->slope, i) : slope[LAST - i]);
    for (int i = 0; i < PANEL_NODES; i++)
        set_node(&panel->slope, i, slope[i]);
    panels->level_tail |= is_in_tail(search, a) && !search->function->domain.unfolding.tail &&
                          !search_has_values(search) && magnitude(slope[0]) < LEVEL_SLOPE;
}

struct panel *panel_get(struct panels *panels, struct search *search, double complex a, double complex b)
{
    struct panel *panel = recall(panels, a, b);
    if (panel)
        return panel;
    panel = remember(panels, a, b);
    search->out_of_memory |= !panel;
    if (panel)
        fill(panel, panels, search);
    return panel;
}

void panels_free(struct panels *panels)
{
    free(panels->item);
    free(panels->bucket);
}

/*
 * The size of the last two Legendre coefficients of the polynomial through the nodes, which estimates its
 * error. The values must already be multiplied by their quadrature weights.
 */
CALLERS_WIDTH double tail(const struct at_nodes *weighted)
{
    struct at_nodes last, before;
    for (int i = 0; i < PANEL_NODES; i++) {
        set_node(&last, i, at_node(weighted, i) * lobatto_legendre[i]);
        set_node(&before, i, at_node(&last, i) * lobatto_node[i]); /* at these nodes P_14 = x P_15 */
    }
    return magnitude(sum_of(&last)) * LAST / 2 + magnitude(sum_of(&before)) * (2 * LAST - 1) / 2;
}

/* Fills in the piece from F′/F at the nodes. */
EACH_WIDTH static void from_slopes(const struct search *search, const struct panel *panel,
                                   struct piece *restrict piece)
{
    double complex per_node = (panel->b - panel->a) * (-I / (4 * PI));
    struct at_nodes slope = panel->slope;
    place_nodes(panel->a, panel->b, &piece->x);
    deflate_nodes(search, &piece->x, &slope);
    for (int i = 0; i < PANEL_NODES; i++)
        set_node(&piece->term, i, times(at_node(&slope, i), per_node) * lobatto_weight(i));
    piece->error = tail(&piece->term);
    if (search_has_values(search)) {
        /* F′/F can be smooth where F jumps, as across the cut of a square root. The values then disagree. */
        double complex rise =
            panel->logarithm[LAST] - panel->logarithm[0] - known_log_ratio(search, panel->b, panel->a);
        double complex excess = sum_of(&piece->term) + rise * (I / (2 * PI));
        double mismatch = magnitude(excess - rint(creal(excess)));
        /* Within a fence, edges pass so near branch points that rounding alone can look like a jump. */
        piece->jumps =
            !search->function->domain.fence && mismatch > LEAST_JUMP && piece->error < FAR_LESS * mismatch;
        piece->error = larger(mismatch, piece->error);
    }
}

/* Fills in the piece without F′, by differentiating the polynomial through the values of log F. */
static void from_values(const struct search *search, const struct panel *panel, struct piece *piece)
{
    double complex logarithm[PANEL_NODES];
    struct at_nodes weighted;
    place_nodes(panel->a, panel->b, &piece->x);
    for (int i = 0; i < PANEL_NODES; i++)
        logarithm[i] = panel->logarithm[i] - panel->logarithm[0] -
                       known_log_ratio(search, at_node(&piece->x, i), panel->a);
    double largest_step = unwrap(logarithm, PANEL_NODES);
    for (int i = 0; i < PANEL_NODES; i++) {
        double complex slope = 0;
        for (int j = 0; j < PANEL_NODES; j++)
            if (j != i)
                slope += (logarithm[j] - logarithm[i]) *
                         (lobatto_legendre[i] / lobatto_legendre[j] / (lobatto_node[i] - lobatto_node[j]));
        set_node(&piece->term, i, slope * (-I / (2 * PI)) * lobatto_weight(i));
        set_node(&weighted, i, logarithm[i] * lobatto_weight(i));
    }
    /* Differentiation magnifies the tail by about the degree. */
    piece->error = tail(&weighted) * LAST / (2 * PI) + (largest_step > LARGEST_PHASE_STEP);
}

void panel_deflate(const struct search *search, const struct panel *panel, struct piece *piece)
{
    piece->a = panel->a;
    piece->b = panel->b;
    piece->jumps = false;
    piece->error = NAN;
    if (panel->finite)
        (search->derivative_free ? from_values : from_slopes)(search, panel, piece);
    if (!isfinite(piece->error))
        piece->error = INFINITY;
}

double complex piece_peak(const struct piece *piece)
{
    int peak = PANEL_NODES / 2;
    double highest = 0;
    for (int i = 0; i < PANEL_NODES; i++) {
        double height = norm2(at_node(&piece->term, i) / lobatto_weight(i));
        peak = height > highest ? i : peak;
        highest = larger(height, highest);
    }
    return at_node(&piece->x, peak);
}
