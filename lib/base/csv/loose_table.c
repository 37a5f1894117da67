#include "base/csv/loose_table.h"

#include "base/number.h"

#include <ctype.h>
#include <stdio.h>

#define GAPS " \t;\""

static bool is_gap(struct span text, size_t i)
{
    return i >= text.length || strchr(GAPS, text.bytes[i]);
}

/*
 * Returns how many numbers the line is, or 0. With `decimal_commas`, a comma parts two columns only if a gap
 * is beside it.
 */
static int split_numbers(struct span text, bool decimal_commas, double *value)
{
    char field[NUMBER_BYTES];
    int count = 0;
    for (size_t i = 0, length = 0; i <= text.length; i++) {
        bool comma = i < text.length && text.bytes[i] == ',';
        if (!is_gap(text, i) && !(comma && (!decimal_commas || is_gap(text, i - 1) || is_gap(text, i + 1)))) {
            if (length == sizeof field)
                return 0;
            field[length++] = (char)(comma ? '.' : text.bytes[i]);
        } else if (length > 0) {
            if (count == MOST_LOOSE_COLUMNS || !parse_real((struct span){field, length}, &value[count++]))
                return 0;
            length = 0;
        }
    }
    return count;
}

/* A line with a decimal point has no decimal commas, so 1,550 beside 1.44 in a line with gaps is no number.
 */
static int read_numbers(struct span text, double *value)
{
    int gapped = split_numbers(text, true, value), by_commas = 0;
    double other[MOST_LOOSE_COLUMNS];
    if (gapped > 1 && memchr(text.bytes, '.', text.length))
        return split_numbers(text, false, other) == gapped ? gapped : 0;
    return gapped > 1 || (by_commas = split_numbers(text, false, value)) == 0 ? gapped : by_commas;
}

/* The signs of arithmetic are part of a word, so that n^2 and n-1 are not taken for n. */
static bool is_word_byte(struct span text, size_t i)
{
    unsigned char c = i < text.length ? (unsigned char)text.bytes[i] : 0,
                  before = i > 0 ? (unsigned char)text.bytes[i - 1] : 0,
                  after = i + 1 < text.length ? (unsigned char)text.bytes[i + 1] : 0;
    bool is_sign = (c == '-' || c == '+') && (isdigit(after) || (isalpha(after) && !isalpha(before)));
    return isalnum(c) || c >= 0x80 || c == '^' || is_sign ||
           (c == '\'' && (isalpha(before) || before >= 0x80 || before == c)) ||
           (c == '%' && i > 0 && before != c);
}

static void read_words(struct span text, struct loose_line *line)
{
    for (size_t i = 0, length = 0; i <= text.length && line->words < MOST_WORDS; i++) {
        if (is_word_byte(text, i) && length + 1 < WORD_BYTES) {
            line->word[line->words][length++] = (char)tolower((unsigned char)text.bytes[i]);
        } else if (!is_word_byte(text, i) && length > 0) {
            line->word[line->words++][length] = '\0';
            length = 0;
        }
    }
}

/* Whether a line of text starts as a number does, or has numbers after a first cell such as NaN or #N/A. */
static bool is_spoilt_row(struct span text, const struct loose_line *line)
{
    double value[MOST_LOOSE_COLUMNS];
    if (isdigit((unsigned char)*text.bytes) || strchr("+-.", *text.bytes))
        return true;
    bool is_error = text.length > 1 && *text.bytes == '#' && isupper((unsigned char)text.bytes[1]);
    const char *ends = loose_word_is(line, 0, " nan inf ") ? ",;\t " : ",;\t";
    size_t end = 0;
    while (end < text.length && !strchr(ends, text.bytes[end]))
        end++;
    return (!line->comment || is_error) && end < text.length &&
           read_numbers((struct span){text.bytes + end + 1, text.length - end - 1}, value) > 0;
}

enum reading loose_next(struct lines *lines, struct loose_line *line, bool in_rows,
                        struct complaint *complaint)
{
    struct span text;
    enum reading reading;
    while ((reading = lines_next(lines, &text, complaint)) == READ_ONE) {
        size_t first = 0;
        while (first < text.length && strchr(" \t\"", text.bytes[first]))
            first++;
        char lead = (char)(first < text.length ? text.bytes[first] : ' ');
        line->number = lines->number;
        line->comment = strchr("#%!;/", lead);
        line->columns = line->comment ? 0 : read_numbers(text, line->value);
        line->words = 0;
        if (line->columns == 0)
            read_words(text, line);
        if (line->columns == 0 && in_rows && line->words > 0 &&
            is_spoilt_row((struct span){text.bytes + first, text.length - first}, line)) {
            complain(complaint, "line %ld: '%.*s' is not a row of numbers", line->number,
                     text.length < 60 ? (int)text.length : 60, text.bytes);
            return READ_FAILED;
        }
        if (line->columns > 0 || line->words > 0)
            break;
    }
    return reading;
}

bool loose_word_is(const struct loose_line *line, int i, const char *choices)
{
    char spaced[WORD_BYTES + 2];
    if (i < 0 || i >= line->words)
        return false;
    snprintf(spaced, sizeof spaced, " %s ", line->word[i]);
    return strstr(choices, spaced);
}

const struct unit *loose_unit(const struct loose_line *line, int i, enum dimension dimension)
{
    const struct unit *unit;
    if (loose_word_is(line, i, " a ") && loose_word_is(line, i - 1, " wavelength wl lambda depth height "))
        return leading_unit("angstrom", OF_LENGTH);
    bool measure = i > 0 && isdigit((unsigned char)*line->word[i - 1]);
    const char *word = !strcmp(line->word[i], "cm") && measure && loose_word_is(line, i - 1, " 1 ") ? "cm-1"
                       : measure                                                                    ? ""
                                 : line->word[i];
    return header_unit_of(word, dimension, &unit) ? unit : NULL;
}

bool loose_leads_unit(const struct loose_line *line, int i)
{
    return loose_word_is(line, i, " in 1 ") && i + 1 < line->words &&
           (loose_unit(line, i + 1, OF_LENGTH) || loose_unit(line, i + 1, OF_FREQUENCY));
}
