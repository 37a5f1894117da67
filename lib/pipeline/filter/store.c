#include "pipeline/filter/store.h"

#include "pipeline/filter/notes.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#define CASES_IN_BATCH 1024

void store_quit(const struct store *s, struct complaint *complaint)
{
    if (s->path)
        complain_at(complaint, "%s", s->path);
    quit_over(complaint);
}

static enum reading read_batch(struct store *s)
{
    struct complaint complaint;
    struct batch *batch = grow(s->batch, &s->batch_capacity, s->batches + 1, sizeof *batch);
    require_memory(batch);
    s->batch = batch;
    batch += s->batches++;
    *batch = (struct batch){0};
    enum reading reading = case_reader_next(&s->reader, batch, CASES_IN_BATCH, &complaint);
    if (reading != READ_FAILED && s->header && batch->case_count && batch->header != s->header) {
        complain(&complaint, "line %ld: the joined streams differ in their columns", batch->line[0]);
        reading = READ_FAILED;
    }
    if (reading == READ_FAILED)
        store_quit(s, &complaint);
    s->header = s->header ? s->header : batch->header;
    s->place = grow(s->place, &s->place_capacity, s->count + batch->case_count + 1, sizeof *s->place);
    require_memory(s->place);
    for (size_t i = 0; i < batch->case_count; i++)
        s->place[s->count++] = (struct stored_case){s->batches - 1, i};
    return reading;
}

void store_read(struct store *s, const char *path)
{
    struct complaint complaint;
    int fd = path ? open(path, O_RDONLY) : STDIN_FILENO;
    s->path = path;
    s->reader.parts_settings = true;
    if (fd < 0)
        quit(EXIT_USAGE, "%s: %s", path, strerror(errno));
    if (!path)
        command_need_input(s->reader.command);
    if (!case_reader_open(&s->reader, fd, &complaint))
        store_quit(s, &complaint);
    while (read_batch(s) == READ_ONE)
        continue;
    struct job *job = store_job(s);
    for (size_t i = 0; i < s->count; i++) {
        store_visit(s, i, job);
        if (!job_check_rows(job, true))
            store_quit(s, &job->complaint);
        for (size_t row = 0; row < job->row_count; row++)
            s->unresolved |= job->parsed[row].kind == KIND_UNRESOLVED || job->tally.unresolved;
        job->out.length = 0;
        store_deliver(job);
    }
    store_job_free(job);
}

struct job *store_job(const struct store *s)
{
    struct job *job = allocate(1, sizeof *job);
    job->command = s->reader.command;
    job->path = s->path;
    job->problem.skip_materials = true;
    return job;
}

void store_visit(const struct store *s, size_t index, struct job *job)
{
    job->batch = s->batch[s->place[index].batch];
    if (!job_begin(job, s->place[index].index, KIND_ROOT))
        store_quit(s, &job->complaint);
}

struct row store_first_row(const struct store *s, size_t index)
{
    const struct batch *batch = &s->batch[s->place[index].batch];
    return batch_row(batch, s->place[index].index ? batch->end[s->place[index].index - 1] : 0);
}

void store_deliver(struct job *job)
{
    output_add(&job->out);
    notes_show(job);
    job->out.length = job->notes.length = job->first_note = 0;
}

void store_job_free(struct job *job)
{
    job->batch = (struct batch){0};
    job_free(job);
    free(job);
}

void store_free(struct store *s)
{
    for (size_t i = 0; i < s->batches; i++)
        batch_free(&s->batch[i]);
    case_reader_free(&s->reader);
    free(s->batch);
    free(s->place);
}
