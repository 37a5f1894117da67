/* From the cells of a file of circles to a holey fiber's circles and media. */
#pragma once

#include "guide/holey/structure/holey.h"
#include "operand/case.h"
#include "operand/circles_file.h"

/* What a holey fiber is made from. */
struct holey_source {
    struct problem *problem;
    const struct family *family;
    const struct values
        *shifted; /* the case's values round the circle of frequencies; NULL if they are not needed */
    struct holey *holey;
    struct complaint *complaint;
};

/* Adds the names that the file's formulas use to `names`. Cells that cannot be read are passed over. */
void circles_collect_names(const struct circles_file *file, struct values *names);

/* Adds the file's circles to the fiber, whose background must be set. */
bool circles_evaluate(const struct holey_source *source, const struct circles_file *file);

/* Sets the errors of a medium's derivatives from its material's tables. The material may be NULL. */
void set_table_errors(struct holey_medium *medium, const struct material *material, double wavelength);
