/* A function that someone else evaluates: a caller of the library, or a plugin. */
#ifndef CALLBACK_H
#define CALLBACK_H

#include "function/relation.h"
#include "winding.h"

struct callback_function {
    struct function function;
    struct winding_function given;
    bool *stopped; /* set once the callback has returned nonzero; it is not called again */
};

void callback_init(struct callback_function *self, const struct winding_function *given, bool *stopped);

#define MAX_PARAMETERS 64 /* of a plugin or an expression */

/* Loads a plugin for the rest of the process's life. */
const struct winding_plugin *plugin_load(const char *path, struct complaint *complaint);
struct function *plugin_function(const struct winding_plugin *plugin, const struct values *values);

#endif
