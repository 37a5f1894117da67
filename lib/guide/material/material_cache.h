/* A cache of the materials opened so far, so that a sweep reads each file once. */
#pragma once

#include "guide/material/material.h"

struct material_cache;

/* Start with *cache NULL. The material lasts until the cache is trimmed or cleared. NULL on failure. */
const struct material *material_cache_find(struct material_cache **cache, const char *name,
                                           struct complaint *complaint);

/* Clears the cache if it holds more than `most`. */
void material_cache_trim(struct material_cache **cache, size_t most);
