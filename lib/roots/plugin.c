#include "roots/plugin.h"

#include "roots/callback.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct plugin_function {
    struct callback_function callback;
    const struct winding_plugin *plugin;
    bool stopped;
    double complex values[MAX_PARAMETERS];
};

const struct winding_plugin *plugin_load(const char *path, struct complaint *complaint)
{
    char local[4100]; /* without a slash, dlopen would search the system's directories */
    snprintf(local, sizeof local, "%s%s", strchr(path, '/') ? "" : "./", path);
    void *handle = dlopen(local, RTLD_NOW | RTLD_LOCAL);
    const struct winding_plugin *plugin = handle ? dlsym(handle, "winding_plugin") : NULL;
    if (!handle)
        complain(complaint, "cannot load the plugin: %s", dlerror());
    else if (!plugin)
        complain(complaint, "%s does not define winding_plugin; see winding-plugin(3)", path);
    else if (plugin->abi != WINDING_PLUGIN_ABI)
        complain(complaint, "%s is for plugin interface %d, not %d", path, plugin->abi, WINDING_PLUGIN_ABI);
    else if (!plugin->evaluate)
        complain(complaint, "%s has no evaluate function", path);
    else
        return plugin;
    return NULL;
}

static int evaluate(void *context, size_t n, const double complex *z, double complex *f, double complex *df)
{
    const struct plugin_function *self = context;
    self->plugin->evaluate(self->values, n, z, f, df);
    return 0;
}

static bool pole(const struct function *function, int index, struct pole *out)
{
    const struct plugin_function *self = (const struct plugin_function *)function;
    struct winding_pole found = {0, 1};
    bool exists = self->plugin->pole && self->plugin->pole(self->values, index, &found);
    *out = (struct pole){found.z, found.order};
    return exists && is_finite(found.z) && found.order > 0;
}

struct function *plugin_function(const struct winding_plugin *plugin, const struct values *values)
{
    struct plugin_function *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->plugin = plugin;
    for (size_t i = 0; plugin->parameters && plugin->parameters[i].name; i++)
        self->values[i] = values_get(values, plugin->parameters[i].name);
    struct winding_function given = {
        .evaluate = evaluate, .context = self, .has_derivative = plugin->has_derivative};
    given.has_cut = plugin->branch && plugin->branch(self->values, &given.branch, &given.cut);
    callback_init(&self->callback, &given, &self->stopped);
    static const struct function_type type = {.evaluate = callback_evaluate, .opaque = true, .pole = pole};
    self->callback.function.type = &type;
    return &self->callback.function;
}
