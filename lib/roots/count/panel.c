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

enum { LAST = PANEL_NODES - 1 };

static void place_nodes(double complex a, double complex b, double complex *x)
{
    double complex half = b / 2 - a / 2;
    for (int i = 0; i < PANEL_NODES; i++)
        x[i] = i < PANEL_NODES / 2 ? a + half * (lobatto_node[i] + 1) : b + half * (lobatto_node[i] - 1);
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

/* Evaluates the panel, but for the nodes whose mirror images have been evaluated. */
static void fill(struct panel *panel, const struct panels *panels, struct search *search)
{
    double complex x[PANEL_NODES], a = panel->a, b = panel->b;
    bool mirror = has_mirror(search), own_image = mirror && a == conj(b);
    const struct panel *image =
        mirror && cimag(a) == cimag(b) && cimag(a) != 0 ? recall(panels, conj(a), conj(b)) : NULL;
    int fresh = image ? 0 : own_image ? PANEL_NODES / 2 : PANEL_NODES;
    place_nodes(a, b, x);
    panel->finite =
        image ? image->finite : search_integrand(search, (size_t)fresh, x, panel->slope, panel->logarithm);
    for (int i = fresh; i < PANEL_NODES; i++)
        panel->slope[i] = conj(image ? image->slope[i] : panel->slope[LAST - i]);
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
static double tail(const double complex *weighted)
{
    double complex last = 0, before = 0; /* at these nodes P_14 = x P_15 */
    for (int i = 0; i < PANEL_NODES; i++) {
        last += weighted[i] * lobatto_legendre[i];
        before += weighted[i] * (lobatto_legendre[i] * lobatto_node[i]);
    }
    return magnitude(last) * LAST / 2 + magnitude(before) * (2 * LAST - 1) / 2;
}

/* Fills in the piece from F′/F at the nodes. */
static void from_slopes(const struct search *search, const struct panel *panel, struct piece *piece)
{
    double complex per_node = (panel->b - panel->a) * (-I / (4 * PI)), sum = 0;
    memcpy(piece->term, panel->slope, sizeof piece->term);
    deflate_slopes(search, PANEL_NODES, piece->x, piece->term);
    double highest = 0;
    for (int i = 0; i < PANEL_NODES; i++) {
        double complex scaled = piece->term[i] * per_node;
        if (norm2(scaled) > highest) {
            highest = norm2(scaled);
            piece->peak = i;
        }
        sum += piece->term[i] = scaled * lobatto_weight(i);
    }
    piece->error = tail(piece->term);
    if (search_has_values(search)) {
        /* F′/F can be smooth where F jumps, as across the cut of a square root. The values then disagree. */
        double complex rise =
            panel->logarithm[LAST] - panel->logarithm[0] - known_log_ratio(search, panel->b, panel->a);
        double complex excess = sum + rise * (I / (2 * PI));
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
    double complex logarithm[PANEL_NODES], weighted[PANEL_NODES];
    for (int i = 0; i < PANEL_NODES; i++)
        logarithm[i] =
            panel->logarithm[i] - panel->logarithm[0] - known_log_ratio(search, piece->x[i], panel->a);
    double largest_step = unwrap(logarithm, PANEL_NODES), highest = 0;
    for (int i = 0; i < PANEL_NODES; i++) {
        double complex slope = 0;
        for (int j = 0; j < PANEL_NODES; j++)
            if (j != i)
                slope += (logarithm[j] - logarithm[i]) *
                         (lobatto_legendre[i] / lobatto_legendre[j] / (lobatto_node[i] - lobatto_node[j]));
        if (norm2(slope) > highest) {
            highest = norm2(slope);
            piece->peak = i;
        }
        piece->term[i] = slope * (-I / (2 * PI)) * lobatto_weight(i);
        weighted[i] = logarithm[i] * lobatto_weight(i);
    }
    /* Differentiation magnifies the tail by about the degree. */
    piece->error = tail(weighted) * LAST / (2 * PI) + (largest_step > LARGEST_PHASE_STEP);
}

void panel_deflate(const struct search *search, const struct panel *panel, struct piece *piece)
{
    piece->a = panel->a;
    piece->b = panel->b;
    piece->jumps = false;
    piece->peak = PANEL_NODES / 2;
    piece->error = NAN;
    place_nodes(panel->a, panel->b, piece->x);
    if (panel->finite)
        (search->derivative_free ? from_values : from_slopes)(search, panel, piece);
    if (!isfinite(piece->error))
        piece->error = INFINITY;
}
