/*
 * Cells as our programs write them: quoted if need be, and marked with a leading ' where a spreadsheet would
 * otherwise run the text as a formula.
 */
#pragma once

#include "base/buffer.h"

#include <stdint.h>

void cell_write(struct buffer *out, struct span text);

/*
 * Appends a field of the input as a cell. In a numeric column, a number with an unusual spelling, such as 1,5
 * or (1+2j), is respelt. Returns false, and appends nothing, if a comma in such a number could be either a
 * decimal point or a thousands separator.
 */
bool cell_take(struct buffer *out, struct span text, bool numeric, char delimiter);

/* Whether cell_take can copy the text unchanged without parsing it. */
bool cell_is_plain(struct span text, bool numeric);

/*
 * Splits a line quickly, if it has exactly `fields` fields between commas and only bytes that need no quotes
 * or respelling. Field i is then from start[i] to before start[i + 1] − 1. The caller sets start[0] to 0.
 * `signs` is set if any field starts with + or −. The line must be from lines_next(), whose slack is read.
 */
bool split_plain(struct span line, size_t fields, uint32_t *start, bool *signs);

/*
 * Undoes cell_write, and adds a NUL. `text` needs room for cell.length + 1 bytes. Returns a pointer to the
 * byte after the NUL.
 */
char *cell_read(char *text, struct span cell);

/* Adds a cell to a hash, by FNV-1a. A number is hashed by its value, so that 2 and 2.0 hash alike. */
uint64_t cell_hash(uint64_t hash, struct span cell);
