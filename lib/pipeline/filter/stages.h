/* A pipeline of programs, which can be run with no shell, or written out for one. */
#pragma once

#include "pipeline/filter/command.h"

#define MOST_STAGES 6

/* Start from {0}. */
struct stages {
    int count;
    char *word[MOST_STAGES][2 * MAX_OPERANDS]; /* each stage's name and arguments, and then NULL */
    int words;                                 /* of the last stage */
};

void stages_begin(struct stages *stages, const char *program);

/* Adds a copy of a word to the last stage. With a `value`, the word is NAME=VALUE. */
void stages_add(struct stages *stages, const char *word, const char *value);

/* Writes the pipeline to standard output, quoted for a POSIX shell. */
void stages_show(const struct stages *stages);

/*
 * Runs it, with each program from PATH or else from beside this one. Returns the status of the first stage
 * that failed; or else 3 if any had that.
 */
int stages_run(const struct stages *stages);
