/* Cases that lie between those of a sweep, solved as a direct run would solve them. */
#pragma once

#include "guide/mode/quantities.h"
#include "pipeline/track/series.h"
#include "pipeline/track/stencil.h"
#include "pipeline/track/step.h"

#define KEPT_CASES 4 /* the two ends of a bracket, and the places that several curves share */

struct inner_case {
    size_t series, last_used; /* the second is 0 for a free slot */
    double along;
    struct row row;  /* its operands are those of the place; the other cells mean nothing */
    int poor_column; /* an operand that follows the swept one and could not be interpolated well; or −1 */
    const struct function *function; /* NULL if it cannot be opened */
    bool searched, numbered; /* its region has been; it holds the first guided modes, with none missing */
    struct frame frame;      /* the roots, sorted as polish sorts them */
    struct describer describer;
    bool described;

    struct variant variant;
    struct buffer text;
    uint32_t start[MAX_COLUMNS + 1];
};

struct inner_cases {
    const struct store *store;
    const struct series *series;
    struct job *job;              /* for the caller to keep on a case of the store */
    unsigned asked;               /* of the describers */
    struct series_step *by_guide; /* one for each place of each guide's sweep, in order */
    size_t places, clock;
    struct inner_case kept[KEPT_CASES];
    struct variant variant[RATE_SAMPLES], retuned;
};

/* A root at a place on a sweep. */
struct spot {
    double along;
    struct root root;
};

struct inner_cases *inner_cases_open(const struct store *store, const struct series *series, struct job *job);
void inner_cases_free(struct inner_cases *cases);

/* The sweep's next place beyond a step, upwards if `way` is 1 and downwards if −1; or NaN. */
double inner_next_place(const struct inner_cases *cases, const struct series_step *step, int way);

/* The case at a place on that step's sweep. It lasts until KEPT_CASES others have been asked for. */
struct inner_case *inner_case_at(struct inner_cases *cases, const struct series_step *step, double along);

/* A root is only guessed if it meets another on the way. */
enum fate { ROOT_FOUND, ROOT_GUESSED, ROOT_GONE, ROOT_UNKNOWN };

/* Follows a root to `to->along`. It is gone if it has passed cutoff or left the region. */
enum fate inner_follow(struct inner_cases *cases, const struct series_step *step, const struct spot *from,
                       struct spot *to);

/* Describes a root of that case. Returns its place among all guided modes, or 0. */
long inner_describe(struct inner_cases *cases, struct inner_case *inner, const struct root *root,
                    struct quantities *q);
