/* Standard output and standard error. From here up, code may print and exit. */
#pragma once

#include "base/buffer.h"

enum { EXIT_DONE, EXIT_SYSTEM, EXIT_USAGE, EXIT_UNRESOLVED };

/* For messages: the name that starts each, and whether a warning is a failure. */
void output_configure(const char *program, bool strict);

void say(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* A message that --strict makes a failure, with status 2. One just like the last is not repeated. */
void warn(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Advice on input that is legal, which is no failure even with --strict. */
void hint(const char *text);

_Noreturn void quit(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));
_Noreturn void quit_over(const struct complaint *complaint);

/* For an input that is empty: exits with status 2 and no message if the stage before has given the cause. */
void quit_if_explained(int fd);

/* Zeroed memory that lasts, or an exit. */
void *allocate(size_t count, size_t size);

/* Standard output. Add whole cases only: they are written when enough have gathered or time has passed. */
void output_add(const struct buffer *text);
void output_flush(void);
int output_close(int status);

double seconds_now(void);
