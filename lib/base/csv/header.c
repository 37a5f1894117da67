#include "base/csv/header.h"

#include <stdlib.h>
#include <strings.h>

int header_find(const struct header *header, const char *name)
{
    for (int exact = 1; exact >= 0; exact--)
        for (size_t i = 0; i < header->count; i++)
            if (!(exact ? strcmp : strcasecmp)(header->name[i], name))
                return (int)i;
    return -1;
}

bool header_add(struct header *header, struct span name, struct complaint *complaint)
{
    if (header->count == MAX_COLUMNS)
        return complain(complaint, "more columns than the limit of %d", MAX_COLUMNS);
    header->name[header->count] = strndup(name.bytes, name.length);
    return header->name[header->count] ? ++header->count > 0 : complain_of_memory(complaint);
}

void header_free(struct header *header)
{
    for (size_t i = 0; i < header->count; i++)
        free(header->name[i]);
    free(header);
}
