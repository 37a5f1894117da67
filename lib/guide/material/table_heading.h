/* What the lines of text above a table of n and k say about its columns. */
#pragma once

#include "base/csv/loose_table.h"

enum meaning { ABSCISSA, INDEX, EXTINCTION, REAL_EPS, IMAGINARY_EPS, MEANINGS };

struct heading {
    long line;   /* of the one that names the columns, or 0 */
    int columns; /* that it names */
    enum meaning column[2 * MOST_WORDS];
    bool named;               /* it starts with the name or the unit of an abscissa, so it is no title */
    char strange[WORD_BYTES]; /* its first word that is not understood */
    enum { UNKNOWN, WAVELENGTH, ENERGY } of; /* what the first abscissa is */
    const struct unit *unit;                 /* of that */
    long title;                              /* the last line that was passed over, or 0 */
    long other_quantity;                     /* such a line that speaks of a quantity other than n and k */
};

/* What one line says. */
struct heading heading_of(const struct loose_line *line);

/* Adds a line to those above a block. The names and the unit may be on lines of their own. */
void heading_add_line(struct heading *kept, const struct loose_line *line);
