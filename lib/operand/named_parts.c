#include "operand/named_parts.h"

#include "operand/value_formula.h"

#include <stdio.h>

static bool is_variable(const struct problem *p, const struct family *family, const char *name)
{
    if (!family->relation)
        return !strcmp(name, "z");
    return !strcmp(name, p->position) || (is_of_frequency(family) && is_frequency_name(name));
}

static bool uses_variable(const struct problem *p, const struct family *family, const struct setting *s)
{
    struct values names;
    struct complaint reported_later;
    bool uses = false;
    if (setting_is_number(s, &(double complex){0}, &(bool){0}) ||
        !formula_names(s, NULL, &names, &reported_later))
        return false;
    for (size_t i = 0; i < names.count; i++)
        uses |= is_variable(p, family, names.item[i].name) || is_part(p, names.item[i].name);
    return uses;
}

static void add_part(struct parts *parts, const char *name, const char *text)
{
    if (parts->count < MAX_PARAMETERS) {
        parts->name[parts->count] = name;
        parts->text[parts->count++] = text;
    }
}

void parts_find(struct problem *p, const struct family *family, const struct setting *settings, size_t count)
{
    enum role role = family->relation ? CONSTANT : PARAMETER;
    p->parts.count = 0;
    p->position = family->relation ? position_name(family->relation) : "";
    for (size_t i = 0; i < count && family->constants; i++)
        p->position = strcmp(settings[i].operand->name, p->position) ? p->position : "";
    for (bool more = family->relation ? family->constants > 0 : !family->plugin; more;) {
        size_t known = p->parts.count;
        for (const struct setting *s = settings; s < settings + count; s++)
            if (s->operand->role == role && !is_part(p, s->operand->name) && uses_variable(p, family, s))
                add_part(&p->parts, s->operand->name, s->text);
        more = p->parts.count > known;
    }
}

#define TEXT(number) #number
#define TEXT_OF(macro) TEXT(macro)

void parts_add_frequency(struct problem *p, const struct family *family)
{
    if (is_of_frequency(family))
        add_part(&p->parts, "wavelength", "2*pi/k");
    if (is_of_frequency(family) && p->micrometres)
        add_part(&p->parts, "frequency", "k*1um*" TEXT_OF(LIGHT_SPEED_UM_THZ) "THz/(2*pi)");
}
