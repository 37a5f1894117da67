#include "pipeline/plot/legend.h"

#include "pipeline/track/stencil.h"

#define KEY_WIDTH 70 /* characters across the picture */
#define KEY_SAMPLE 7 /* and for each entry's line and the space round it */

/* The first seven are Okabe and Ito's, which stay apart with any common colour blindness. */
const char *const group_colors[MOST_GROUPS] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00",
                                               "#56b4e9", "#000000", "#7a1fa2", "#8c6d31", "#888888"};

int legend_group(struct legend *l, struct row row)
{
    for (int group = 0; group < l->groups; group++) {
        int same = 0;
        while (same < l->columns &&
               spans_equal(row_cell(row, l->column[same]), row_cell(l->member[group], l->column[same])))
            same++;
        if (same == l->columns)
            return group;
    }
    if (l->groups == MOST_GROUPS)
        return -1;
    l->member[l->groups] = row;
    return l->groups++;
}

void legend_sort(struct legend *l)
{
    for (int end = l->groups; end > 1; end--)
        for (struct row *row = l->member; row + 1 < l->member + end; row++) {
            struct span a = row_cell(row[0], *l->column), b = row_cell(row[1], *l->column);
            struct row first = *row;
            int order = memcmp(a.bytes, b.bytes, a.length < b.length ? a.length : b.length);
            if (order ? order < 0 : a.length < b.length) {
                row[0] = row[1];
                row[1] = first;
            }
        }
}

static const char *unit_of(const struct legend *l, int column)
{
    const struct operand *o = &l->binding->operands[column];
    if (o->role == NO_ROLE && is_setting(&l->binding->layout, column))
        return strstr(l->binding->layout.header->name[column], "tilt") ? "°" : l->micrometres ? " µm" : "";
    if (o->role == NO_ROLE || o->role == CONSTANT || !l->micrometres)
        return "";
    return o->quantity == LENGTH      ? " µm"
           : o->quantity == FREQUENCY ? " THz"
           : !strcmp(o->name, "k")    ? "/µm"
                                      : "";
}

/* The fewest digits, from five, that tell a number from the others of its column in the key. */
static int digits_for(const struct legend *l, int column, double complex x)
{
    double digits = 5;
    for (int group = 0; group < l->groups; group++) {
        double apart = magnitude(cell_number(l->binding, l->member[group], column) - x);
        digits = apart > 0 ? larger(ceil(log10(magnitude(x) / apart)) + 2, digits) : digits;
    }
    return (int)smaller(digits, 17);
}

void legend_describe(const struct legend *l, struct row row, struct caption *caption)
{
    for (const int *column = l->column; column < l->column + l->columns; column++) {
        double complex x = cell_number(l->binding, row, *column);
        char number[2 * NUMBER_BYTES];
        struct span cell = row_cell(row, *column);
        caption_add(caption, !caption->width                                     ? ""
                             : *column == l->binding->layout.at[COL_OTHER_LABEL] ? " → "
                                                                                 : ", ");
        if (!is_finite(x)) { /* a word such as TE or silica says what it is */
            caption_add_cell(caption, cell.length ? cell : span_of("(none)"));
            continue;
        }
        int digits = digits_for(l, *column, x);
        int length = snprintf(number, sizeof number, " = %.*g", digits, creal(x));
        if (cimag(x) != 0)
            snprintf(number + length, sizeof number - (size_t)length, "%+.*gi", digits, cimag(x));
        caption_add_cell(caption, span_of(l->binding->layout.header->name[*column]));
        caption_add(caption, number);
        caption_add(caption, unit_of(l, *column));
    }
}

void legend_write(const struct legend *l, struct plot *plot)
{
    int widest = 0;
    for (int group = 0; group < l->groups; group++) {
        struct caption caption = {.width = 0};
        legend_describe(l, l->member[group], &caption);
        widest = caption.width > widest ? caption.width : widest;
    }
    fprintf(plot->script, "set key below horizontal reverse Left samplen 2 spacing 1.2 height 1 maxcols %d\n",
            (int)larger(KEY_WIDTH / (double)(widest + KEY_SAMPLE), 1));
}
