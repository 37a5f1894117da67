/* Spare threads, which a costly function may borrow to evaluate several points at once. */
#pragma once

#include <stdatomic.h>
#include <stddef.h>

/* Shared by all the cases that are being worked on. */
struct crew {
    /*
     * Does what crew_run() says. The programs supply it, so that the library starts no threads: linked
     * statically with threads, Fortran's runtime crashes as the caller's program exits.
     */
    void (*run)(struct crew *self, size_t count, void (*task)(void *context, size_t i), void *context);
    atomic_long spare; /* how many more threads may run now */

    /* Optional. Called from any thread after each crew_run, with its number of tasks. */
    void (*report)(void *context, size_t tasks);
    void *context;
};

/*
 * Calls task(context, i) once for each i below `count`, in the caller's thread and in any that are spare.
 * `crew` may be NULL.
 */
static inline void crew_run(struct crew *crew, size_t count, void (*task)(void *context, size_t i),
                            void *context)
{
    if (crew)
        crew->run(crew, count, task, context);
    for (size_t i = 0; i < count && !crew; i++)
        task(context, i);
}
