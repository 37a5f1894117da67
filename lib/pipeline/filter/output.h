/* Standard output and standard error. Unlike the library, code in pipeline/ and cmd/ may print and exit. */
#pragma once

#include "base/buffer.h"

enum { EXIT_DONE, EXIT_SYSTEM, EXIT_USAGE, EXIT_UNRESOLVED };

/* Sets the program's name, which starts each message, and whether a warning is a failure. */
void output_configure(const char *program, bool strict);

/* Writes a line to standard error. */
void say(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* A message that --strict makes a failure, with status 2. The same warning twice running is shown once. */
void warn(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Advice on input that is legal, which is no failure even with --strict. */
void hint(const char *text);

/* Both flush the output, write a message and exit. */
_Noreturn void quit(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));
_Noreturn void quit_over(const struct complaint *complaint);

/*
 * Call this if the input is empty. If the stage before has failed and said why, exits silently with status 2.
 */
void quit_if_explained(int fd);

/* Exits if an allocation has failed. */
static inline void require_memory(bool allocated)
{
    if (!allocated)
        quit(EXIT_SYSTEM, "out of memory");
}

/* Like calloc, but exits if memory runs out. */
void *allocate(size_t count, size_t size);

/*
 * Queues text for standard output. Add whole cases only: the queue is written when it is large or old enough.
 */
void output_add(const struct buffer *text);
void output_flush(void);
/* Flushes and closes standard output. Returns `status`, or exits if a write fails. */
int output_close(int status);

double seconds_now(void);
