/* A FUNCTION before its parameters have values: which operands it takes, and what each one means. */
#ifndef FAMILY_H
#define FAMILY_H

#include "function/callback.h"
#include "stream/table.h"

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

/* Those from WAVELENGTH to APERTURE stand for a parameter, and are worked out in this order. */
enum role { NO_ROLE, PARAMETER, REGION, UNIT, WAVELENGTH, DIAMETER, INDEX, MATERIAL, APERTURE };

struct operand {
    enum role role;
    enum quantity quantity;
    int layer; /* the number in its name, or 0 */
    char name[MAX_NAME], target[MAX_NAME];
};

/* False if the family takes no such operand. */
bool family_operand(const struct family *family, const char *name, struct operand *operand);

/* What each column of a header means, if anything. A name in another case counts unless the right one is
 * there. */
void family_bind(const struct family *family, const struct header *header, size_t columns,
                 struct operand *operands);

/* Whether any built-in function takes this name, and as a number or text. */
enum column_sense builtin_sense(const char *name);

/* "; did you mean X?" or nothing. The text is kept in `room`. */
const char *family_suggest(const struct family *family, const char *name, char room[64]);

/* A parameter's name with the layer's number in place of '#'. */
void parameter_name(const struct parameter *parameter, int layer, char name[MAX_NAME]);

#endif
