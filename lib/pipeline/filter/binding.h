/* What a header's columns mean to a function. */
#pragma once

#include "operand/family.h"
#include "pipeline/filter/columns.h"

/* For the function of one case. Start from {0}. */
struct binding {
    struct layout layout;
    char *function; /* as text, and as it stands in its cell */
    struct buffer cell;
    struct family family;
    bool opened; /* otherwise the fault says why not */
    struct complaint fault;
    struct operand *operands; /* for each column */
    const char *carried;   /* a column that is only carried, though it has the name of an operand; or NULL */
    const char *respelt;   /* or NULL: one that would be an operand if it had underscores */
    const char *with_unit; /* or NULL: one such as `a [um]`, where no other gives the radius */
};

/* Does nothing if the header and the cell are as before. False if memory runs out. */
bool binding_update(struct binding *binding, const struct header *header, struct span function,
                    const struct winding_plugin *plugin);

/* Takes in the parameters that a row's named parts use, and binds the columns again if any is new. */
void binding_learn(struct binding *binding, struct row row);
bool family_learn_row(struct family *family, const struct header *header, size_t columns, struct row row);
void binding_free(struct binding *binding);

/* family_open, refusing parameters that have the names of the stream's own columns. */
bool family_open_in_stream(struct family *family, const char *text, const struct winding_plugin *plugin,
                           struct complaint *complaint);

/* What each column means, if anything. A name in another case counts unless the right one is there. */
void family_bind(const struct family *family, const struct header *header, size_t columns,
                 struct operand *operands);

/* Whether any built-in function takes this name, and as a number or text. */
enum column_sense builtin_sense(const char *name);

/*
 * A stored stream may carry a user's column whose name has since become an operand's. Such columns follow the
 * one that `ends_operands`, so newer operands are written before it, and count only there.
 */
bool is_newer_operand(const struct family *family, const struct operand *operand);
bool ends_operands(const struct family *family, const struct operand *operand);
