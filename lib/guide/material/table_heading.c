#include "guide/material/table_heading.h"

#include <ctype.h>
#include <stdio.h>

#define WAVELENGTHS " wl wavelength wavelengths wvl lambda λ lambda0 λ0 "
#define PERMITTIVITIES " eps epsilon ε permittivity dielectric "
#define REAL_PARTS " e1 eps1 epsilon1 ε1 ε₁ e1e2 er epsr e' eps' epsilon' ε' ε′ "
#define IMAGINARY_PARTS " e2 eps2 epsilon2 ε2 ε₂ ei epsi e'' eps'' epsilon'' ε'' ε″ "
#define OTHER_QUANTITIES " psi delta alpha absorption transmission transmittance reflectance group "
#define FILLERS                                                                                          \
    " refractive refraction coefficient coeff photon vacuum of the and part constant function relative " \
    "unit units o e ordinary extraordinary data columns "

static const struct unit *unit_named(const struct loose_line *line, int i)
{
    const struct unit *unit = loose_unit(line, i, OF_FREQUENCY);
    return unit ? unit : loose_unit(line, i, OF_LENGTH);
}

static enum meaning meaning_of(const struct loose_line *line, int i)
{
    static const char *const words[MEANINGS] = {WAVELENGTHS "energy frequency freq f wavenumber ",
                                                " n index nk no ne n' ", " k kappa κ extinction ko ke n'' ",
                                                PERMITTIVITIES REAL_PARTS, IMAGINARY_PARTS};
    enum meaning m = ABSCISSA;
    while (m < MEANINGS && !loose_word_is(line, i, words[m]))
        m++;
    return unit_named(line, i) ? ABSCISSA : m;
}

/* Words such as "Re" and "imag" stand before or after a name, so they are matched to the columns in order. */
static void apply_parts(struct heading *h, const bool *imaginary, int parts, const char *word)
{
    int values = 0;
    for (int i = 0; i < h->columns; i++)
        if (h->column[i] != ABSCISSA && values++ < parts && imaginary[values - 1])
            h->column[i] += h->column[i] == INDEX || h->column[i] == REAL_EPS;
    if (parts && parts != values && !*h->strange)
        snprintf(h->strange, sizeof h->strange, "%s", word);
}

/* A plain word that follows both n and k names the sample, as in n_TiO2,k_TiO2. */
static bool names_sample(const struct loose_line *line, int i)
{
    int values = 0, repeats = 0;
    for (int j = 0; j < line->words; j++) {
        values += meaning_of(line, j) != ABSCISSA && meaning_of(line, j) != MEANINGS;
        repeats += values == repeats + 1 && !strcmp(line->word[j], line->word[i]);
    }
    const char *word = line->word[i];
    return values == 2 && repeats == 2 && isalpha((unsigned char)*word) && !strpbrk(word, "^-+%") &&
           !(*word == 'x' && isdigit((unsigned char)word[1])) &&
           !loose_word_is(line, i, OTHER_QUANTITIES "error err sigma std uncertainty squared ");
}

/* A word and the one after it may name one column, as in "wavelength (nm)" and "refractive index n". */
struct heading heading_of(const struct loose_line *line)
{
    struct heading h = {.line = line->number};
    bool open = false; /* the last column has had a word for its quantity, but not yet its symbol or unit */
    bool imaginary[MOST_WORDS], begun = false;
    int parts = 0, last_part = 0;
    for (int i = 0; i < line->words; i++) {
        enum meaning meaning = meaning_of(line, i);
        if (loose_word_is(line, i, " r re real i im imag imaginary ")) {
            imaginary[parts++] = *line->word[last_part = i] == 'i';
            open = false;
        } else if (meaning != MEANINGS) {
            bool same = open && h.column[h.columns - 1] == meaning;
            h.named |= meaning == ABSCISSA && !begun;
            if (!same)
                h.column[h.columns++] = meaning;
            if (loose_word_is(line, i, " nk e1e2 "))
                h.column[h.columns++] = meaning + 1;
            if (meaning == ABSCISSA && !h.unit && (same || !h.of))
                h.unit = unit_named(line, i);
            if (!h.unit && !h.of && loose_word_is(line, i, WAVELENGTHS "energy "))
                h.of = loose_word_is(line, i, " energy ") ? ENERGY : WAVELENGTH;
            open = meaning == ABSCISSA ? !unit_named(line, i)
                                       : loose_word_is(line, i, " index extinction permittivity dielectric ");
        } else if (loose_word_is(line, i, FILLERS) || loose_leads_unit(line, i)) {
            continue;
        } else if (!*h.strange && !names_sample(line, i)) {
            snprintf(h.strange, sizeof h.strange, "%s", line->word[i]);
        }
        begun = true;
    }
    h.named |= h.columns > 1 && h.column[0] == ABSCISSA && h.unit;
    apply_parts(&h, imaginary, parts, line->word[last_part]);
    return h;
}

static void pass_over(struct heading *kept, const struct loose_line *line, const struct unit *unit)
{
    kept->title = line->number;
    kept->unit = kept->unit || kept->line ? kept->unit : unit;
    for (int i = 0; i < line->words; i++)
        if (loose_word_is(line, i, PERMITTIVITIES REAL_PARTS IMAGINARY_PARTS OTHER_QUANTITIES))
            kept->other_quantity = line->number;
}

void heading_add_line(struct heading *kept, const struct loose_line *line)
{
    struct heading h = heading_of(line);
    if (h.unit && h.columns == 1 && !*h.strange && !h.of) {
        kept->unit = h.unit;
    } else if (h.named || (h.columns > 0 && !*h.strange)) {
        h.unit = h.unit ? h.unit : kept->line || h.of ? NULL : kept->unit;
        *kept = h;
    } else {
        pass_over(kept, line, h.unit);
    }
}
