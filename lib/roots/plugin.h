/* Functions from shared objects. */
#pragma once

#include "base/values.h"
#include "roots/function/function.h"
#include "winding.h"

/* What a shared object defines. */
struct plugin {
    const struct winding_plugin *main;
    struct winding_plugin_options options; /* all zero if it has none */
};

/* Loads a plugin for the rest of the process's life. */
bool plugin_load(struct plugin *plugin, const char *path, struct complaint *complaint);

/* The plugin's function for these values of its parameters; or NULL, with a complaint unless memory has run
 * out. */
struct function *plugin_function(const struct plugin *plugin, const struct values *values,
                                 struct complaint *complaint);
