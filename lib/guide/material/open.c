/* A material by its name or path. */
#include "guide/material/sources.h"

#include "base/suggest.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool read_file(struct material *material, const char *path, struct complaint *complaint)
{
    FILE *file = fopen(path, "rb");
    if (!file && errno == ENOMEM)
        return complain_of_memory(complaint);
    if (!file) {
        char names[200] = "";
        int cause = errno;
        struct suggestion nearest = {3, ""};
        for (size_t i = 0; material_builtin_name(i); i++) {
            snprintf(names + strlen(names), sizeof names - strlen(names), " %s", material_builtin_name(i));
            suggestion_consider(&nearest, material_builtin_name(i), path);
        }
        return complain(complaint, "%.200s: %s; the built-in materials are%s%s", path, strerror(cause), names,
                        nearest.text);
    }
    unsigned char *yaml = malloc(MAX_YAML_BYTES + 1);
    size_t size = yaml ? fread(yaml, 1, MAX_YAML_BYTES + 1, file) : 0;
    bool read = !yaml          ? complain_of_memory(complaint)
                : ferror(file) ? complain(complaint, "%s", strerror(errno))
                               : material_parse(material, yaml, size, complaint);
    fclose(file);
    free(yaml);
    return read || complain_at(complaint, "%s", path);
}

bool material_open(struct material *material, const char *name, struct complaint *complaint)
{
    *material = (struct material){.longest = INFINITY};
    complaint->text[0] = '\0';
    return material_builtin(material, name, complaint) ||
           (!complaint->text[0] && read_file(material, name, complaint));
}

void material_free(struct material *material)
{
    struct curve *curves[] = {&material->n, &material->k};
    for (size_t i = 0; i < COUNT(curves); i++) {
        free(curves[i]->wavelength);
        free(curves[i]->value);
        free(curves[i]->unit);
    }
}
