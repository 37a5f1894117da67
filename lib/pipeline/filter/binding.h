/* Which of a stream's columns are operands of its function. */
#pragma once

#include "operand/family.h"
#include "pipeline/filter/columns.h"

#define MOST_SETTINGS 8

/* The columns of one header, matched to the function of one case. Start from {0}. */
struct binding {
    struct layout layout;
    char *function;     /* the function's text, unquoted */
    struct buffer cell; /* the same as it stands in its cell, to tell when it changes */
    struct family family;
    bool opened; /* the function is valid; otherwise `fault` says why not */
    struct complaint fault;
    struct operand *operands; /* for each column; the role is NO_ROLE if it is no operand */
    int first_operand; /* no column before this one gives an operand or the function; 0 unless `opened` */
    int settings[MOST_SETTINGS], setting_count; /* the columns for which is_setting() is true */
    const char *carried;   /* a column that is only carried, though it has the name of an operand; or NULL */
    const char *respelt;   /* it would be an operand with underscores, as `n s` would */
    const char *with_unit; /* it is like `a [um]`, and no other column gives the radius */
};

/*
 * Binds the header's columns to the function in a case's first row, and declares any parameters that the
 * row's formulas name. It is quick if the header and the function are as before. False if memory runs out.
 */
bool binding_update(struct binding *binding, const struct header *header, struct row first_row,
                    const struct plugin *plugin);
void binding_free(struct binding *binding);

/* Calls family_learn() for each formula in the row. If any name is new it returns true; then bind, and call
 * it again. */
bool family_learn_row(struct family *family, const struct operand *operands, size_t columns, struct row row);

/*
 * Refuses a parameter of the user's that has the name of a core column, and a guide's constant that has the
 * name of any column that we write but a coordinate.
 */
bool family_check_names(const struct family *family, struct complaint *complaint);

/* family_open, and then that check. */
bool family_open_in_stream(struct family *family, const char *text, const struct plugin *plugin,
                           struct complaint *complaint);

/*
 * Sets the operand that each column gives, if any. `EPS_C` counts as eps_c, unless the header has eps_c too.
 */
void family_bind(const struct family *family, const struct header *header, size_t columns,
                 struct operand *operands);

/* Whether a built-in function takes this name as a number or as text; COLUMN_OTHER if none takes it. */
enum column_sense builtin_sense(const char *name);

/*
 * A stream stored by an earlier version may carry a user's column whose name, such as alpha, has since become
 * an operand's. Carried columns come after the operand for which ends_operands() is true. So the newer
 * operands are written before that one, and are read as operands only there.
 */
bool is_newer_operand(const struct family *family, const struct operand *operand);
bool ends_operands(const struct family *family, const struct operand *operand);
