/*
 * Reads a table of n and k as text: one block with both, or a block of n and then one of k. The lines above a
 * block say what its columns are, if there are any.
 */
#include "base/csv/loose_table.h"
#include "base/number.h"
#include "guide/material/sources.h"

#include <stdlib.h>

/*
 * With no unit named, a first column that starts in this range is in nanometres: in micrometres or
 * electronvolts it would start below, and in ångströms above.
 */
#define LEAST_NANOMETRES 100.0
#define MOST_NANOMETRES 1500.0

enum meaning { ABSCISSA, INDEX, EXTINCTION, REAL_EPS, IMAGINARY_EPS, MEANINGS };

/* What the lines above a block say. */
struct heading {
    long line;   /* of the one that names the columns, or 0 */
    int columns; /* that it names */
    enum meaning column[MOST_WORDS + 1];
    bool named;    /* it starts with the name of the first column, so it is no title */
    bool unusable; /* it names a quantity that is neither an index nor a permittivity */
    enum { UNKNOWN, WAVELENGTH, ENERGY } of; /* what the first abscissa is */
    const struct unit *unit;
};

struct reader {
    struct heading heading;
    const struct unit *given, *unit; /* with the file's name; and of the last block */
    struct loose_line first;         /* row of the block */
    int at[MEANINGS];                /* the block's columns, or −1 */
    struct curve_row *rows[2]; /* of n and of k; the wavelengths are the abscissas until the block ends */
    size_t count, capacity[2];
    struct material *material;
    struct complaint *complaint;
};

static const struct unit *unit_named(const struct loose_line *line, int i)
{
    const struct unit *unit = loose_unit(line, i, OF_FREQUENCY);
    if (loose_word_is(line, i, " a ") && loose_word_is(line, i - 1, " wavelength wl lambda "))
        return leading_unit("angstrom", OF_LENGTH);
    return unit ? unit : loose_unit(line, i, OF_LENGTH);
}

static void add_column(struct heading *h, enum meaning meaning)
{
    if (h->columns <= MOST_WORDS)
        h->column[h->columns++] = meaning;
}

/* A word and the one after it may name one column, as in "wavelength (nm)" and "refractive index n". */
static struct heading heading_of(const struct loose_line *line)
{
    struct heading h = {.line = line->number};
    bool open = false; /* the last column has had a word for its quantity, but not yet its symbol or unit */
    for (int i = 0; i < line->words; i++) {
        const struct unit *unit = unit_named(line, i);
        bool wavelength = loose_word_is(line, i, " wl wavelength wavelengths wvl lambda λ "),
             energy = loose_word_is(line, i, " energy "),
             word = wavelength || energy || loose_word_is(line, i, " frequency wavenumber index extinction ");
        enum meaning meaning = loose_word_is(line, i, " n index nk ")                 ? INDEX
                               : loose_word_is(line, i, " k kappa κ extinction ")     ? EXTINCTION
                               : loose_word_is(line, i, " e1 eps1 epsilon1 ε1 e1e2 ") ? REAL_EPS
                               : loose_word_is(line, i, " e2 eps2 epsilon2 ε2 ")      ? IMAGINARY_EPS
                               : word || unit                                         ? ABSCISSA
                                                                                      : MEANINGS;
        h.unusable |=
            loose_word_is(line, i, " psi delta alpha absorption transmission transmittance reflectance ");
        if (meaning == MEANINGS)
            continue;
        if (!(open && h.column[h.columns - 1] == meaning))
            add_column(&h, meaning);
        if (loose_word_is(line, i, " nk e1e2 "))
            add_column(&h, meaning + 1);
        bool first = meaning == ABSCISSA && !h.unit;
        h.named |= meaning == ABSCISSA && (i == 0 || (i == 1 && loose_word_is(line, 0, " photon ")));
        h.of = first && !h.of ? (wavelength ? WAVELENGTH : energy ? ENERGY : UNKNOWN) : h.of;
        h.unit = first ? unit : h.unit;
        open = word;
    }
    return h;
}

/* The names and the unit may be on lines of their own, as in an ellipsometer's files. */
static void read_text(struct heading *kept, const struct loose_line *line)
{
    struct heading h = heading_of(line);
    bool only_unit = h.unit && h.columns == 1 && !h.unusable &&
                     line->words <= 1 + loose_word_is(line, 0, " unit units ") +
                                        2 * loose_word_is(line, 1, " unit units ");
    bool has_values = h.columns > 1 || (h.columns == 1 && h.column[0] != ABSCISSA);
    if (only_unit) {
        kept->unit = h.unit;
    } else if (has_values || h.named) {
        h.unit = h.unit ? h.unit : kept->line ? NULL : kept->unit;
        *kept = h;
    }
}

static bool begin_block(struct reader *r, const struct loose_line *row)
{
    struct heading *h = &r->heading;
    bool has_abscissa = false;
    for (int i = 0; i < h->columns; i++)
        has_abscissa |= h->column[i] == ABSCISSA;
    bool fits = h->line && h->columns + !has_abscissa == row->columns;
    if (h->unusable && (h->named || fits))
        return complain(
            r->complaint,
            "line %ld: the columns must be n and k, or e1 and e2; this table has another quantity", h->line);
    if (!fits && h->named)
        return complain(r->complaint,
                        "line %ld has %d numbers, but line %ld names %d of the columns wavelength, energy, n "
                        "and k; keep only those",
                        row->number, row->columns, h->line, h->columns);
    if (!fits && (row->columns < 2 || row->columns > 3))
        return complain(r->complaint, "line %ld: a row must be a wavelength or an energy, n, and perhaps k",
                        row->number);
    r->first = *row;
    for (enum meaning m = ABSCISSA; m < MEANINGS; m++)
        r->at[m] = !fits && (int)m < row->columns ? (int)m : -1;
    for (int i = row->columns; fits && i-- > 0;) {
        enum meaning m = has_abscissa ? h->column[i] : i ? h->column[i - 1] : ABSCISSA;
        if (r->at[m] >= 0 && m != ABSCISSA)
            return complain(
                r->complaint,
                "line %ld: there is more than one column of n or of k; give each axis a file of its own",
                h->line);
        r->at[m] = i;
    }
    h->unit = fits || !h->line ? h->unit : NULL;
    h->of = fits ? h->of : UNKNOWN;
    if (r->at[INDEX] < 0 && r->at[EXTINCTION] < 0 && r->at[REAL_EPS] < 0)
        return complain(r->complaint, "line %ld: no column is n, k or e1", h->line);
    return true;
}

static bool add_row(struct reader *r, const struct loose_line *row)
{
    if (r->count == 0 && !begin_block(r, row))
        return false;
    if (row->columns != r->first.columns)
        return complain(r->complaint, "line %ld has %d numbers, but line %ld has %d", row->number,
                        row->columns, r->first.number, r->first.columns);
    double cell[MEANINGS];
    for (enum meaning m = ABSCISSA; m < MEANINGS; m++)
        cell[m] = r->at[m] >= 0 ? row->value[r->at[m]] : 0;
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
    r->unit = r->given ? r->given : h->unit ? h->unit : r->unit;
    if (!r->unit && nanometres && h->of == UNKNOWN)
        r->material->caution = (struct caution){
            0, INFINITY,
            "its first column has no unit, and is read as nm; to say so, end the file's name with :nm"};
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
    while ((reading = loose_next(lines, &line, r->count > 0, r->complaint)) == READ_ONE) {
        if (line.columns > 1 && stray && r->count)
            return complain(r->complaint, "line %ld is not a row of numbers, nor a header that names n or k",
                            stray);
        if (line.columns > (r->count ? 0 : 1)) { /* above the rows, a lone number may be their count */
            if (!add_row(r, &line))
                return false;
            continue;
        }
        struct heading h = heading_of(&line);
        if (r->count && h.named && h.columns > 1 && !end_block(r))
            return false;
        stray = !r->count ? 0 : stray || line.comment ? stray : line.number;
        if (!r->count)
            read_text(&r->heading, &line);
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
