/*
 * Reads a table of n and k as text: one block with both, or a block of n and then one of k. The lines above a
 * block say what its columns are, if there are any.
 */
#include "base/number.h"
#include "guide/material/sources.h"
#include "guide/material/table_heading.h"

#include <stdlib.h>

/*
 * With no unit named, a first column that starts in this range is in nanometres: in micrometres or
 * electronvolts it would start below, and in ångströms above.
 */
#define LEAST_NANOMETRES 100.0
#define MOST_NANOMETRES 1500.0

struct reader {
    struct heading heading;
    const struct unit *given, *unit; /* with the file's name; and of the last block */
    struct loose_line first;         /* row of the block */
    int at[MEANINGS];                /* the block's columns, or −1 */
    int repeated;                    /* a second abscissa, as in wl,n,wl,k; or −1 */
    struct curve_row *rows[2]; /* of n and of k; the wavelengths are the abscissas until the block ends */
    size_t count, capacity[2];
    struct material *material;
    struct complaint *complaint;
};

/* Where no line names the columns, they are the abscissa, n and k. */
static bool assume_columns(struct reader *r, const struct loose_line *row)
{
    const struct heading *h = &r->heading;
    if (h->other_quantity)
        return complain(r->complaint,
                        "line %ld speaks of a quantity other than n and k; name the columns, as in 'nm,n,k' "
                        "or 'eV,e1,e2'",
                        h->other_quantity);
    if (row->columns < 2 || row->columns > 3)
        return complain(r->complaint, "line %ld: a row must be a wavelength or an energy, n, and perhaps k",
                        row->number);
    for (enum meaning m = ABSCISSA; (int)m < row->columns; m++)
        r->at[m] = (int)m;
    if (h->title)
        r->material->caution =
            (struct caution){0, INFINITY,
                             "its text does not name its columns, so the second is read as n and any third "
                             "as k; to say so, add a header such as 'nm,n,k'"};
    return true;
}

static bool begin_block(struct reader *r, const struct loose_line *row)
{
    struct heading *h = &r->heading;
    int abscissas = 0;
    for (int i = 0; i < h->columns; i++)
        abscissas += h->column[i] == ABSCISSA;
    r->first = *row;
    r->repeated = -1;
    for (enum meaning m = ABSCISSA; m < MEANINGS; m++)
        r->at[m] = -1;
    if (*h->strange)
        return complain(r->complaint,
                        "line %ld: '%s' is not understood; the columns must be a wavelength or an energy, "
                        "and n and k or e1 and e2",
                        h->line, h->strange);
    if (h->columns + !abscissas != row->columns && h->named)
        return complain(r->complaint, "line %ld has %d numbers, but line %ld names %d column%s", row->number,
                        row->columns, h->line, h->columns, h->columns == 1 ? "" : "s");
    if (h->columns + !abscissas != row->columns) {
        for (int i = 0; i < h->columns; i++)
            h->other_quantity = h->column[i] >= REAL_EPS ? h->line : h->other_quantity;
        h->title = h->line ? h->line : h->title;
        return assume_columns(r, row);
    }
    for (int i = 0; i < row->columns; i++) {
        enum meaning m = abscissas ? h->column[i] : i ? h->column[i - 1] : ABSCISSA;
        if (r->at[m] >= 0 && m != ABSCISSA)
            return complain(
                r->complaint,
                "line %ld: there is more than one column of n or of k; give each axis a file of its own",
                h->line);
        if (r->at[m] >= 0 && h->column[i - 1] != ABSCISSA && i + 1 < row->columns)
            r->repeated = i;
        r->at[m] = r->at[m] < 0 ? i : r->at[m];
    }
    return r->at[INDEX] >= 0 || r->at[EXTINCTION] >= 0 || r->at[REAL_EPS] >= 0 ||
           complain(r->complaint, "line %ld: no column is n, k or e1", h->line);
}

/* Rows that turn back are two tables if a line parts them, and otherwise may be. */
static bool check_order(struct reader *r, const struct loose_line *row)
{
    const struct curve_row *first = r->rows[0], *last = r->count > 1 ? first + r->count - 1 : NULL;
    if (!last ||
        (row->value[r->at[ABSCISSA]] - last->wavelength) * (last->wavelength - first->wavelength) >= 0)
        return true;
    r->material->caution = (struct caution){
        0, INFINITY, "its rows are not in order, and are read as one table; if they are one, sort them"};
    return (size_t)row->number == last->line + 1 ||
           complain(
               r->complaint,
               "line %ld: a second table begins here; if it is of k, put a header such as 'nm,k' above it",
               row->number);
}

static bool add_row(struct reader *r, const struct loose_line *row)
{
    if (r->count == 0 && !begin_block(r, row))
        return false;
    if (row->columns != r->first.columns)
        return complain(r->complaint, "line %ld has %d numbers, but line %ld has %d", row->number,
                        row->columns, r->first.number, r->first.columns);
    if (!check_order(r, row))
        return false;
    double cell[MEANINGS];
    for (enum meaning m = ABSCISSA; m < MEANINGS; m++)
        cell[m] = r->at[m] >= 0 ? row->value[r->at[m]] : 0;
    if (r->repeated >= 0 && row->value[r->repeated] != cell[ABSCISSA])
        return complain(
            r->complaint,
            "line %ld has two wavelengths; put the block of k below that of n, with a header of its own",
            row->number);
    if (!(cell[ABSCISSA] > 0))
        return complain(r->complaint, "line %ld: a wavelength or an energy must be positive", row->number);
    if (cell[INDEX] < 0)
        return complain(r->complaint,
                        "line %ld: n is negative; if these are permittivities, name the columns e1 and e2",
                        row->number);
    bool of_eps = r->at[INDEX] < 0 && r->at[REAL_EPS] >= 0;
    double complex n =
        of_eps ? csqrt(CMPLX(cell[REAL_EPS], cell[IMAGINARY_EPS])) : CMPLX(cell[INDEX], cell[EXTINCTION]);
    for (int part = 0; part < 2; part++) {
        struct curve_row *rows = grow(r->rows[part], &r->capacity[part], r->count + 1, sizeof *rows);
        if (!rows)
            return complain_of_memory(r->complaint);
        r->rows[part] = rows;
        double place = last_place(cell[(of_eps ? REAL_EPS : INDEX) + part]) / (of_eps ? 2 * magnitude(n) : 1);
        rows[r->count] =
            (struct curve_row){cell[ABSCISSA], part ? cimag(n) : creal(n), place, (size_t)row->number};
    }
    r->count++;
    return true;
}

static bool choose_unit(struct reader *r)
{
    const struct heading *h = &r->heading;
    double least = INFINITY;
    for (size_t i = 0; i < r->count; i++)
        least = smaller(r->rows[0][i].wavelength, least);
    if (r->given && h->unit && (r->given->exponent != h->unit->exponent || r->given->base != h->unit->base))
        return complain(r->complaint, "its header says %s, but its name ends with %s", h->unit->name,
                        r->given->name);
    bool nanometres = h->of != ENERGY && least >= LEAST_NANOMETRES && least < MOST_NANOMETRES;
    bool inherits = r->unit && h->of != (r->unit->dimension == OF_LENGTH ? ENERGY : WAVELENGTH);
    r->unit = r->given ? r->given : h->unit ? h->unit : inherits ? r->unit : NULL;
    if (!r->unit && nanometres && h->of == UNKNOWN)
        r->material->caution = (struct caution){
            0, INFINITY,
            h->line
                ? "its first column has no unit, and is read as nm; to say so, end the file's name with :nm"
                : "its first column is read as nm, its second as n and any third as k; to say so, add a "
                  "header such as 'nm,n,k'"};
    if (!r->unit && (nanometres || (h->of != UNKNOWN && least < LEAST_NANOMETRES)))
        r->unit = leading_unit(nanometres ? "nm" : h->of == ENERGY ? "eV" : "um", OF_FREQUENCY);
    return r->unit ||
           complain(r->complaint,
                    "line %ld: the unit of the first column cannot be told; name it in a header, as in "
                    "'wavelength (um),n,k', or after the file's name, as in FILE:um, FILE:nm or FILE:eV",
                    r->first.number);
}

static bool end_block(struct reader *r)
{
    if (!choose_unit(r))
        return false;
    for (int part = 0; part < 2; part++) {
        struct curve *curve = part ? &r->material->k : &r->material->n;
        if (r->at[INDEX + part] < 0 && (r->at[INDEX] >= 0 || r->at[REAL_EPS] < 0))
            continue;
        if (curve->wavelength)
            return complain(r->complaint, "line %ld: a second table of %s begins here", r->first.number,
                            part ? "k" : "n");
        for (struct curve_row *row = r->rows[part]; row < r->rows[part] + r->count; row++) {
            double x = creal(unit_convert(r->unit, row->wavelength));
            row->wavelength = r->unit->dimension == OF_LENGTH ? x : LIGHT_SPEED_UM_THZ / x;
            if (!(row->wavelength > 0 && isfinite(row->wavelength)))
                return complain(r->complaint, "line %zu: the wavelength is out of range", row->line);
        }
        if (!curve_from_rows(curve, r->rows[part], r->count))
            return complain_of_memory(r->complaint);
    }
    r->count = 0;
    r->heading = (struct heading){0};
    return true;
}

/* Text among the rows begins a new block if it names columns. Other text may only follow the last row. */
static bool read_blocks(struct reader *r, struct lines *lines)
{
    struct loose_line line;
    long stray = 0;
    enum reading reading;
    while ((reading = loose_next(lines, &line, r->count || r->heading.named, r->complaint)) == READ_ONE) {
        if (line.columns > 1 && stray && r->count)
            return complain(r->complaint, "line %ld is not a row of numbers, nor a header that names n or k",
                            stray);
        if (line.columns > (r->count ? 0 : 1)) { /* above the rows, a lone number may be their count */
            if (!add_row(r, &line))
                return false;
            continue;
        }
        struct heading h = heading_of(&line);
        bool names_values = h.named ? h.columns > 1 : h.columns > 0 && !*h.strange;
        if (r->count && names_values && !end_block(r))
            return false;
        stray = !r->count ? 0 : stray || line.comment ? stray : line.number;
        if (!r->count)
            heading_add_line(&r->heading, &line);
    }
    return reading == READ_END && (!r->count || end_block(r));
}

bool table_parse(struct material *material, const unsigned char *bytes, size_t size, const struct unit *unit,
                 struct complaint *complaint)
{
    struct reader r = {.given = unit, .material = material, .complaint = complaint};
    struct lines lines = {.fd = -1, .memory = {(const char *)bytes, size}};
    bool sound = read_blocks(&r, &lines);
    lines_free(&lines);
    free(r.rows[0]);
    free(r.rows[1]);
    if (!sound || material->n.count == 0)
        return sound &&
               complain(
                   complaint,
                   "it has no table of n, and no DATA list as a YAML file of refractiveindex.info would");
    material->shortest = material->n.wavelength[0];
    material->longest = material->n.wavelength[material->n.count - 1];
    return true;
}
