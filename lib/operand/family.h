/* A FUNCTION before its parameters have values: which operands it takes, and what each one means. */
#pragma once

#include "base/suggest.h"
#include "operand/catalogue.h"
#include "roots/plugin.h"

#define DEFAULT_FUNCTION "fiber-beta"

/* A built-in relation, a plugin, or if both of those members are NULL, an expression in z. */
struct family {
    const char *text; /* as typed: a name, a path or an expression */
    const struct relation *relation;
    const struct plugin *plugin;
    const struct parameter *parameters;       /* the relation's, or else `own` */
    struct parameter own[MAX_PARAMETERS + 3]; /* of a plugin or an expression */
    char own_names[MAX_PARAMETERS][MAX_NAME]; /* of those, or of a relation's constants */
    size_t constants;
    bool has_graphene;       /* a sheet's formula names it, so fermi, relaxation and temperature are among the
                                constants */
    struct complaint unread; /* why a file or a formula that may name constants could not be read, if its text
                                is not empty */
};

bool is_plugin_path(const char *text);

/* Whether the function's unknown is k, as in sphere-k. */
static inline bool is_of_frequency(const struct family *family)
{
    return family->relation && family->relation->unknown == WAVENUMBER;
}

/* Whether a formula's name is k, or stands for it. */
static inline bool is_frequency_name(const char *name)
{
    return !strcmp(name, "k") || !strcmp(name, "wavelength") || !strcmp(name, "frequency");
}

/* The variable of a graded medium, or "" if the guide can have none. */
static inline const char *position_name(const struct relation *relation)
{
    return relation->geometry->of_circles ? "" : relation->geometry->flat ? "x" : "r";
}

/* `plugin` is the one that the command line loaded, if any. The text must outlive the family. */
bool family_open(struct family *family, const char *text, const struct plugin *plugin,
                 struct complaint *complaint);

/* Adds an optional parameter to an expression, or a constant to a guide. False if there is no room, or the
 * name cannot be one. */
bool family_add_constant(struct family *family, const char *name);

/* Looks up what an operand's name means. False if the family takes no such operand. */
bool family_operand(const struct family *family, const char *name, struct operand *operand);

/* Like family_operand, for the first built-in function that takes this name, which it returns; or NULL. */
const struct relation *builtin_operand(const char *name, struct operand *operand);

/* The operand nearest to a name that the family does not take. */
struct suggestion family_suggest(const struct family *family, const char *name);

/* Complains of such a name, and returns false. */
bool family_refuse(const struct family *family, const char *name, struct complaint *complaint);

/* A parameter's name with the layer's number in place of '#': "eps#" and 2 give "eps2". */
void numbered_name(const char *pattern, int layer, char name[MAX_NAME]);
