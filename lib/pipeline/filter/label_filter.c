#include "pipeline/filter/label_filter.h"

#include "pipeline/filter/output.h"

#include <stdio.h>
#include <stdlib.h>

void label_filter_open(struct label_filter *f)
{
    const char *rest = f->list;
    f->item = rest ? allocate(strlen(rest) + 2, sizeof *f->item) : NULL;
    for (struct complaint complaint; rest && list_next(&rest, f->item[f->items].typed); f->items++)
        if (!list_read(f->item[f->items].typed, f->kind, &f->item[f->items].spellings, &complaint))
            quit(complaint.system ? EXIT_SYSTEM : EXIT_USAGE, "%s: %s", f->flag, complaint.text);
}

/* Adds a name to those that the hint lists. They are kept sorted, so the hint is the same for any -j. */
static void remember(struct label_filter *f, const char *name)
{
    size_t at = 0;
    while (at < f->names && strcmp(f->name[at], name) < 0)
        at++;
    if (!*name || at == NAMES_SHOWN + 1 || (at < f->names && !strcmp(f->name[at], name)))
        return;
    f->names += f->names <= NAMES_SHOWN;
    memmove(f->name + at + 1, f->name + at, (f->names - at - 1) * sizeof *f->name);
    snprintf(f->name[at], MAX_ITEM, "%s", name);
}

bool label_filter_passes(struct label_filter *f, const char *name)
{
    bool passes = false;
    if (!f->list)
        return true;
    pthread_mutex_lock(&f->lock);
    for (struct wanted_name *item = f->item; item < f->item + f->items; item++)
        if (list_has(item->spellings.bytes, name))
            passes = item->matched = true;
    remember(f, name);
    pthread_mutex_unlock(&f->lock);
    return passes;
}

void label_filter_close(struct label_filter *f)
{
    char seen[(NAMES_SHOWN + 1) * (MAX_ITEM + 2)] = "", *end = seen;
    for (size_t i = 0; i < f->names; i++)
        end = stpcpy(stpcpy(end, i ? ", " : ""), i < NAMES_SHOWN ? f->name[i] : "and more");
    for (size_t i = 0; i < f->items; i++) {
        struct complaint text;
        complain(&text, "%s %s: no mode matches; the stream has %.300s", f->flag, f->item[i].typed,
                 f->names ? seen : "no mode with such a name");
        if (!f->item[i].matched)
            hint(text.text);
        free(f->item[i].spellings.bytes);
    }
    free(f->item);
}
