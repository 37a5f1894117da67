/* Where materials come from: builtin.c, yaml_file.c and table_file.c. */
#pragma once

#include "base/unit.h"
#include "base/values.h"
#include "guide/material/material.h"

#define MAX_MATERIAL_BYTES (8 << 20)
#define MAX_YAML_DEPTH 16

/* Returns false, with no complaint, for a name that is not built in. */
bool material_builtin(struct material *material, const char *name, struct complaint *complaint);

/* Each name of each built-in material, from index 0. False after the last. */
bool material_builtin_name(size_t index, char name[MAX_NAME]);

/* Reads a file's bytes in whichever form they have. `unit` is that of a table's first column, or NULL to find
 * it. */
bool material_parse(struct material *material, const unsigned char *bytes, size_t size,
                    const struct unit *unit, struct complaint *complaint);
bool yaml_parse(struct material *material, const unsigned char *bytes, size_t size,
                struct complaint *complaint);
bool table_parse(struct material *material, const unsigned char *bytes, size_t size, const struct unit *unit,
                 struct complaint *complaint);
