/* A material by its name or path. */
#include "guide/material/sources.h"

#include "base/suggest.h"

#include <errno.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

/* Whether the bytes hold a word. NUL bytes are skipped, so that UTF-16 is seen through. */
static bool holds(const unsigned char *bytes, size_t size, const char *word)
{
    size_t matched = 0;
    for (size_t i = 0; i < size && word[matched]; i++)
        if (bytes[i])
            matched =
                bytes[i] == (unsigned char)word[matched] ? matched + 1 : bytes[i] == (unsigned char)*word;
    return !word[matched];
}

bool material_parse(struct material *material, const unsigned char *bytes, size_t size,
                    const struct unit *unit, struct complaint *complaint)
{
    *material = (struct material){.longest = INFINITY};
    if (size > MAX_MATERIAL_BYTES)
        return complain(complaint, "larger than the limit of %d MiB", MAX_MATERIAL_BYTES >> 20);
    bool yaml = holds(bytes, size, "REFERENCES:") ||
                (holds(bytes, size, "DATA") && holds(bytes, size, "type") && !holds(bytes, size, "# DATA"));
    if (!yaml && table_parse(material, bytes, size, unit, complaint))
        return true;
    if (!yaml && !holds(bytes, size, "DATA:") && !holds(bytes, size, "[[")) /* so it was meant as a table */
        return false;
    material_free(material);
    *material = (struct material){.longest = INFINITY};
    return (!unit || complain(complaint, "a YAML file is in micrometres, so its name takes no unit")) &&
           yaml_parse(material, bytes, size, complaint);
}

static bool is_file(const char *path)
{
    struct stat status;
    return !stat(path, &status) && !S_ISDIR(status.st_mode);
}

/* Replaces a pattern by the one file that it matches. */
static bool match_one(char path[PATH_MAX])
{
    glob_t found;
    bool one = !glob(path, GLOB_NOSORT, NULL, &found) && found.gl_pathc == 1;
    if (one)
        snprintf(path, PATH_MAX, "%s", found.gl_pathv[0]);
    globfree(&found);
    return one;
}

/* The database's other shelves have paths like organic/C2H6O - ethanol/nk/Rheims.yml, and
 * specs/schott/optical/N-SF11.yml. */
static bool find_on_shelves(struct span folder, const char *top, const char *name, const char *page,
                            char path[PATH_MAX])
{
    static const char *const books[] = {"*/", "*/* - ", "specs/*/optical/"};
    for (size_t i = page == name ? 2 : 0; i < (page == name ? 3 : 2) && !strpbrk(name, "*?["); i++)
        if (snprintf(path, PATH_MAX, "%.*s/%s%s%.*s%s%s.yml", (int)folder.length, folder.bytes, top, books[i],
                     (int)(page - name), name, page == name ? "" : "nk/", page) < PATH_MAX &&
            match_one(path))
            return true;
    return false;
}

/*
 * Looks in one folder, which may be a copy of the refractiveindex.info database at any of its levels. That
 * keeps Au/Johnson in data/main/Au/nk/Johnson.yml, or in older copies without the folder nk.
 */
static bool find_in_folder(struct span folder, const char *name, char path[PATH_MAX])
{
    static const char *const tops[] = {"", "data/", "data-nk/", "database/data/", "database/data-nk/"};
    static const char *const shelves[] = {"", "main/"}, *const kinds[] = {"", "nk/"};
    static const char *const endings[] = {"", ".yml", ".yaml", ".csv", ".txt"};
    const char *page = strrchr(name, '/') ? strrchr(name, '/') + 1 : name;
    for (size_t top = 0; top < COUNT(tops); top++)
        for (size_t way = 0; way < 4 * COUNT(endings); way++)
            if (snprintf(path, PATH_MAX, "%.*s/%s%s%.*s%s%s%s", (int)folder.length, folder.bytes, tops[top],
                         shelves[way / COUNT(endings) / 2], (int)(page - name), name,
                         kinds[way / COUNT(endings) % 2], page, endings[way % COUNT(endings)]) < PATH_MAX &&
                is_file(path))
                return true;
    for (size_t top = 0; top < COUNT(tops); top++)
        if (find_on_shelves(folder, tops[top], name, page, path))
            return true;
    return false;
}

/* Sets the path to the name itself, unless only a folder of WINDING_MATERIALS has it. False if nothing has.
 */
static bool find_file(const char *name, char path[PATH_MAX])
{
    const char *folders = getenv("WINDING_MATERIALS");
    for (bool more = !is_file(name) && *name != '/' && folders; more;) {
        struct span folder = {folders, strcspn(folders, ":")};
        if (folder.length && find_in_folder(folder, name, path))
            return true;
        more = folders[folder.length];
        folders += folder.length + more;
    }
    snprintf(path, PATH_MAX, "%s", name);
    return is_file(name);
}

static bool refuse_name(const char *name, int cause, struct complaint *complaint)
{
    char known[MAX_NAME];
    struct suggestion nearest = {strlen(name) > 4 ? 3 : strlen(name) > 2 ? 2 : 0, ""};
    for (size_t i = 0; material_builtin_name(i, known); i++)
        suggestion_consider(&nearest, known, name);
    if (!strcasecmp(name, "graphene"))
        return complain(complaint,
                        "graphene is a sheet and no medium; give it as sigma_s=graphene or sigma1=graphene");
    return complain(
        complaint, "%.200s: %s, %sand it is not among the built-in materials of winding-materials(7)%s", name,
        strerror(cause), getenv("WINDING_MATERIALS") ? "here or in WINDING_MATERIALS, " : "", nearest.text);
}

/* The name may end with the unit of a table's first column, as in film.txt:nm. */
static bool read_file(struct material *material, const char *name, struct complaint *complaint)
{
    char path[PATH_MAX], stem[PATH_MAX];
    const char *colon = strrchr(name, ':');
    const struct unit *unit = NULL;
    if (!find_file(name, path) && colon &&
        (header_unit_of(colon + 1, OF_LENGTH, &unit) || header_unit_of(colon + 1, OF_FREQUENCY, &unit))) {
        snprintf(stem, sizeof stem, "%.*s", (int)(colon - name), name);
        find_file(stem, path);
    }
    FILE *file = fopen(path, "rb");
    if (!file)
        return errno == ENOMEM ? complain_of_memory(complaint) : refuse_name(path, errno, complaint);
    unsigned char *bytes = malloc(MAX_MATERIAL_BYTES + 1);
    size_t size = bytes ? fread(bytes, 1, MAX_MATERIAL_BYTES + 1, file) : 0;
    bool read = !bytes         ? complain_of_memory(complaint)
                : ferror(file) ? complain(complaint, "%s", strerror(errno))
                               : material_parse(material, bytes, size, unit, complaint);
    fclose(file);
    free(bytes);
    return read || complain_at(complaint, "%s", path);
}

/* Scripts count on these names being the built-in materials, and on a file of any other name being read. */
static bool is_reserved(const char *name)
{
    static const char *const names[] = {"vacuum",  "air",   "silica", "germania",
                                        "silicon", "As2S3", "gold",   "silver"};
    for (size_t i = 0; i < COUNT(names); i++)
        if (!strcasecmp(name, names[i]))
            return true;
    return material_arguments(name);
}

bool material_open(struct material *material, const char *name, struct complaint *complaint)
{
    *material = (struct material){.longest = INFINITY};
    complaint->text[0] = '\0';
    return ((is_reserved(name) || !is_file(name)) && material_builtin(material, name, complaint)) ||
           (!complaint->text[0] && read_file(material, name, complaint));
}
