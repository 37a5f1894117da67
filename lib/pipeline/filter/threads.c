#define _GNU_SOURCE /* NOLINT: the C library's name, for sched_getaffinity */
#include "pipeline/filter/threads.h"

#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#define OWN_STACK ((size_t)1 << 20) /* bytes; enough for our code, and kind to a limit on virtual memory */
#define LARGEST_STACK ((size_t)1 << 30) /* if the caller's stack has no limit */

long usable_processors(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (!sched_getaffinity(0, sizeof allowed, &allowed))
        return CPU_COUNT(&allowed);
#endif
    return sysconf(_SC_NPROCESSORS_ONLN);
}

static size_t callers_stack(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit) || limit.rlim_cur == RLIM_INFINITY)
        return LARGEST_STACK;
    return limit.rlim_cur > OWN_STACK ? (size_t)limit.rlim_cur : OWN_STACK;
}

void threads_run(long threads, bool large_stacks, void *(*work)(void *), void *context)
{
    pthread_t others[MAX_THREADS];
    pthread_attr_t attributes;
    long started = 0;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, large_stacks ? callers_stack() : OWN_STACK);
    while (started + 1 < threads && started < MAX_THREADS &&
           !pthread_create(&others[started], &attributes, work, context))
        started++;
    pthread_attr_destroy(&attributes);
    work(context);
    while (started > 0)
        pthread_join(others[--started], NULL);
}
