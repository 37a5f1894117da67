#include "guide/material/shelf.h"

#include <stdlib.h>
#include <string.h>

struct shelf {
    struct shelf *next;
    size_t count; /* of the entries from this one to the end of the list */
    struct material material;
    char name[];
};

const struct material *shelf_find(struct shelf **shelf, const char *name, struct complaint *complaint)
{
    for (struct shelf *s = *shelf; s; s = s->next)
        if (!strcmp(s->name, name))
            return &s->material;
    struct shelf *s = malloc(sizeof *s + strlen(name) + 1);
    if (s && material_open(&s->material, name, complaint)) {
        memcpy(s->name, name, strlen(name) + 1);
        s->next = *shelf;
        s->count = *shelf ? (*shelf)->count + 1 : 1;
        *shelf = s;
        return &s->material;
    }
    if (s)
        material_free(&s->material);
    else
        complain_of_memory(complaint);
    free(s);
    return NULL;
}

void shelf_trim(struct shelf **shelf, size_t most)
{
    if (!*shelf || (*shelf)->count <= most)
        return;
    for (struct shelf *next; *shelf; *shelf = next) {
        next = (*shelf)->next;
        material_free(&(*shelf)->material);
        free(*shelf);
    }
}
