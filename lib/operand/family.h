/* A FUNCTION before its parameters have values: which operands it takes, and what each one means. */
#pragma once

#include "base/suggest.h"
#include "operand/catalogue.h"
#include "roots/plugin.h"

#define DEFAULT_FUNCTION "fiber-beta"

/* A relation, a plugin, or with neither an expression. */
struct family {
    const char *text;
    const struct relation *relation;
    const struct winding_plugin *plugin;
    const struct parameter *parameters;
    struct parameter own[MAX_PARAMETERS + 3];
    char own_names[MAX_PARAMETERS][MAX_NAME];
};

bool is_plugin_path(const char *text);

/* `plugin` is the one that the command line loaded, if any. The text must outlive the family. */
bool family_open(struct family *family, const char *text, const struct winding_plugin *plugin,
                 struct complaint *complaint);

/* If this is one of an expression's parameters, the names in its formula become parameters too. Whether any
 * is new. */
bool family_learn(struct family *family, const char *name, const char *text);

/* False if the family takes no such operand. */
bool family_operand(const struct family *family, const char *name, struct operand *operand);

/* The same for whichever built-in function takes this name. */
bool builtin_operand(const char *name, struct operand *operand);

/* The operand nearest to a name that the family does not take. */
struct suggestion family_suggest(const struct family *family, const char *name);

/* A parameter's name with the layer's number in place of '#'. */
void numbered_name(const char *pattern, int layer, char name[MAX_NAME]);
