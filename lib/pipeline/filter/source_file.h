/* The file that `singularities -i` reads: its columns, the names in its formulas, and each row's settings. */
#pragma once

#include "pipeline/filter/source.h"

/* Opens the file at the source's path, and reads its first row. */
void source_file_open(struct source *source, const struct command *command);

/* Moves to the next row. False at the end. */
bool source_file_next(struct source *source);

/* Declares the names that are used in the formulas of the command line, and of a row if `table` has one. */
void source_learn_names(struct source *source, const struct command *command, const struct table *table);

/*
 * A column such as `a [um]` gives its length, unless an operand or another column does. The same holds for a
 * column `frequency`, even with no unit in its name.
 */
void source_file_bind_length(struct source *source, size_t column);

/* Adds a setting for each of the current row's operands. */
void source_file_add_settings(struct source *source);
