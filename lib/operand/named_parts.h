/* An expression's parameters that use z, and so stand for parts of it. */
#pragma once

#include "operand/case.h"

/* Sets the problem's parts: the settings that use z, or another part. */
void parts_find(struct problem *problem, const struct family *family, const struct setting *settings,
                size_t count);

static inline bool is_part(const struct problem *problem, const char *name)
{
    for (size_t i = 0; i < problem->parts.count; i++)
        if (!strcmp(problem->parts.name[i], name))
            return true;
    return false;
}
