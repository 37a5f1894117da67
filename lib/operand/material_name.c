#include "operand/material_name.h"

#include "base/number.h"
#include "operand/value_formula.h"

#include <stdio.h>

#define MOST_ARGUMENTS 4
#define ARGUMENT_BYTES 200

struct argument {
    struct operand operand;
    struct setting setting;
    char text[ARGUMENT_BYTES];
};

/* Takes the argument that follows the colon at `*at`, and moves past it. A gas's may end with its own unit.
 */
static bool next_argument(const char **at, int index, struct argument *a)
{
    if (!*at || !**at || index == MOST_ARGUMENTS)
        return false;
    const char *unit = index ? "K" : "bar";
    size_t length = strcspn(++*at, ":"), bare = length > strlen(unit) ? length - strlen(unit) : 0;
    bool has_unit = bare && !strncmp(*at + bare, unit, strlen(unit)) &&
                    parse_real((struct span){*at, bare}, &(double){0});
    snprintf(a->text, sizeof a->text, "%.*s", (int)(has_unit ? bare : length), *at);
    a->operand = (struct operand){.role = PARAMETER, .name = "its argument"};
    a->setting = (struct setting){&a->operand, length < sizeof a->text ? a->text : "", 0, 0};
    *at += length;
    return true;
}

bool material_argument_names(const struct setting *s, struct values *names, struct complaint *complaint)
{
    struct argument a;
    struct values own;
    const char *at = material_arguments(s->text);
    names->count = 0;
    for (int i = 0; next_argument(&at, i, &a); i++) {
        if (parse_real(span_of(a.text), &(double){0}) || !*a.text)
            continue;
        if (!formula_names(&a.setting, NULL, &own, complaint))
            return complain_at(complaint, "its argument %.60s", a.text);
        for (size_t n = 0; n < own.count; n++)
            values_set(names, own.item[n].name, 0);
    }
    return true;
}

const struct material *material_named(struct problem *p, const struct family *family, const char *text,
                                      struct complaint *complaint)
{
    char name[MAX_NAME + MOST_ARGUMENTS * NUMBER_BYTES];
    struct argument a;
    const char *at = material_arguments(text);
    if (!at)
        return material_cache_find(&p->materials, text, complaint);
    char *end = name + snprintf(name, MAX_NAME, "%.*s", (int)(at - text), text);
    for (int i = 0; next_argument(&at, i, &a); i++) {
        double complex value = NAN;
        if (*a.text && !parse_complex(span_of(a.text), &value) &&
            !formula_value(&a.setting, (struct scope){family, &p->values, NULL}, "", 0, &value, complaint))
            return NULL;
        *end++ = ':';
        *end = '\0';
        end += is_finite(value) ? format_complex(end, value) : 0;
    }
    return material_cache_find(&p->materials, name, complaint);
}
