/* Quadrature round an ellipse: the trapezoidal rule with doubling, then iterative adaptive Simpson. */
#pragma once

#include "roots/moments/deflation.h"

#define FIRST_NODES 32
#define MOST_TRAPEZOID_NODES 512
#define MOST_NODES 2048

struct node {
    double complex at; /* (x − centre)/radius */
    double complex
        value; /* the integrand per turn: F′/F with the neighbours deflated, or 1/F if derivative-free */
};

/* Set search, centre and half, and count to 0. Every value is kept, for all the moments. */
struct ellipse_rule {
    struct search *search;
    double complex centre, half; /* as box_half() */
    double complex log_unit;     /* log F at the first node, by which 1/F is normalised */
    int count;
    bool adaptive; /* weight[] holds Simpson's weights; until then they are all 1/count */
    struct node node[MOST_NODES];
    double weight[MOST_NODES];
};

static inline double ellipse_radius(const struct ellipse_rule *rule)
{
    return larger(creal(rule->half), cimag(rule->half));
}

/* Both return false if a value is not finite, or if the nodes run out. */
bool ellipse_double(struct ellipse_rule *rule);
bool ellipse_adapt(struct ellipse_rule *rule, double tolerance);

/* The scaled moments from 0 to count − 1 and, unless `size` is NULL, the integral of the magnitude. */
void ellipse_moments(const struct ellipse_rule *rule, int count, double complex *s, double *size);
