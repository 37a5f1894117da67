/* Quadrature round an ellipse: the trapezoidal rule with doubling, then iterative adaptive Simpson. */
#pragma once

#include "roots/moments/deflation.h"

#define FIRST_NODES 32
#define MOST_TRAPEZOID_NODES 512
#define MOST_NODES 2048

struct ellipse_node {
    double complex at; /* (x − centre)/radius */
    /* The integrand per turn of the contour: F′/F, or 1/F if derivative-free, with neighbours deflated. */
    double complex value;
};

/* Set search, centre and half, and set count to 0. Each node's value is kept, and serves every moment. */
struct ellipse_rule {
    struct search *search;
    double complex centre, half; /* the semi-axes are the real and imaginary parts of `half` */
    double complex log_unit;     /* log F at the first node, by which 1/F is normalised */
    int count;
    bool adaptive; /* weight[] holds Simpson's weights; until then they are all 1/count */
    struct ellipse_node node[MOST_NODES];
    double weight[MOST_NODES];
};

static inline double ellipse_radius(const struct ellipse_rule *rule)
{
    return larger(creal(rule->half), cimag(rule->half));
}

/*
 * ellipse_double doubles the trapezoidal rule's nodes, or places the first. ellipse_adapt goes on from those
 * nodes with adaptive Simpson. Both return false if a value is not finite, or if the nodes run out.
 */
bool ellipse_double(struct ellipse_rule *rule);
bool ellipse_adapt(struct ellipse_rule *rule, double tolerance);

/*
 * Sets s to the first `count` moments in (x − centre)/radius, and *size, unless that is NULL, to the integral
 * of the integrand's magnitude.
 */
void ellipse_moments(const struct ellipse_rule *rule, int count, double complex *s, double *size);
