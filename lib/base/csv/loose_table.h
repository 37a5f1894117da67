/*
 * Reads a table of numbers as instruments and web pages write them: with commas, semicolons, tabs or spaces
 * between the columns, perhaps with decimal commas, and under any lines of text or none.
 */
#pragma once

#include "base/csv/lines.h"
#include "base/unit.h"

#define MOST_LOOSE_COLUMNS 16
#define MOST_WORDS 40
#define WORD_BYTES 24

struct loose_line {
    long number; /* of the line, from 1 */
    int columns; /* how many numbers it has; 0 if it is text */
    double value[MOST_LOOSE_COLUMNS];

    /* The first words of a line of text, in lower case. Each is a run of letters, digits and signs. */
    int words;
    char word[MOST_WORDS][WORD_BYTES];
    bool comment; /* it starts with #, %, !, ; or // */
};

/* The next line that is not blank. It fails at a line that starts as a row of numbers, but is not one. */
enum reading loose_next(struct lines *lines, struct loose_line *line, bool in_rows,
                        struct complaint *complaint);

/* Whether word i is one of these, which have spaces round them, as in " n index ". */
bool loose_word_is(const struct loose_line *line, int i, const char *choices);

/* The unit of this dimension that word i names, or NULL. One that follows a number, as in a title, does not
 * count. */
const struct unit *loose_unit(const struct loose_line *line, int i, enum dimension dimension);

/* Whether word i only leads to a unit, as the first word does in "in nm" and in "1/cm". */
bool loose_leads_unit(const struct loose_line *line, int i);
