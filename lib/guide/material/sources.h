/* Where materials come from: builtin.c and yaml_file.c. */
#pragma once

#include "guide/material/material.h"

#define MAX_YAML_BYTES (8 << 20)
#define MAX_YAML_DEPTH 16

/* material_builtin returns false, with no complaint, for a name that is not built in. */
bool material_builtin(struct material *material, const char *name, struct complaint *complaint);
bool material_parse(struct material *material, const unsigned char *yaml, size_t size,
                    struct complaint *complaint);

const char *material_builtin_name(size_t index); /* NULL after the last */
