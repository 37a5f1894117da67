/* Malformed quoting. */
#pragma once

#include "base/buffer.h"

/*
 * Follows the quotes through one line. False if text follows a closing quote: libcsv would go on with the
 * field, and swallow the rows up to the next quote. Its strict mode refuses the harmless inch mark in 5" as
 * well.
 */
bool check_quotes(char delimiter, struct span line, bool *open);
