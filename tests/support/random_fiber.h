/* Random fibers of every kind that has given trouble, and the bookkeeping of the property tests. */
#ifndef RANDOM_FIBER_H
#define RANDOM_FIBER_H

#include "support.h"

struct stack random_step_fiber(void);
struct stack random_layered_fiber(void);
struct stack random_conductor(void); /* a pipe, a coaxial line or a wire, bare or coated */

/* A rectangle or disc among the roots, often round the branch point or across the cut. Also picks the cut. */
struct shape random_region(struct stack *fiber);

/* Cutoffs of a lossless fiber with μ = 1, from GSL's real Bessel functions. */
double cutoff_of(int m, bool he, int radial, double eps_ratio);

/* One case in a run of property tests. Its searches are freed, and its faults counted, when it ends. */
struct trial {
    long number;
    struct stack fiber;
    const struct shape *region;
    struct function *functions[24];
    struct search searches[24];
    int count;
    const char *unresolved;
    bool wrong;
};

/* NULL if the search is unresolved. A NULL function means the fiber's own. The trial takes the function. */
const struct search *trial_solve(struct trial *t, struct function *function, const struct shape *region,
                                 bool derivative_free);
void trial_expect(struct trial *t, bool holds, const char *property);

/* As run_cases(). */
void run_trials(const char *name, long count, void (*one)(struct trial *));

#endif
