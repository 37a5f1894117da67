/* A file of modes, for coupling to: its cases by wavelength, with as many tables of fields as a budget
 * allows. */
#pragma once

#include "pipeline/filter/mode_set.h"

struct filed_case {
    double k;
    size_t index;   /* in the store */
    double number;  /* its cell `case` */
    int order;      /* |m|, or −1 unless the guide is round */
    uint64_t guide; /* the same for cases that differ only in their order or polarisation */
    struct mode_set modes;
};

/* Start from zero, with `store.reader.command` set. The functions here exit on bad input. */
struct mode_file {
    struct store store;
    bool with_units, without_units, has_slab, has_fiber; /* whether any of its cases is so */
    struct filed_case **current; /* the cases at the wavelength chosen last, in the file's order */
    size_t current_count;

    /* The rest is private. */
    struct job *job;
    struct filed_case *cases; /* by rising k */
    size_t bytes;             /* held in tables */
};

void mode_file_read(struct mode_file *file, const char *path);

/* Sets `current` to the cases that have this wavenumber, and forgets the modes of the others. */
void mode_file_choose(struct mode_file *file, double k);

/* Reads a current case's modes, if need be with their tables. Call mode_file_release() when they have been
 * used. */
const struct mode_set *mode_file_modes(struct mode_file *file, struct filed_case *c, bool with_tables);
void mode_file_release(struct mode_file *file, struct filed_case *c);
