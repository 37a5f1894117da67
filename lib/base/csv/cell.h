/* A cell in the form in which we write it: quoted if need be, and never a formula to a spreadsheet. */
#pragma once

#include "base/buffer.h"

#include <stdint.h>

#include <stdint.h>

void cell_write(struct buffer *out, struct span text);

/* A cell as it was read. Numbers spelt in unusual ways are respelt if the column is numeric. */
enum cell_fault { CELL_SOUND, CELL_AMBIGUOUS };
enum cell_fault cell_take(struct buffer *out, struct span text, bool numeric, char delimiter);

/* Whether cell_take would copy it as it is. */
bool cell_is_plain(struct span text, bool numeric);

/*
 * Whether the line is that many fields between commas, of bytes that need no quotes and spell no number in an
 * unusual way. If so, field i is from start[i] to before start[i + 1] − 1. start[0] must be 0.
 */
bool split_plain(struct span line, size_t fields, uint32_t *start);

/* Undoes cell_write, adding a NUL. `text` needs the cell's length and one more. Returns the byte after the
 * NUL. */
char *cell_read(char *text, struct span cell);

/* Adds a cell to a hash by FNV-1a; or its number, since 2 and 2.0 are one value. */
uint64_t cell_hash(uint64_t hash, struct span cell);
