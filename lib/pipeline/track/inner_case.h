/* Inner cases lie between those of a sweep. They are solved as a direct run would solve them. */
#pragma once

#include "guide/mode/quantities.h"
#include "pipeline/track/series.h"
#include "pipeline/track/stencil.h"
#include "pipeline/track/step.h"

/* The size of the cache: enough for the two ends of a bracket, and for places that several curves share. */
#define KEPT_CASES 4

struct inner_case {
    size_t series, last_used; /* `last_used` is 0 for a free slot of the cache */
    double along;             /* the value of the swept parameter */
    struct row row;           /* its operands are those at `along`; the other cells mean nothing */
    /* The column of an operand that varies with the swept one and could not be interpolated well; or −1. */
    int poor_column;
    const struct function *function; /* NULL if it cannot be opened */
    bool searched;                   /* its region has been searched */
    bool numbered;                   /* the roots are the first guided modes, with none missing */
    struct frame frame;              /* the roots, sorted as polish sorts them */
    struct describer describer;
    bool described; /* `describer` is in use */
    unsigned asked; /* of it */

    struct variant variant;
    struct buffer text;
    uint32_t start[MAX_COLUMNS + 1];
};

/* Makes inner cases, and keeps the last few. */
struct inner_cases {
    const struct store *store;
    const struct series *series;
    struct job *job; /* the caller keeps it on a case of the store */
    unsigned asked;  /* the ASK_ bits for the describers */
    /*
     * One step for each place that a guide's sweep visits at any order or polarisation, sorted by guide and
     * place.
     */
    struct series_step *by_guide;
    size_t places, clock; /* the length of `by_guide`; and a counter for `last_used` */
    struct inner_case kept[KEPT_CASES];
    struct variant variant[RATE_SAMPLES], retuned; /* for step_follow, and for the cutoff wavelength */
};

/* A root, and the value of the swept parameter at which it was found. */
struct root_on_sweep {
    double along;
    struct root root;
};

struct inner_cases *inner_cases_open(const struct store *store, const struct series *series, struct job *job);
void inner_cases_free(struct inner_cases *cases);

/* The next value of the swept parameter beyond a step, upwards if `way` is 1 and downwards if −1; or NaN. */
double inner_next_place(const struct inner_cases *cases, const struct series_step *step, int way);

/* The case at `along` on that step's sweep. It lasts until KEPT_CASES others have been asked for. */
struct inner_case *inner_case_at(struct inner_cases *cases, const struct series_step *step, double along);

/*
 * What became of a root that was followed.
 *   ROOT_GUESSED: it met another root on the way, so they may have been swapped.
 *   ROOT_GONE: it passed cutoff or left the region.
 *   ROOT_UNKNOWN: a case could not be solved, or did not hold the root to be followed.
 */
enum fate { ROOT_FOUND, ROOT_GUESSED, ROOT_GONE, ROOT_UNKNOWN };

/* Follows a root to `to->along`, and sets `to->root` if it is found or guessed. */
enum fate inner_follow(struct inner_cases *cases, const struct series_step *step,
                       const struct root_on_sweep *from, struct root_on_sweep *to);

/*
 * Works out modeinfo's quantities for a root of an inner case. Returns its rank among all guided modes, or 0.
 */
long inner_describe(struct inner_cases *cases, struct inner_case *inner, const struct root *root,
                    struct quantities *q);
