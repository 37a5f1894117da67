#include "pipeline/filter/output.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define OUTPUT_BYTES 60000 /* a little less than a pipe holds */
#define OUTPUT_SECONDS 0.1

/* A failing stage stamps its output pipe with this time in 1970, which no pipe has by chance. */
static const struct timespec explained = {1, 0};
static const char *name = "winding";
static bool warnings_fail;
static struct buffer pending;

void output_configure(const char *program, bool strict)
{
    name = program;
    warnings_fail = strict;
}

/*
 * Uses one write, so that the messages of a pipeline's stages do not interleave. Control characters are shown
 * as question marks.
 */
__attribute__((format(printf, 1, 0))) static void report(const char *format, va_list arguments)
{
    char text[2048];
    vsnprintf(text, sizeof text, format, arguments);
    for (char *c = text; *c; c++)
        if (iscntrl((unsigned char)*c) && *c != '\n')
            *c = '?';
    fprintf(stderr, "%s: %s\n", name, text);
}

void say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(format, arguments);
    va_end(arguments);
}

void hint(const char *text)
{
    say("hint: %s", text);
}

/*
 * A stage that fails must add nothing to the stream, so it tells the next stage that the failure has been
 * reported by setting the pipe's modification time. On a system that does not keep that time, the next stage
 * reports an empty input as well.
 */
static _Noreturn void exit_explained(int status)
{
    struct stat output;
    if (!fstat(STDOUT_FILENO, &output) && S_ISFIFO(output.st_mode))
        futimens(STDOUT_FILENO, (struct timespec[2]){{.tv_nsec = UTIME_OMIT}, explained});
    _exit(status); /* other threads may be busy, or waiting for input */
}

void quit_if_explained(int fd)
{
    struct stat input;
    if (!fstat(fd, &input) && S_ISFIFO(input.st_mode) && input.st_mtim.tv_sec == explained.tv_sec)
        exit_explained(EXIT_USAGE);
}

void quit(int status, const char *format, ...)
{
    output_flush();
    va_list arguments;
    va_start(arguments, format);
    report(format, arguments);
    va_end(arguments);
    exit_explained(status);
}

void warn(const char *format, ...)
{
    static char last[1024];
    char text[sizeof last];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (warnings_fail)
        quit(EXIT_USAGE, "%s", text);
    if (strcmp(text, last) != 0)
        say("%s", text);
    memcpy(last, text, strlen(text) + 1);
}

void quit_over(const struct complaint *complaint)
{
    quit(complaint->system ? EXIT_SYSTEM : EXIT_USAGE, "%s", complaint->text);
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size);
    require_memory(memory);
    return memory;
}

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static _Noreturn void output_failed(void)
{
    if (errno != EPIPE) /* a reader such as head may close the pipe early */
        say("cannot write the output: %s", strerror(errno));
    _exit(EXIT_SYSTEM);
}

static void write_all(const char *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        ssize_t count = write(STDOUT_FILENO, bytes + done, length - done);
        if (count < 0 && errno != EINTR)
            output_failed();
        done += count > 0 ? (size_t)count : 0;
    }
}

void output_flush(void)
{
    write_all(pending.bytes, pending.length);
    pending.length = 0;
}

void output_add(const struct buffer *text)
{
    static double last;
    require_memory(!text->failed);
    double now = seconds_now();
    bool due = pending.length + text->length >= OUTPUT_BYTES || now - last > OUTPUT_SECONDS;
    if (!due && buffer_room(&pending, text->length)) {
        buffer_add(&pending, text->bytes, text->length);
        return;
    }
    output_flush();
    write_all(text->bytes, text->length);
    last = now;
}

int output_close(int status)
{
    output_flush();
    if (fclose(stdout))
        output_failed();
    return status;
}
