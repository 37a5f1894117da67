/*
 * Picks modes by one of modeinfo's lists (--label, --lp or --family), and reports items that match no mode.
 */
#pragma once

#include "guide/mode/label_list.h"

#include <pthread.h>

#define NAMES_SHOWN 12

/* Set `flag`, `kind` and `lock`. Leave `list` NULL to let every mode pass. */
struct label_filter {
    const char *flag;
    enum list_kind kind;
    const char *list;

    pthread_mutex_t lock; /* guards the rest */
    struct wanted_name {
        char typed[MAX_ITEM];
        struct buffer spellings;
        bool matched;
    } * item;
    size_t items, names;
    char name[NAMES_SHOWN + 1][MAX_ITEM]; /* the stream's alphabetically first names, for the hint */
};

/* Exits if the list is faulty. */
void label_filter_open(struct label_filter *filter);

/* Whether a mode of this name is wanted. It may be called from several threads at once. */
bool label_filter_passes(struct label_filter *filter, const char *name);

/* Gives a hint for each item that no mode matched. */
void label_filter_close(struct label_filter *filter);
