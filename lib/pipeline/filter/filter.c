#include "pipeline/filter/filter.h"

#include "pipeline/filter/borrowed_threads.h"
#include "pipeline/filter/threads.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define BATCH_SECONDS 0.002 /* long enough to hide the locks, short enough to share the work evenly */
#define MOST_IN_BATCH 64    /* cases */
#define PROGRESS_SECONDS 0.5

/* What the threads share. Each reads a batch, processes it, and waits for its turn to write it. */
struct run {
    const struct filter *filter;
    struct crew crew; /* its spare threads are those that have no case in hand */

    pthread_mutex_t reading; /* guards the next three */
    struct case_reader reader;
    size_t taken; /* batches read */
    bool ended;

    pthread_mutex_t writing; /* guards the rest */
    pthread_cond_t turn_changed;
    size_t written;              /* batches written, and so the number of the batch whose turn it is */
    const struct header *header; /* the last one written */
    struct tally tally;
    size_t matrices; /* factored so far, in cases finished or not */
    bool progress, progress_shown;
    double progress_at;
};

static void clear_progress(struct run *run)
{
    if (run->progress_shown)
        fputs("\r\033[K", stderr);
    run->progress_shown = false;
}

static void show_progress(struct run *run)
{
    double now = run->progress ? seconds_now() : 0;
    if (now < run->progress_at + PROGRESS_SECONDS)
        return;
    fprintf(stderr, "\r%s: %zu cases, %zu roots", run->reader.command->name, run->tally.cases,
            run->tally.roots);
    if (run->matrices)
        fprintf(stderr, ", %zu determinants", run->matrices);
    fputs("\033[K", stderr);
    run->progress_at = now;
    run->progress_shown = true;
}

/* The crew's report, by which a long case shows that it is getting on. */
static void count_matrices(void *shared, size_t count)
{
    struct run *run = shared;
    pthread_mutex_lock(&run->writing);
    run->matrices += count;
    show_progress(run);
    pthread_mutex_unlock(&run->writing);
}

/* Writes a finished batch and its messages. If it `failed`, then exits with the job's complaint. */
static void deliver(struct run *run, struct job *job, bool failed)
{
    if (job->batch.header != run->header && (job->tally.cases || !failed) && !run->filter->writes_nothing) {
        struct buffer text = {0};
        if (run->header)
            warn("line %ld: the joined streams differ in their columns, so the output has a new header too",
                 job->batch.line[0]);
        run->header = job->batch.header;
        write_header(&text, run->header);
        output_add(&text);
        free(text.bytes);
    }
    output_add(&job->out);
    if (job->notes.length)
        clear_progress(run);
    notes_show(job);
    run->tally.cases += job->tally.cases;
    run->tally.contours += job->tally.contours;
    run->tally.evaluations += job->tally.evaluations;
    run->tally.roots += job->tally.roots;
    run->tally.unresolved |= job->tally.unresolved;
    if (failed) {
        clear_progress(run);
        quit_over(&job->complaint);
    }
    show_progress(run);
}

/* False at the first case that fails, whose partial output is dropped. */
static bool process_batch(const struct filter *filter, struct job *job)
{
    job->out.length = job->notes.length = 0;
    job->tally = (struct tally){0};
    for (size_t i = 0; i < job->batch.case_count; i++, job->tally.cases++) {
        size_t whole = job->out.length;
        if (!job_begin(job, i, filter->fallback) || !filter->process(job) ||
            !job_check_rows(job, filter->fallback == KIND_ROOT)) {
            job->out.length = whole;
            return false;
        }
    }
    return true;
}

/* One thread. Its batches double while they take under BATCH_SECONDS, and halve when they take longer. */
static void *work(void *shared)
{
    struct run *run = shared;
    struct job *job = allocate(1, sizeof *job);
    job->command = run->reader.command;
    job->problem.skip_materials = !run->filter->needs_materials;
    job->problem.crew = &run->crew;
    for (size_t most = 1;;) {
        struct complaint unreadable;
        pthread_mutex_lock(&run->reading);
        bool idle = run->ended;
        enum reading reading =
            idle ? READ_END : case_reader_next(&run->reader, &job->batch, most, &unreadable);
        size_t turn = run->taken++;
        run->ended = reading != READ_ONE;
        pthread_mutex_unlock(&run->reading);
        if (idle)
            break;

        double start = seconds_now();
        atomic_fetch_sub(&run->crew.spare, 1);
        bool done = process_batch(run->filter, job);
        atomic_fetch_add(&run->crew.spare, 1);
        bool quick = seconds_now() - start < BATCH_SECONDS;
        most = !quick ? (most + 1) / 2 : most < MOST_IN_BATCH ? 2 * most : most;
        if (done && reading == READ_FAILED)
            job->complaint = unreadable;

        pthread_mutex_lock(&run->writing);
        while (run->written != turn)
            pthread_cond_wait(&run->turn_changed, &run->writing);
        deliver(run, job, !done || reading == READ_FAILED);
        run->written++;
        pthread_cond_broadcast(&run->turn_changed);
        pthread_mutex_unlock(&run->writing);
    }
    job_free(job);
    free(job);
    return NULL;
}

int filter_run(const struct command *command, const struct filter *filter)
{
    static struct run run = {.reading = PTHREAD_MUTEX_INITIALIZER,
                             .writing = PTHREAD_MUTEX_INITIALIZER,
                             .turn_changed = PTHREAD_COND_INITIALIZER};
    struct complaint complaint;
    long threads = flag_whole("-j", filter->threads, 0, MAX_THREADS, 1);
    command_need_input(command);
    run.filter = filter;
    run.progress = filter->shows_progress && isatty(STDERR_FILENO);
    run.progress_at = seconds_now();
    run.reader.command = command;
    run.reader.add_columns = filter->add_columns;
    run.reader.preview = filter->preview;
    if (!case_reader_open(&run.reader, STDIN_FILENO, &complaint))
        quit_over(&complaint);
    threads = threads ? threads : usable_processors();
    atomic_init(&run.crew.spare, threads);
    run.crew.report = run.progress ? count_matrices : NULL;
    run.crew.context = &run;
    run.crew.run = run_on_borrowed_threads;
    threads_run(threads, command->plugin, work, &run);
    case_reader_free(&run.reader);

    clear_progress(&run);
    output_flush();
    notes_close();
    if (filter->stats)
        say("cases=%zu contours=%zu evaluations=%zu roots=%zu", run.tally.cases, run.tally.contours,
            run.tally.evaluations, run.tally.roots);
    return run.tally.unresolved ? EXIT_UNRESOLVED : EXIT_DONE;
}
