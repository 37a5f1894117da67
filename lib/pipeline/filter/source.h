/* The cases that `singularities` is asked for: every row of a file, times every value of each sweep. */
#pragma once

#include "operand/hints.h"
#include "operand/problem.h"
#include "pipeline/filter/binding.h"
#include "pipeline/filter/command.h"

/* Start from zero. The functions here exit on bad input. */
struct source {
    struct family family;
    struct problem problem; /* of the current case */
    struct header header;   /* of the output */
    struct layout layout;

    /* The rest is private. */
    struct table table;
    const char *path; /* of the -i file, or NULL */
    char *function;   /* if it came from the file */
    struct sweep *sweeps;
    size_t sweep_count, setting_count;
    struct operand operands[MAX_COLUMNS]; /* for each column of the file */
    const struct unit *unit[MAX_COLUMNS]; /* and the unit in its header, or NULL */
    struct hints hints;
    int from_file[MAX_COLUMNS]; /* for each column of the output, the file's column to copy, or −1 */
    struct setting settings[MAX_COLUMNS];
    struct operand order_operand, polarisation_operand;
    struct setting *polarisation; /* the setting of pol, if none was given and we take TE and TM in turn */
    int order, last_order;        /* for m=all */
    char order_text[NUMBER_BYTES];
    bool started, has_row, orders_cut_short;
    struct buffer cells, text; /* the current row's settings as text; the row for source_row() */
    uint32_t start[MAX_COLUMNS + 1];
    struct formatted {
        double complex number;
        char text[NUMBER_BYTES];
    } * formatted; /* for each column of the output, its last number, to save formatting it again */
};

/* `path` is the argument of -i, or NULL. */
void source_open(struct source *source, const struct command *command, const char *path);

/* In source_header.c, for source_open. Sets `header`, `layout` and `from_file`. */
void source_plan_header(struct source *source);

/* Operand i, counting the command line's first and then the file's columns, some of which have no role. */
static inline const struct operand *source_operand(const struct source *s, size_t i)
{
    return i < s->sweep_count ? &s->sweeps[i].operand : &s->operands[i - s->sweep_count];
}

/* Moves to the next case. Its problem is read only if `wanted`, or if m=all needs it. */
bool source_next(struct source *source, bool wanted);

/* Whether this is the last order of an m=all that may have guided modes beyond it. */
static inline bool source_stops_short(const struct source *source)
{
    return source->orders_cut_short && source->order == source->last_order;
}

/* A row with the case's number, function and parameters, valid until the next call. */
struct row source_row(struct source *source, long number);

/* Puts the file's name and line, if there is a file, in front of the complaint, and exits. */
_Noreturn void source_quit(const struct source *source, struct complaint *complaint);

void source_free(struct source *source);
