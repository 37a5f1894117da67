/* One of modeinfo's lists of names, which picks modes and says if a name in it picked none. */
#pragma once

#include "guide/mode/label_list.h"

#include <pthread.h>

#define NAMES_SHOWN 12

/* Set the flag, the kind and the lock, and then the list unless every name is to pass. */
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
    char name[NAMES_SHOWN + 1][MAX_ITEM]; /* the first that were seen, in alphabetical order */
};

/* Exits if the list is faulty. */
void label_filter_open(struct label_filter *filter);

/* It may be called from several threads at once. */
bool label_filter_passes(struct label_filter *filter, const char *name);

/* Gives a hint for each item that no mode matched. */
void label_filter_close(struct label_filter *filter);
