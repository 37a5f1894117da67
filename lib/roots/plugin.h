/* Functions from shared objects. */
#pragma once

#include "base/values.h"
#include "roots/function/function.h"
#include "winding.h"

/* Loads a plugin for the rest of the process's life. */
const struct winding_plugin *plugin_load(const char *path, struct complaint *complaint);

/* The plugin's function for these values of its parameters. NULL if memory runs out. */
struct function *plugin_function(const struct winding_plugin *plugin, const struct values *values);
