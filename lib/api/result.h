/* Turns the solver's search into the `struct winding_result` of the public calls. */
#pragma once

#include "roots/moments/search.h"
#include "winding.h"

/* Empties the result, and leaves a message in it. Returns the status. */
enum winding_status result_refuse(struct winding_result *result, enum winding_status status,
                                  const char *message);

/* Fills an empty result with the search's roots, sorted, and frees the search. */
enum winding_status result_take(struct winding_result *result, struct search *search);

/* Frees the result's arrays, and zeroes it. */
void result_empty(struct winding_result *result);
