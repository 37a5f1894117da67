/* Shared libraries that are loaded only when they are needed. */
#pragma once

#include <stdbool.h>

/*
 * NULL if it cannot be loaded. It stays mapped after library_close, so what was found in it can still be
 * called, and whatever it keeps for each thread stays valid.
 */
void *library_open(const char *file);
void library_close(void *library); /* NULL is allowed */

/* Sets the pointer to a function that `function_pointer` points to. False if the library lacks that name. */
bool library_find(void *library, const char *name, void *function_pointer);
