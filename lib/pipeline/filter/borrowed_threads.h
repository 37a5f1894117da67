/* Runs the tasks of one case on the threads that no other case is using. */
#pragma once

#include "base/crew.h"

/* The `run` of a crew. */
void run_on_borrowed_threads(struct crew *crew, size_t count, void (*task)(void *context, size_t i),
                             void *context);
