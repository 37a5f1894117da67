/* A run of seeded random cases, as `make test` does a few of and `make soak` many. */
#ifndef CASES_H
#define CASES_H

#include <stdbool.h>
#include <stddef.h>

struct verdict {
    size_t roots;
    bool wrong, unresolved;
};

/* How many random cases to run: WINDING_CASES if that is set. WINDING_FIRST is the first one's seed. */
long case_count(long usual);
long first_case(void);

/*
 * Seeds and runs each case, prints a summary, and fails if any was wrong or too many were unresolved. In a
 * soak, WINDING_SECONDS limits each case's processor time, and the unresolved ones are judged over all runs
 * together.
 */
void run_cases(const char *name, long count, struct verdict (*one)(long number));

#endif
