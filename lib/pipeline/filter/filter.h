/* The one loop over cases that every filter shares: read, process in parallel, write in order. */
#pragma once

#include "pipeline/filter/notes.h"
#include "pipeline/filter/rows.h"

/* A program that reads a stream and writes one, case by case. */
struct filter {
    enum kind fallback; /* the kind of a row that names none */
    /* Optional. Adds the program's own columns to the header; `function` is that of the first case. */
    bool (*add_columns)(struct header *header, const char *function, struct complaint *complaint);
    void (*preview)(const struct header *header, struct row first); /* optional; see batch.h */

    /* Handles the job's case. With more than one thread it is called from all of them at once. */
    bool (*process)(struct job *job);

    const char *threads, *stats; /* the flags -j and --stats, as command_parse left them */
    bool needs_materials;        /* read materials' files even where the stream has the permittivity */
    bool shows_progress;
    bool writes_nothing; /* not even a header */
};

/* clang-format off */
#define THREADS_FLAG(filter) {"-j", "N", "use N threads; 0 means one for each processor", &(filter).threads}
#define STATS_FLAG(filter) {"--stats", NULL, "end with a line of counts on standard error", &(filter).stats}
/* clang-format on */

/* Returns EXIT_DONE or EXIT_UNRESOLVED. On an error it writes the cases before it, and exits. */
int filter_run(const struct command *command, const struct filter *filter);
