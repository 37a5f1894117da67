/* A cache of the materials opened so far, so that a sweep reads each file once. */
#pragma once

#include "guide/material/material.h"

struct shelf;

/* Start with *shelf NULL. The material lasts until the shelf is trimmed or cleared. NULL on failure. */
const struct material *shelf_find(struct shelf **shelf, const char *name, struct complaint *complaint);

/* Clears the shelf if it holds more than `most`. */
void shelf_trim(struct shelf **shelf, size_t most);
