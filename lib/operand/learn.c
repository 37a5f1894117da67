#include "operand/learn.h"

#include "formula/parse/parse.h"
#include "operand/circle_cells.h"

#include <stdlib.h>

/* Sets `fault` if the file cannot be read. */
static bool collect_from_file(const char *path, struct values *names, struct complaint *fault)
{
    struct circles_file file;
    bool readable = circles_file_read(&file, path, fault) || complain_at(fault, "circles=%.200s", path);
    circles_collect_names(&file, names);
    circles_file_free(&file);
    return readable;
}

/* The text is one file's name, or a list of them. */
static void collect_from_files(const char *text, struct values *names, struct complaint *fault)
{
    struct complaint as_one_name;
    bool list = strchr(text, ',');
    for (bool more = !collect_from_file(text, names, list ? &as_one_name : fault) && list; more;) {
        size_t length = strcspn(text, ",");
        char *path = strndup(text, length);
        if (path)
            collect_from_file(path, names, fault);
        free(path);
        more = text[length];
        text += length + more;
    }
}

bool family_learn(struct family *family, const char *name, const char *text)
{
    struct values names;
    struct operand operand;
    struct code code;
    struct complaint reported_later;
    bool learnt = false;
    names.count = 0;
    if (family->plugin || !family_operand(family, name, &operand) || operand.role != PARAMETER)
        return false;
    if (operand.quantity == FILE_NAME)
        collect_from_files(text, &names, &family->unread);
    else if (!family->relation &&
             code_parse(&code, text, (struct vocabulary){"z", &names, true, NULL, 0}, &reported_later))
        free(code.step);
    else
        return false;
    for (size_t i = 0; i < names.count; i++)
        learnt |= !family_operand(family, names.item[i].name, &operand) &&
                  family_add_constant(family, names.item[i].name);
    return learnt;
}
