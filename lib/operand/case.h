/* A case is one function with one value for each operand. `struct problem` holds all that is known of it. */
#pragma once

#include "formula/parse/parse.h"
#include "guide/material/material_cache.h"
#include "guide/mode/mode.h"
#include "operand/family.h"
#include "operand/profile_file.h"
#include "operand/scope.h"
#include "operand/setting.h"

/* One step in working out a case's values: an operand that is a formula, or an alias (see alias.h). */
struct step {
    const struct setting *setting;
    bool formula;
    bool graded, dispersive; /* a graded medium varies with r, and a dispersive one with an unknown k */
    /*
     * The operand is a medium that varies with r or the frequency, or its formula uses a constant, so the
     * stream must carry its text and not a number.
     */
    bool keeps_text;
    bool follows;                    /* its formula changes with the frequency */
    const struct material *material; /* that it names, or NULL */
};

/* Start from zero. One problem can be read again for case after case, and keeps the files it has opened. */
struct problem {
    struct values values; /* lengths in micrometres if `micrometres` */
    bool micrometres;     /* the lengths were given with units */
    bool layered;         /* the guide is given as a1, eps1 and so on, not as a lone core */
    struct function *function;
    struct guide_materials made_of; /* the materials, from which the dispersion is found */
    struct complaint warning;       /* about the case; there is none if its text is empty */
    struct crew *crew;              /* given to each function; may be NULL */
    bool skip_materials;            /* trust a permittivity that is given beside its material's name */

    struct step step[MAX_VALUES]; /* in the order in which they were worked out */
    size_t steps;
    /* The graded media that come from alpha or a formula in r, by layer. One with no channels is unused. */
    struct grading grading[MAX_LAYERS];
    int gradings; /* only this many of them are initialised */
    bool has_profile, has_search_operands;

    struct parts parts; /* the named parts, which point into the settings */
    const char
        *position; /* the variable of a graded medium: "r", "x", or "" if there is none or x has a value */
    struct medium_law *laws; /* a list of the media that depend on an unknown k */
    struct material_cache *materials;
    struct profile profile; /* the last one read, from `profile_path` */
    char *profile_path;
};

static inline struct scope scope_of(const struct problem *problem, const struct family *family)
{
    return (struct scope){family, &problem->values, family->relation ? &problem->parts : NULL};
}
