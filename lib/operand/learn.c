#include "operand/learn.h"

#include "operand/circle_cells.h"
#include "operand/material_name.h"
#include "operand/sweep.h"
#include "operand/value_formula.h"

#include <stdlib.h>
#include <strings.h>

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

/* Collects the names in each value of a guide's operand. Sets `fault` if one is no formula. */
static void collect_from_sweep(const struct operand *operand, const char *text, struct values *names,
                               struct complaint *fault)
{
    struct sweep sweep;
    struct values own;
    struct complaint reported_later;
    bool opened = sweep_open(&sweep, operand, text, &reported_later);
    for (size_t i = 0; i < sweep.item_count && opened; i++) {
        struct setting s = {operand, sweep.items[i].text, 0, 0};
        if (!s.text || (operand->quantity == ORDER && !strcasecmp(s.text, "all")) ||
            (!is_text(operand) && setting_is_number(&s, &(double complex){0}, &(bool){0})))
            continue;
        if (!(operand->role == MATERIAL ? material_argument_names(&s, &own, fault)
                                        : formula_names(&s, NULL, &own, fault)))
            setting_blame(&s, fault);
        for (size_t n = 0; n < own.count; n++)
            values_set(names, own.item[n].name, 0);
    }
    sweep_free(&sweep);
}

/* Whether a guide's formulas give the name a meaning, though it is no operand. A slab's x may also be a
 * constant. */
static bool is_reserved(const struct family *family, const char *name)
{
    return family->relation &&
           (!strcmp(name, GRAPHENE) || (is_of_frequency(family) && is_frequency_name(name)) ||
            (!strcmp(name, "r") && !strcmp(position_name(family->relation), "r")));
}

bool family_learn(struct family *family, const char *name, const char *text)
{
    struct values names;
    struct operand operand;
    struct code code;
    struct complaint reported_later;
    bool learnt = false;
    names.count = 0;
    if (family->plugin || !family_operand(family, name, &operand))
        return false;
    if (operand.quantity == FILE_NAME)
        collect_from_files(text, &names, &family->unread);
    else if (family->relation && (!is_text(&operand) || (operand.role == MATERIAL && strchr(text, ':'))))
        collect_from_sweep(&operand, text, &names, &family->unread);
    else if (!family->relation && operand.role == PARAMETER &&
             code_parse(&code, text, (struct vocabulary){"z", &names, true, .unit = NULL}, &reported_later))
        free(code.step);
    else
        return false;
    if (family->relation && values_find(&names, GRAPHENE)) {
        family->has_graphene = true;
        values_set(&names, "fermi", 0);
        values_set(&names, "relaxation", 0);
        values_set(&names, "temperature", 0);
    }
    for (size_t i = 0; i < names.count; i++)
        learnt |= !family_operand(family, names.item[i].name, &operand) &&
                  !is_reserved(family, names.item[i].name) && family_add_constant(family, names.item[i].name);
    return learnt;
}
