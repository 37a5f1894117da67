/* How many threads to run, and running them. */
#pragma once

#include <stdbool.h>

#define MAX_THREADS 1024

/* The processors that this process may use, which a batch system may have made fewer than the machine's. */
long usable_processors(void);

/*
 * Calls `work` in that many threads, the caller's among them, or in as many as can be started. With
 * `large_stacks`, which a plugin may need, each thread gets as much stack as the caller has.
 */
void threads_run(long threads, bool large_stacks, void *(*work)(void *), void *context);
