/*
 * Finds every root of a function in a region. It knows nothing of fibers or CSV.
 *
 *     struct search search = {.function = f};
 *     search_contour(&search, &circle);     any number of times: the paper's Algorithm 2, quick but unchecked
 *     search_region(&search, &region);      counts on the boundary, and hunts down whatever is missing
 *     search_keep(&search, &region, 1);     leaves the answer in search.roots and search.gaps
 *     search_free(&search);
 */
#ifndef SOLVE_H
#define SOLVE_H

#include "contour/shape.h"
#include "function/function.h"

/* The cap on the work for one case is WORK_BASE evaluations, plus WORK_PER_ROOT for each root or pole found.
 */
#define WORK_BASE 1000000
#define WORK_PER_ROOT 2000
#define MAX_ROOTS 20000

/* A root, or with a negative order a pole. */
struct root {
    double complex z;
    int order;
    double error;

    /* About the branch point, if there is one: z − branch, its logarithm, and the error in that. */
    double complex offset, log_offset;
    double log_error;
};

/* A place where the count could not be confirmed. */
struct gap {
    struct box box;
    const char *reason;
};

/* A known root or pole in the coordinate of the chart in use. */
struct neighbour {
    double complex x;
    double order, error;
    size_t index;
};

struct search {
    const struct function *function;
    bool derivative_free; /* never ask for f′; must be set if the function has none */

    struct root *roots;
    struct gap *gaps;
    size_t root_count, gap_count, evaluations;
    bool out_of_memory;

    /* Working state: the chart in use, and the known points that are being deflated. */
    struct chart chart;
    struct box neighbourhood; /* every known point in it is a neighbour */
    struct neighbour *near;
    size_t near_count, near_capacity, root_capacity, gap_capacity;
};

/* Declares a pole, to be deflated. A function that is free of poles ignores it. */
void search_declare_pole(struct search *search, struct pole pole);

/* Looks inside an ellipse that keeps clear of the cut. `guided` picks the sheet of decaying fields. */
void search_contour(struct search *search, const struct shape *ellipse, bool guided);

void search_region(struct search *search, const struct shape *region);

/* Drops the poles, and the roots that lie in none of the regions or on another sheet. */
void search_keep(struct search *search, const struct shape *regions, size_t count);

void search_free(struct search *search);

/* The root at z on the function's own sheet, and the one at branch + exp(t). */
struct root root_at(const struct function *function, double complex z);
struct root root_at_log(const struct function *function, double complex t);

/* Whether its field decays and Re z > Re branch. */
bool root_is_guided(const struct root *root);

/* Enough for a root that has been through a spreadsheet, or has not been polished. */
#define ROOT_TOLERANCE 1e-8

/* Whether Newton's step from a simple root is within its error, or that share of its size. */
bool root_is_true(const struct function *function, const struct root *root);

/*
 * Refines estimates to full precision and sets their errors. An order of 0 means unknown. `region` is where
 * they came from, or NULL. One that fails, leaves the region or could only repeat another, is left where it
 * was with a NaN error. Poles declared to the search are deflated.
 */
void search_polish(struct search *search, struct root *roots, size_t count, const struct shape *region);

/* The fundamental mode first: by falling real part if `falling`, else by rising. */
int root_compare(const struct root *a, const struct root *b, bool falling);
void roots_sort(struct root *roots, size_t count, bool falling);

/* Everything at once, for callers with no stream: the region's roots, polished, in search->roots. */
void search_all(struct search *search, const struct shape *region);

#endif
