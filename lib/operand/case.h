/* What is known of one case. */
#pragma once

#include "formula/parse/parse.h"
#include "guide/material/shelf.h"
#include "guide/mode/mode.h"
#include "operand/family.h"
#include "operand/profile_file.h"
#include "operand/setting.h"

/* A formula, or an operand that stands for a parameter. */
struct step {
    const struct setting *setting;
    bool formula, graded, dispersive; /* the second uses r, and the third an unknown k */
    bool keeps_text; /* it is a medium that varies with r or the frequency, so a number would not describe it
                      */
};

/* Start from zero; it can then be read into again and again, and keeps the files it has opened. */
struct problem {
    struct values values;      /* lengths in micrometres if `micrometres` */
    bool micrometres, layered; /* the second if it is given as a1, eps1 and so on */
    struct function *function;
    struct glass glass;
    struct complaint doubt; /* a warning about the case, unless its text is empty */
    bool skip_materials;    /* trust a permittivity that is given beside its material */

    struct step step[MAX_VALUES]; /* in the order in which they were worked out */
    size_t steps;
    struct grading grading[MAX_LAYERS]; /* by layer, from formulas and alpha; unused if it has no channels */
    int gradings;                       /* none beyond this layer is in use */
    bool has_profile, has_search_operands;

    struct parts parts; /* which point into the settings */
    struct medium_law *laws;
    struct shelf *shelf;
    struct profile profile;
    char *profile_path;
};
