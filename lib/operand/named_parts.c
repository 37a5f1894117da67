#include "operand/named_parts.h"

#include "operand/value_formula.h"

static bool uses_z(const struct problem *p, const struct setting *s)
{
    struct values names;
    struct complaint reported_later;
    bool uses = false;
    if (setting_is_number(s, &(double complex){0}, &(bool){0}) || !formula_names(s, &names, &reported_later))
        return false;
    for (size_t i = 0; i < names.count; i++)
        uses |= !strcmp(names.item[i].name, "z") || is_part(p, names.item[i].name);
    return uses;
}

void parts_find(struct problem *p, const struct family *family, const struct setting *settings, size_t count)
{
    struct parts *parts = &p->parts;
    parts->count = 0;
    for (bool more = !family->relation && !family->plugin; more;) {
        more = false;
        for (const struct setting *s = settings; s < settings + count && parts->count < MAX_PARAMETERS; s++)
            if (s->operand->role == PARAMETER && !is_part(p, s->operand->name) && uses_z(p, s)) {
                parts->name[parts->count] = s->operand->name;
                parts->text[parts->count++] = s->text;
                more = true;
            }
    }
}
