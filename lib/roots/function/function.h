/* What the solver knows about a function: its values, its known poles, its cost and its rounding. */
#pragma once

#include "base/arith.h"
#include "base/base.h"
#include "roots/function/domain.h"

#define MOST_ORDER 1e6          /* of a root or pole; a larger count is noise */
#define OBLIQUE CMPLX(0.6, 0.8) /* a unit step along neither axis, where roots and cuts so often lie */

/*
 * A chart is a coordinate x for part of the function's domain. A flat chart has z = origin + turn·x, on the
 * sheet where arg(z − branch) is within π of `theta`. A logarithmic chart has z = branch + exp(x). Only a
 * function that unfolds (see domain.h) is given logarithmic charts, and its `turn` is always 1.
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

/* What `evaluate` must fill in. Without WANT_SLOPE it may leave df unset, and without WANT_VALUE, scale. */
enum want {
    WANT_SLOPE = 1,
    WANT_VALUE = 2,
    WANT_POLES = 4, /* with WANT_VALUE, for pictures: the relation as it is usually written, poles and all */
    WANT_ANY_PHASE = 8, /* with WANT_VALUE: f need not be real where F is, which is quicker */
    WANT_SURE = 16,     /* for a count: f is NaN where the function knows it to be noise */
    WANT_ROUGH = 32,    /* for an integral of the field: ten digits will do */
};

struct pole {
    double complex z;
    int order;
};

struct crew;
struct truncation;

/* What all functions of one kind share. Only `evaluate` is required. */
struct function_type {
    void (*evaluate)(const struct function *self, const struct chart *chart, size_t n,
                     const double complex *x, unsigned want, struct sample *out);
    bool opaque; /* F comes from the user and may not be analytic, so its values are checked against F′ */

    /* Gives the known poles in order along their chain, from index 0. Returns false after the last. */
    bool (*pole)(const struct function *self, int index, struct pole *out);
    bool endless_poles; /* the chain runs off to infinity, nearly along a line */

    /* Makes the functions that this one divides by, from index 0 until NULL. Their roots may be its poles. */
    struct function *(*divisor)(const struct function *self, int index);

    /* How far rounding may have moved a simple root at x, in x. */
    double (*rounding)(const struct function *self, const struct chart *chart, double complex x);

    /* Improves a polished root by some means that only this kind of function has, such as more precision. */
    void (*refine)(const struct function *self, struct root *root);

    /* Frees what the function owns. The function itself is one block from malloc. */
    void (*release)(struct function *self);

    /*
     * Replaces the small contours round an estimate that Newton's method is slow on. Returns how many roots
     * it added.
     */
    int (*find_cluster)(struct search *search, double complex x, double scale);

    /* For a function that is known only through truncated series; see roots/truncated/truncation.h. */
    const struct truncation *truncation;

    /* Replaces the test by Newton's step in root_is_true, if `evaluate` is too rough for that. */
    bool (*is_root)(const struct function *self, const struct root *root);
};

struct function {
    const struct function_type *type;
    struct domain domain;
    bool has_slope;
    bool pole_free;    /* `evaluate` gives a form with the same roots and no poles */
    bool real_on_axis; /* F(z*) = F(z)* in a logarithmic chart, and in a flat one with theta = 0 */
    /* Seconds for one evaluation. Needed only if over about 1e-4; it then lowers the default budget. */
    double cost;
    size_t budget;     /* of a search that is given none; 0 for the usual cap on work */
    struct crew *crew; /* threads that it may borrow, or NULL */

    /*
     * Rounding inside the function moves a root by about DBL_EPSILON times
     *
     *     span + offset_rounding·|z − branch| + |z|·min(sqrt(|z|/cancels_from), most_cancellation)
     *
     * where the last term counts only if cancels_from is not 0, and |z| is well beyond it.
     */
    double span, offset_rounding, cancels_from, most_cancellation;

    void *owner;                /* for whoever made the function; the solver does not look at it */
    const char *why_unsolvable; /* if set, why this case cannot be solved */
    /* May be NULL. Once the function has run out of precision, *shortfall is a message that says so. */
    const char *const *shortfall;
};

/* The reason to give for a failure: the usual one, unless precision has run out. */
static inline const char *reason_or_shortfall(const struct function *function, const char *usual)
{
    return function->shortfall && *function->shortfall ? *function->shortfall : usual;
}

static inline bool unfolds(const struct function *function)
{
    return function->domain.type->unfolds;
}

static inline bool has_half_plane(const struct function *function)
{
    return function->domain.half_plane.reach > 0;
}

static inline bool has_remote_branch(const struct function *function)
{
    return function->domain.unfolding.remote;
}

/* The flat chart in which points near z keep the most digits: its origin is the branch point or zero. */
struct chart flat_chart(const struct function *function, double complex z, double theta);
struct chart logarithmic_chart(const struct function *function);

void function_free(struct function *function);
