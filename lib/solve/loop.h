/* Quadrature round an ellipse: the trapezoidal rule with doubling, then iterative adaptive Simpson. */
#ifndef LOOP_H
#define LOOP_H

#include "solve/known.h"

#define FIRST_NODES 32
#define MOST_TRAPEZOID_NODES 512
#define MOST_NODES 2048

struct node {
    double complex at; /* (x − centre)/radius */
    double complex
        value; /* the integrand per turn: F′/F with the neighbours deflated, or 1/F if derivative-free */
};

/* Set search, centre and half, and count to 0. Every value is kept, for all the moments. */
struct loop {
    struct search *search;
    double complex centre, half; /* as box_half() */
    double complex log_unit;     /* log F at the first node, by which 1/F is normalised */
    int count;
    bool adaptive; /* weight[] holds Simpson's weights; until then they are all 1/count */
    struct node node[MOST_NODES];
    double weight[MOST_NODES];
};

static inline double loop_radius(const struct loop *loop)
{
    return larger(creal(loop->half), cimag(loop->half));
}

/* Both return false if a value is not finite, or if the nodes run out. */
bool loop_double(struct loop *loop);
bool loop_adapt(struct loop *loop, double tolerance);

/* The scaled moments from 0 to count − 1 and, unless `size` is NULL, the integral of the magnitude. */
void loop_moments(const struct loop *loop, int count, double complex *s, double *size);

#endif
