/* The state of a search for one function's roots, and its evaluations of that function. */
#pragma once

#include "roots/contour/shape.h"
#include "roots/function/root.h"

/*
 * With no budget, a search may take WORK_BASE evaluations, and WORK_PER_ROOT more for each root or pole
 * found.
 */
#define WORK_BASE 1000000
#define WORK_PER_ROOT 2000
#define MAX_ROOTS 20000

#define MAX_BATCH 64 /* points in one call of search_integrand */

/* A place where the count could not be confirmed. */
struct gap {
    struct box box;
    const char *reason; /* with no comma or quote, since it goes into a CSV cell as it is */
};

/* A known root or pole that is being deflated, in the coordinate of the chart in use. */
struct neighbour {
    double complex x;
    double order, error;
    size_t index; /* in the search's roots */
};

/* Set the function and any of the next three members, and zero the rest. */
struct search {
    const struct function *function;
    bool derivative_free; /* never ask for f′; must be set if the function has none */

    /*
     * The evaluations after which no more roots are sought. Those found so far are kept and polished, and the
     * rest of the region becomes gaps.
     */
    size_t budget;
    double tolerance; /* a distance in z: noise that moves a root by less is taken for rounding */

    bool
        scouting; /* a rough look, to size the region: a count may then miss roots, if that is much quicker */

    /* The results. Poles are among the roots, with negative orders, until search_keep drops them. */
    struct root *roots;
    struct gap *gaps;
    size_t root_count, gap_count, evaluations;
    size_t delegated; /* those of the evaluations that other searches made for this one */
    bool out_of_memory;

    /* Working state: the chart in use, and the known points that are being deflated. */
    struct chart chart;
    struct box neighbourhood; /* every known point in it is a neighbour */
    struct neighbour *near;
    size_t near_count, near_capacity, root_capacity, gap_capacity;
};

void search_evaluate(struct search *search, size_t n, const double complex *x, struct sample *out);

/*
 * Evaluates n ≤ MAX_BATCH points. Sets `slope` to F′/F unless the search is derivative-free, and `logarithm`
 * to log F if search_has_values(). False if any of those is not finite.
 */
bool search_integrand(struct search *search, size_t n, const double complex *x, double complex *slope,
                      double complex *logarithm);

static inline bool search_has_values(const struct search *search)
{
    return search->derivative_free || search->function->type->opaque;
}

/*
 * The first asks only about the caller's budget. The second also covers the default cap on work, MAX_ROOTS
 * and memory.
 */
bool search_over_budget(const struct search *search);
bool search_exhausted(const struct search *search);

/*
 * search_delegate starts a search of `function` on this one's behalf, with the same settings. Its budget is
 * what is left of this one's, but no more than `most` unless that is 0. search_absorb adds the delegate's
 * evaluations to this search's, and frees the delegate.
 */
struct search search_delegate(const struct search *search, const struct function *function, size_t most);
void search_absorb(struct search *search, struct search *delegate);

void search_append(struct search *search, struct root root);

/*
 * Appends a root that another search found, unless it matches one of the first `known` roots here. Each of
 * those can match only once, which `taken` records.
 */
void search_adopt(struct search *search, struct root root, size_t known, bool *taken);

/* Records a gap. */
void search_give_up(struct search *search, struct box box, const char *reason);

void search_free(struct search *search);
