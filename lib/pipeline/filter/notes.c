#include "pipeline/filter/notes.h"

#include <stdarg.h>
#include <stdio.h>

#define MOST_SHOWN 10

static struct {
    size_t all, shown;
    char cause[MOST_SHOWN][NOTE_BYTES];
} so_far;

void job_note(struct job *job, const char *format, ...)
{
    char text[NOTE_BYTES];
    struct span number = cell_of(job, job->parsed[0].row, COL_CASE);
    int length = snprintf(text, sizeof text, "case %.*s: ", number.length < 30 ? (int)number.length : 30,
                          number.bytes);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + length, sizeof text - (size_t)length, format, arguments);
    va_end(arguments);
    for (size_t at = job->first_note; at < job->notes.length; at += strlen(job->notes.bytes + at) + 1)
        if (!strcmp(job->notes.bytes + at, text))
            return;
    buffer_add(&job->notes, text, strlen(text) + 1);
}

bool job_warn(struct job *job, const char *text)
{
    if (job->command->strict)
        return job_refuse_case(job, text);
    job_note(job, "%s", text);
    return true;
}

void job_copy(struct job *job, struct parsed_row parsed)
{
    job->tally.unresolved |= parsed.kind == KIND_UNRESOLVED;
    write_row(&job->writer, parsed.row);
}

void job_write_gaps(struct job *job, const struct gap *gaps, size_t count, struct row model)
{
    for (size_t i = 0; i < count; i++) {
        set_gap(&job->writer, &gaps[i]);
        write_row(&job->writer, model);
    }
    if (count == 0)
        return;
    double complex z = box_centre(gaps->box);
    job_note(job, "unresolved near %.6g%+.6gi%s: %s", creal(z), cimag(z), count > 1 ? " and elsewhere" : "",
             gaps->reason);
    job->tally.unresolved = true;
}

void notes_show(const struct job *job)
{
    for (size_t at = 0; at < job->notes.length; at += strlen(job->notes.bytes + at) + 1) {
        const char *note = job->notes.bytes + at, *cause = note + strcspn(note, ":");
        bool shown = so_far.shown == MOST_SHOWN;
        for (size_t i = 0; i < so_far.shown; i++)
            shown |= !strcmp(so_far.cause[i], cause);
        so_far.all++;
        if (!shown) {
            snprintf(so_far.cause[so_far.shown++], NOTE_BYTES, "%s", cause);
            say("%s%s%s", job->path ? job->path : "", job->path ? ": " : "", note);
        }
    }
}

void notes_close(void)
{
    if (so_far.all > so_far.shown)
        say("%zu more such messages are not shown", so_far.all - so_far.shown);
}
