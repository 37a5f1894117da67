#include "pipeline/filter/length_column.h"

#include "base/unit.h"

#include <ctype.h>

enum length_column length_column(const struct family *family, const char *name, struct operand *operand,
                                 const struct unit **unit)
{
    char stem[MAX_NAME] = "";
    for (size_t i = 0; name[i] && i + 1 < sizeof stem && family->relation; i++) {
        const char *rest = name + i + 1;
        stem[i] = (char)tolower((unsigned char)name[i]);
        if (!strchr(" _/,([", *rest) ||
            !family_operand(family, strcmp(stem, "radius") ? stem : "a", operand) ||
            unit_dimension(operand) == DIMENSIONS)
            continue;
        if (header_unit_of(rest, unit_dimension(operand), unit))
            return A_LENGTH;
        if (operand->quantity != MEASURE && strchr("([", rest[strspn(rest, " ")]))
            return IN_UNKNOWN_UNIT;
    }
    return NO_LENGTH;
}

bool length_is_given_by(const struct operand *length, const struct operand *other)
{
    const char *name = parameter_of(length);
    if (other->role == NO_ROLE)
        return false;
    return !strcmp(parameter_of(other), name) || (!strcmp(name, "a") && other->layer > 0) ||
           (other->role == PROFILE && (!strcmp(name, "a") || !strcmp(name, "a1") || !strcmp(name, "d1")));
}
