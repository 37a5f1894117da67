/* What the solver knows about a function. */
#ifndef FUNCTION_H
#define FUNCTION_H

#include "base/arith.h"
#include "base/base.h"

/*
 * A coordinate x for part of the function's domain. A flat chart has z = origin + turn·x, on the sheet
 * within half a turn of `theta` about the branch point. A logarithmic chart has z = branch + exp(x).
 * Only functions that unfold see logarithmic charts, and they never see a turn other than 1.
 */
struct chart {
    bool logarithmic;
    double complex origin, turn;
    double theta;
};

static inline double complex chart_z(const struct chart *chart, double complex x)
{
    return chart->origin + (chart->logarithmic ? cexp(x) : chart->turn == 1 ? x : chart->turn * x);
}

/* F = f·exp(scale) and dF/dx = df·exp(scale). */
struct sample {
    double complex f, df, scale;
};

/* Without WANT_SLOPE df may be left unset, and without WANT_VALUE scale may. */
enum want {
    WANT_SLOPE = 1,
    WANT_VALUE = 2,
    WANT_POLES = 4, /* with WANT_VALUE, for pictures: the relation as it is usually written, poles and all */
    WANT_FIELD = 8, /* with WANT_VALUE: f need not be real where F is, which is quicker */
    WANT_SURE = 16, /* for a count: f is NaN where the function knows it to be noise */
};

struct pole {
    double complex z;
    int order;
};

#define MOST_SINGULARITIES 64

struct singularity {
    double complex z;
    double reach;       /* within this, roots crowd too closely to be worth finding */
    const char *reason; /* NULL for a branch point at the left edge of the half-plane that counts */
};

struct function;
struct root;
struct search;
struct shape;
struct fence;

/* What all functions of one kind share. Only `evaluate` is required. */
struct function_type {
    void (*evaluate)(const struct function *self, const struct chart *chart, size_t n,
                     const double complex *x, unsigned want, struct sample *out);
    bool opaque; /* nothing is known of its analyticity, and its values cost nothing extra */

    /* The poles in order along their chain, from index 0; false after the last. */
    bool (*pole)(const struct function *self, int index, struct pole *out);
    bool endless_poles; /* the chain runs off to infinity, nearly along a line */

    /* New functions, from index 0 until NULL, at whose roots this one may have poles. */
    struct function *(*divisor)(const struct function *self, int index);

    /* How far rounding may have moved a simple root at x, in x. */
    double (*rounding)(const struct function *self, const struct chart *chart, double complex x);

    /* Improves on a polished root, by what the function knows of itself. */
    void (*refine)(const struct function *self, struct root *root);

    /*
     * With a guided region: a guess at the point on the line of roots that has `count` of them to its right.
     */
    double complex (*level)(const struct function *self, double count);

    /* Whether a root that was found is one only of a factor that cleared a pole. */
    bool (*is_spurious)(const struct function *self, const struct root *root);

    /* Up to MOST_SINGULARITIES points in a box that endless roots gather round. Returns how many, or −1 if
     * unsure. */
    int (*singularities)(const struct function *self, double complex lo, double complex hi,
                         struct singularity *out);

    /*
     * With a second cut: a new function whose second cut has this angle. If `swapped`, the two branch points
     * have changed roles first.
     */
    struct function *(*recut)(const struct function *self, bool swapped, double angle);

    /*
     * For one that knows its own cuts: the closing count in a region; new functions, from index 0 until NULL,
     * that continue it across any cuts near an estimate; and whether an estimate is a root too close to a
     * branch point to be polished.
     */
    void (*search)(struct search *search, const struct shape *region);
    struct function *(*local)(const struct function *self, const struct root *root, int index);
    bool (*vouches)(const struct function *self, struct root *root);

    /* Frees what the function owns. The function itself is one block from malloc. */
    void (*release)(struct function *self);
};

/* A root that lies on two cuts at once is on the same side of both: the second is turned this far from it. */
#define CUT_TILT 1e-12

/* The sheet is angle < arg(z − branch) < angle + 2π. */
struct cut {
    bool exists;
    double complex branch;
    double angle;
};

/* For a function that continues past its cut, and takes logarithmic charts. Lengths are log|z − branch|. */
struct unfolding {
    double near;     /* below this F is constant, or with `tail` linear in log(z − branch) */
    bool tail;       /* so at most one root lies there */
    double sector;   /* beyond this, flat charts serve the guided roots better */
    double horizon;  /* no other branch point lies within */
    bool remote;     /* the branch point is so far off that `span` holds only in charts centred on zero */
    bool right_half; /* only Re z > 0 counts */
    double
        resonance; /* where two large terms cancel, rounding moves a root by this·|z − branch|·DBL_EPSILON */
};

struct function {
    const struct function_type *type;
    bool has_slope;
    bool pole_free;       /* `evaluate` gives a form with the same roots and no poles */
    double span;          /* rounding inside the function moves a root by about span·DBL_EPSILON */
    double static_from;   /* if not 0: beyond this |z|, it also moves one by sqrt(|z|/this) roundings of z */
    const char *obstacle; /* if set, why this case cannot be solved */
    const char *const *shortfall; /* or NULL; once precision has run out, it points to a text that says so */
    double
        room; /* if not 0, the function is analytic only this far round the estimate that it was made for */
    struct cut cut;
    struct cut second; /* of a square root, which changes sign across it; the function keeps to that sheet */
    double
        unit; /* with an unfolding or a guided region: the log of the distance in which F begins to change */
    double reach; /* no root with Re z > Re branch lies farther from it; 0 if there is no such bound */
    bool paired;  /* its guided roots come in twos */
    struct unfolding *unfolding; /* or NULL */
    const struct fence *fence;   /* or NULL */
};

/* The reason to give for a failure: the usual one, unless precision has run out. */
static inline const char *reason_or_shortfall(const struct function *function, const char *usual)
{
    return function->shortfall && *function->shortfall ? *function->shortfall : usual;
}

static inline bool has_guided_region(const struct function *function)
{
    return function->reach > 0;
}

static inline bool has_remote_branch(const struct function *function)
{
    return function->unfolding && function->unfolding->remote;
}

/* The flat chart that holds points near z most exactly. */
struct chart flat_chart(const struct function *function, double complex z, double theta);
struct chart logarithmic_chart(const struct function *function);

void function_free(struct function *function);

#endif
