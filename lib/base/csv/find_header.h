/* Which lines of a table are headers or comments. table_open() is here too. */
#pragma once

#include "base/csv/table.h"

/* A spreadsheet's error in the first cell starts with # too, but that row is no comment. */
bool line_is_comment(struct span line);

/* Whether it is the header of a stream joined on with cat. */
bool line_is_header(struct table *t, struct span line, char *delimiter);

/* Takes the line just tested as the header. One like the last is the same header. */
bool header_adopt(struct table *t, char delimiter, struct complaint *complaint);
