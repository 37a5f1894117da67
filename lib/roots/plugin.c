#include "roots/plugin.h"

#include "roots/callback.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct plugin_function {
    struct callback_function callback;
    const struct plugin *plugin;
    bool stopped;
    double complex values[MAX_PARAMETERS];
};

bool plugin_load(struct plugin *plugin, const char *path, struct complaint *complaint)
{
    char local[4100]; /* without a slash, dlopen would search the system's directories */
    snprintf(local, sizeof local, "%s%s", strchr(path, '/') ? "" : "./", path);
    void *handle = dlopen(local, RTLD_NOW | RTLD_LOCAL);
    if (!handle)
        return complain(complaint, "cannot load the plugin: %s", dlerror());
    const struct winding_plugin_options *options = dlsym(handle, "winding_plugin_options");
    *plugin = (struct plugin){dlsym(handle, "winding_plugin"),
                              options ? *options : (struct winding_plugin_options){0}};
    if (!plugin->main)
        return complain(complaint, "%s does not define winding_plugin; see winding-plugin(3)", path);
    if (plugin->main->abi != WINDING_PLUGIN_ABI)
        return complain(complaint, "%s is for plugin interface %d, not %d", path, plugin->main->abi,
                        WINDING_PLUGIN_ABI);
    if (plugin->options.matrix && !plugin->options.rows)
        return complain(complaint, "%s has a matrix, but no function that gives its rows", path);
    return plugin->main->evaluate || plugin->options.evaluate_scaled || plugin->options.matrix ||
           complain(complaint, "%s has no evaluate function", path);
}

static int evaluate(void *context, size_t n, const double complex *z, double complex *f, double complex *df)
{
    const struct plugin_function *self = context;
    self->plugin->main->evaluate(self->values, n, z, f, df);
    return 0;
}

static int evaluate_scaled(void *context, size_t n, const double complex *z, double complex *f,
                           double complex *df, double complex *log_scale)
{
    const struct plugin_function *self = context;
    self->plugin->options.evaluate_scaled(self->values, n, z, f, df, log_scale);
    return 0;
}

static int matrix(void *context, double complex z, double complex *a, double complex *da)
{
    const struct plugin_function *self = context;
    self->plugin->options.matrix(self->values, z, a, da);
    return 0;
}

static bool pole(const struct function *function, int index, struct pole *out)
{
    const struct plugin_function *self = (const struct plugin_function *)function;
    struct winding_pole found = {0, 1};
    bool exists = self->plugin->main->pole && self->plugin->main->pole(self->values, index, &found);
    *out = (struct pole){found.z, found.order};
    return exists && is_finite(found.z) && found.order > 0;
}

struct function *plugin_function(const struct plugin *plugin, const struct values *values,
                                 struct complaint *complaint)
{
    static const struct function_type type = {.evaluate = callback_evaluate, .opaque = true, .pole = pole};
    const struct winding_plugin *own = plugin->main;
    struct plugin_function *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->plugin = plugin;
    for (size_t i = 0; own->parameters && own->parameters[i].name; i++)
        self->values[i] = values_get(values, own->parameters[i].name);
    struct winding_function given = {
        .evaluate = evaluate, .context = self, .has_derivative = own->has_derivative};
    struct winding_options options = {
        plugin->options.evaluate_scaled ? evaluate_scaled : NULL, plugin->options.matrix ? matrix : NULL,
        plugin->options.matrix ? plugin->options.rows(self->values) : 1, plugin->options.budget};
    if (options.rows < 1 || options.rows > MOST_CALLBACK_ROWS) {
        complain(complaint, "the plugin's matrix has %zu rows, but must have from 1 to %d", options.rows,
                 MOST_CALLBACK_ROWS);
        free(self);
        return NULL;
    }
    given.has_cut = own->branch && own->branch(self->values, &given.branch, &given.cut);
    callback_init(&self->callback, &given, &options, &self->stopped);
    self->callback.determinant.function.type = &type;
    return &self->callback.determinant.function;
}
