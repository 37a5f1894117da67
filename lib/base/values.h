/* Named numbers: the parameters of one case. */
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

#define MAX_PARAMETERS 64 /* of a plugin or an expression */
#define MAX_NAME 32       /* bytes in a parameter's name, with the NUL */
#define MAX_VALUES 1100   /* five for each layer, and the rest */

struct value {
    char name[MAX_NAME];
    double complex number;
};

struct values {
    size_t count;
    struct value item[MAX_VALUES];
};

/* Names are short and most differ at once, so this is quicker than a call of strcmp. */
static inline bool same_name(const char *a, const char *b)
{
    for (; *a == *b; a++, b++)
        if (!*a)
            return true;
    return false;
}

const struct value *values_find(const struct values *values, const char *name);
double complex values_get(const struct values *values, const char *name); /* NaN if absent */

/* Adds a value, or replaces the one of that name. False if the list is full or the name is too long. */
bool values_set(struct values *values, const char *name, double complex number);
