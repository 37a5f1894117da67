#include "base/values.h"

#include <math.h>
#include <string.h>

const struct value *values_find(const struct values *values, const char *name)
{
    for (const struct value *v = values->item; v < values->item + values->count; v++)
        if (same_name(v->name, name))
            return v;
    return NULL;
}

double complex values_get(const struct values *values, const char *name)
{
    const struct value *v = values_find(values, name);
    return v ? v->number : NAN;
}

bool values_set(struct values *values, const char *name, double complex number)
{
    const struct value *old = values_find(values, name);
    size_t index = old ? (size_t)(old - values->item) : values->count, length = strlen(name);
    if (index == MAX_VALUES || length >= MAX_NAME)
        return false;
    memmove(values->item[index].name, name, length + 1);
    values->item[index].number = number;
    values->count += !old;
    return true;
}
