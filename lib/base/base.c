#include "base/base.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void complaint_set(struct complaint *complaint, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(complaint->text, sizeof complaint->text, format, arguments);
    va_end(arguments);
    complaint->system = false;
}

void complaint_place(struct complaint *complaint, const char *format, ...)
{
    struct complaint cause = *complaint;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(complaint->text, sizeof complaint->text / 2, format, arguments);
    va_end(arguments);
    size_t used = strlen(complaint->text), room = sizeof complaint->text - used;
    snprintf(complaint->text + used, room, ": %.*s", (int)room - 3, cause.text);
}

void *grow_beyond(void *items, size_t *capacity, size_t count, size_t size)
{
    size_t wanted = count + count / 2 + 16;
    void *grown = realloc(items, wanted * size);
    if (grown)
        *capacity = wanted;
    return grown;
}
