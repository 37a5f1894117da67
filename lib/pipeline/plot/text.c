/* Text for gnuplot, written so that it is drawn as it is and never run. */
#include "base/csv/cell.h"
#include "pipeline/plot/plot.h"

#include <stdlib.h>

#define CELL_WIDTH 24  /* characters of a cell that are shown in a caption */
#define TITLE_WIDTH 60 /* characters that fit across the picture */
#define TITLE_LINES 6  /* more would leave too little room for the plot */

/* The length of the well-formed UTF-8 character at the start of the text, or 0. */
static size_t character_length(const char *text)
{
    const unsigned char *c = (const unsigned char *)text;
    size_t length = *c < 0x80 ? 1 : *c < 0xC2 ? 0 : *c < 0xE0 ? 2 : *c < 0xF0 ? 3 : *c < 0xF5 ? 4 : 0;
    for (size_t i = 1; i < length; i++)
        if ((c[i] & 0xC0) != 0x80)
            return 0;
    bool overlong = (*c == 0xE0 && c[1] < 0xA0) || (*c == 0xF0 && c[1] < 0x90);
    bool no_character = (*c == 0xED && c[1] > 0x9F) || (*c == 0xF4 && c[1] > 0x8F);
    return overlong || no_character ? 0 : length;
}

static const char *next_character(const char *text)
{
    return text + (character_length(text) ? character_length(text) : 1);
}

/*
 * Writes text for use between double quotes. Quotes, backquotes, backslashes and the @ of macros become octal
 * escapes, which gnuplot takes as plain characters.
 */
static void write_escaped(FILE *script, const char *text, const char *end)
{
    for (; text < end; text = next_character(text)) {
        if (strchr("\"'`\\@", *text))
            fprintf(script, "\\%03o", (unsigned)*text);
        else if (*text == '\t')
            fputc(' ', script);
        else if (character_length(text) == 0 || (unsigned char)*text < ' ' || *text == 0x7F)
            fputs("\xEF\xBF\xBD", script); /* U+FFFD, the replacement character */
        else
            fwrite(text, 1, character_length(text), script);
    }
}

void plot_quoted(struct plot *plot, const char *text)
{
    fputc('"', plot->script);
    write_escaped(plot->script, text, text + strlen(text));
    fputc('"', plot->script);
}

void caption_add(struct caption *c, const char *enhanced)
{
    size_t length = strlen(c->text);
    if (length + strlen(enhanced) >= sizeof c->text)
        return;
    memcpy(c->text + length, enhanced, strlen(enhanced) + 1);
    for (; *enhanced; enhanced = next_character(enhanced))
        c->width += !strchr("_^{}\\", *enhanced);
}

/* HE1_1 becomes HE₁₁, TE110_1 becomes TE₁₁₀,₁ and TM0 becomes TM₀. False if the text is no such label. */
static bool add_label(struct caption *c, const char *text)
{
    char label[40], order[8], rank[8] = "";
    int end = 0;
    if (strspn(text, "TEMHLP") != 2 || sscanf(text + 2, "%7[0-9]%n_%7[0-9]%n", order, &end, rank, &end) < 1 ||
        text[2 + end])
        return false;
    snprintf(label, sizeof label, "%.2s_{%s%s%s}", text, order,
             *rank && strlen(order) + strlen(rank) > 2 ? "," : "", rank);
    caption_add(c, label);
    return true;
}

void caption_add_cell(struct caption *c, struct span cell)
{
    char *text = allocate(cell.length + 1, 1);
    cell_read(text, cell);
    const char *at = add_label(c, text) ? "" : text;
    for (int width = 0; *at && width < CELL_WIDTH; width++, at = next_character(at)) {
        char one[8] = "\\";
        memcpy(one + (strchr("_^{}\\@&~", *at) != NULL), at, (size_t)(next_character(at) - at));
        caption_add(c, one);
    }
    caption_add(c, *at ? "…" : "");
    free(text);
}

/* Where the first line ends: at a line feed, or at the last space that fits, or else in a word. */
static const char *line_end(const char *text)
{
    const char *space = NULL;
    for (int width = 0; *text && *text != '\n'; width++, text = next_character(text)) {
        space = *text == ' ' && width > 0 ? text : space;
        if (width == TITLE_WIDTH)
            return space ? space : text;
    }
    return text;
}

void plot_title(struct plot *plot, const char *title)
{
    fputs("set title \"", plot->script);
    for (int line = 0; *title && line < TITLE_LINES; line++) {
        const char *end = line_end(title);
        fputs(line ? "\\n" : "", plot->script);
        write_escaped(plot->script, title, end);
        title = end + (*end == ' ' || *end == '\n');
    }
    fputs("\" noenhanced\n", plot->script);
    if (*title)
        warn("the title is longer than %d lines of %d characters, so the rest is left out", TITLE_LINES,
             TITLE_WIDTH);
}

void plot_caption(struct plot *plot, const struct caption *caption)
{
    fputs("set title ", plot->script);
    plot_quoted(plot, caption->text);
    fputc('\n', plot->script);
}
