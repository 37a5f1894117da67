/*
 * A panel is a straight piece of contour, with the function's values at its Gauss–Lobatto nodes. Panels are
 * cached, so that cells which share an edge evaluate it once.
 */
#pragma once

#include "roots/moments/deflation.h"
#include "roots/moments/nodes.h"

/* From a to b, rightwards or upwards. Nothing here is deflated. */
struct panel {
    double complex a, b;
    struct at_nodes slope; /* this and the next are as search_integrand() gives them */
    double complex logarithm[PANEL_NODES];
    bool finite;
    bool probed; /* we have looked for a root on it */
    int next;    /* the next panel in its hash bucket, counted from 1; 0 if there is none */
};

/* Start from {0}. */
struct panels {
    struct panel *item;
    size_t count, capacity;
    int *bucket;
    bool level_tail; /* F has been seen to be constant left of unfolding.near */
};

/* The panel from a to b, evaluated unless cached. Valid until the next call. NULL if memory runs out. */
struct panel *panel_get(struct panels *panels, struct search *search, double complex a, double complex b);
void panels_free(struct panels *panels);

/* A panel's share of the contour integral, with the known roots and poles nearby deflated. */
struct piece {
    double complex a, b;
    struct at_nodes x;
    struct at_nodes term; /* these add up to the integral of F′/F over 2πi */
    double error;         /* of that sum, pessimistically; infinite if a value is not finite */
    bool jumps;           /* F jumps here */
};

void panel_deflate(const struct search *search, const struct panel *panel, struct piece *piece);

/* The node most likely to be beside a root or pole, if the panel's values are finite. */
double complex piece_peak(const struct piece *piece);
