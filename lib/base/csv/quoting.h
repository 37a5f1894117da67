/* Malformed quoting. */
#pragma once

#include "base/buffer.h"

/*
 * Follows the quotes through one line; *open says whether a quoted field is open, before the line and after
 * it. False if text follows a closing quote: libcsv would go on with the field, and swallow the rows up to
 * the next quote. libcsv's strict mode would catch that, but it also refuses the harmless inch mark in 5".
 */
bool check_quotes(char delimiter, struct span line, bool *open);
