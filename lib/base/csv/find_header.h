/* Which lines of a table are headers or comments. table_open() is here too. */
#pragma once

#include "base/csv/table.h"

/* A comment starts with #. A row whose first cell is a spreadsheet's error, such as #N/A, is not one. */
bool line_is_comment(struct span line);

/*
 * Whether a line among the rows is another header, as when two streams have been joined with cat. This is
 * slow, so it is not asked of a line that starts like a number.
 */
bool line_is_header(struct table *t, struct span line, char *delimiter);

/*
 * Makes the line that was last split the table's header. If its names are those of the current header,
 * whatever their case, the current one is kept.
 */
bool header_adopt(struct table *t, char delimiter, struct complaint *complaint);
