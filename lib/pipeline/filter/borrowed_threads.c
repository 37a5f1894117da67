#include "pipeline/filter/borrowed_threads.h"

#include <pthread.h>
#include <stdbool.h>

#define MOST_BORROWED 63 /* no batch has more tasks than these and the caller */

struct tasks {
    void (*task)(void *context, size_t i);
    void *context;
    size_t count;
    atomic_size_t next;
};

static void *take_tasks(void *shared)
{
    struct tasks *tasks = shared;
    for (size_t i; (i = atomic_fetch_add(&tasks->next, 1)) < tasks->count;)
        tasks->task(tasks->context, i);
    return NULL;
}

/* Starts a thread on the tasks, if one is spare. */
static bool borrow(struct crew *crew, pthread_t *thread, struct tasks *tasks)
{
    if (atomic_fetch_sub(&crew->spare, 1) > 0 && !pthread_create(thread, NULL, take_tasks, tasks))
        return true;
    atomic_fetch_add(&crew->spare, 1);
    return false;
}

void run_on_borrowed_threads(struct crew *crew, size_t count, void (*task)(void *context, size_t i),
                             void *context)
{
    struct tasks tasks = {task, context, count, 0};
    pthread_t threads[MOST_BORROWED];
    size_t borrowed = 0;
    while (borrowed + 1 < count && borrowed < MOST_BORROWED && borrow(crew, &threads[borrowed], &tasks))
        borrowed++;
    take_tasks(&tasks);
    while (borrowed > 0) {
        pthread_join(threads[--borrowed], NULL);
        atomic_fetch_add(&crew->spare, 1);
    }
    if (crew->report)
        crew->report(crew->context, count);
}
