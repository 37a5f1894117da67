#include "guide/material/material_cache.h"

#include <stdlib.h>
#include <string.h>

struct material_cache {
    struct material_cache *next;
    size_t count; /* of the entries from this one to the end of the list */
    struct material material;
    char name[];
};

const struct material *material_cache_find(struct material_cache **cache, const char *name,
                                           struct complaint *complaint)
{
    for (struct material_cache *s = *cache; s; s = s->next)
        if (!strcmp(s->name, name))
            return &s->material;
    struct material_cache *s = malloc(sizeof *s + strlen(name) + 1);
    if (s && material_open(&s->material, name, complaint)) {
        memcpy(s->name, name, strlen(name) + 1);
        s->next = *cache;
        s->count = *cache ? (*cache)->count + 1 : 1;
        *cache = s;
        return &s->material;
    }
    if (s)
        material_free(&s->material);
    else
        complain_of_memory(complaint);
    free(s);
    return NULL;
}

void material_cache_trim(struct material_cache **cache, size_t most)
{
    if (!*cache || (*cache)->count <= most)
        return;
    for (struct material_cache *next; *cache; *cache = next) {
        next = (*cache)->next;
        material_free(&(*cache)->material);
        free(*cache);
    }
}
