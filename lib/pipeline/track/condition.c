#include "pipeline/track/condition.h"

#include "formula/value/evaluate.h"
#include "operand/value_formula.h"

#include <stdlib.h>

void condition_check(const char *text)
{
    const char *equals = strrchr(text, '=');
    if (!equals || equals == text || !equals[1] || strchr("<>!=", equals[-1]))
        quit(EXIT_USAGE, "--where %.100s: it must be COLUMN=VALUE or FORMULA=FORMULA, as in neff_re=1.45",
             text);
}

/* A number or a formula of numbers, with any unit at its end; or NaN. An eV may be an energy or a frequency,
 * so the units of the `likely` dimension go first. */
static double plain_value(const char *number, enum dimension likely, const struct unit **unit)
{
    struct span text = span_of(number);
    double complex value;
    *unit = take_unit_of(&text, likely);
    for (enum dimension d = OF_LENGTH; d < DIMENSIONS && !*unit; d++)
        *unit = take_unit_of(&text, d);
    return !constant_value(text, &value) || cimag(value) != 0
               ? NAN
               : creal(*unit ? unit_convert(*unit, value) : value);
}

/*
 * The dimension of the units that make sense for this column, or DIMENSIONS. A length may for a user's own
 * column or an expression's parameter, and does for a slab's area, which is per unit width.
 */
static enum dimension dimension_of_column(const struct store *store, int column)
{
    struct job *job = store_job(store);
    store_visit(store, 0, job);
    const struct relation *relation = job->binding.family.relation;
    struct operand operand = job->binding.operands[column];
    int id = column_named(store->header->name[column]);
    store_job_free(job);
    if (!relation || operand.role != NO_ROLE)
        return relation ? unit_dimension(&operand) : OF_LENGTH;
    bool length = id < 0 || id == COL_MFD || id == COL_PROPAGATION_LENGTH || id == COL_RESONANCE_WAVELENGTH ||
                  id == COL_CUTOFF_WAVELENGTH || id == COL_BEND_RADIUS ||
                  (id == COL_AREA && relation->geometry->flat);
    return length ? OF_LENGTH : DIMENSIONS;
}

/* The number that a column is to equal, in the column's own unit; or NaN. */
static double value_for(const struct store *store, int column, const char *number)
{
    const struct unit *unit;
    double value = plain_value(number, OF_LENGTH, &unit);
    if (isnan(value) || !unit || !store->count)
        return value;
    enum dimension dimension = dimension_of_column(store, column);
    value = dimension != DIMENSIONS ? plain_value(number, dimension, &unit) : value;
    if (unit->dimension != dimension)
        warn("--where: %.60s %s%s, so the value is read as the number %.10g", store->header->name[column],
             unit->dimension == OF_LENGTH ? "is no length" : "is not measured in ",
             unit->dimension == OF_LENGTH ? "" : unit->name, value);
    return value;
}

/* One side's value. With `collect`, the names that it uses are added to `values`, and the result means
 * nothing. */
static double side_value(const char *text, struct values *values, bool collect)
{
    static const double units[DIMENSIONS] = {1, 1, 1, 1, 1, 1};
    struct complaint complaint;
    struct code code;
    if (!code_parse(&code, text, (struct vocabulary){"", values, collect, NULL, units, OF_LENGTH},
                    &complaint)) {
        if (!collect && !complaint.system) /* as when a division by zero is found while it is read */
            return NAN;
        complain_at(&complaint, "--where: %.100s", text);
        quit_over(&complaint);
    }
    double value = creal(code_value(code, 0));
    free(code.step);
    return isfinite(value) ? value : NAN;
}

static void add_wanted(struct condition *c, const char *name, const struct store *own,
                       const struct store *other)
{
    bool prefixed = !strncmp(name, OTHER, strlen(OTHER));
    int stream = prefixed && other ? OTHER_STREAM : OWN_STREAM;
    const struct header *header = (stream == OWN_STREAM ? own : other)->header;
    const char *stem = stream == OWN_STREAM ? name : name + strlen(OTHER);
    int column = header_find(header, stem);
    struct wanted_columns *wanted = &c->wanted[stream];
    if (column < 0)
        quit(EXIT_USAGE, "--where: %.200s has no column '%s'%s",
             stream == OWN_STREAM ? "the stream" : other->path, stem,
             prefixed && !other ? "; --against FILE adds the columns " OTHER "NAME"
             : stem[0] == 'n' && stem[1] && strchr("_123456789", stem[1])
                 ? "; an index is the root of a permittivity, as in sqrt(eps_c)"
                 : column_suggest(header, stem).text);
    if (wanted->count == MOST_WANTED)
        quit(EXIT_USAGE, "--where: more columns than the limit of %d", MOST_WANTED);
    memcpy(c->name[stream][wanted->count], name, strlen(name) + 1);
    wanted->column[wanted->count++] = column;
}

/* Whether a column has text in some root, and a number in none. */
static bool holds_text(const struct store *store, int column)
{
    struct job *job = store_job(store);
    bool text = false, number = false;
    for (size_t i = 0; i < store->count && !number; i++) {
        store_visit(store, i, job);
        for (const struct parsed_row *r = job->parsed; r < job->parsed + job->row_count; r++) {
            text |= r->kind == KIND_ROOT && row_cell(r->row, column).length;
            number |= is_finite(cell_value(&job->variant, &job->binding, r->row, column));
        }
    }
    store_job_free(job);
    return text && !number;
}

static void read_formulas(struct condition *c, const struct store *own, const struct store *other)
{
    struct values *names = allocate(1, sizeof *names);
    side_value(c->text[1], names, true);
    double right = c->column >= 0 && !names->count ? side_value(c->text[1], names, false) : NAN;
    if (!isnan(right)) {
        c->value = right;
    } else {
        c->column = -1;
        side_value(c->text[0], names, true);
        for (size_t i = 0; i < names->count; i++)
            add_wanted(c, names->item[i].name, own, other);
        if (!names->count)
            quit(EXIT_USAGE, "--where: neither side names a column");
    }
    free(names);
    for (int stream = 0; stream < STREAMS; stream++)
        for (int i = 0; i < c->wanted[stream].count; i++)
            if (holds_text(stream == OWN_STREAM ? own : other, c->wanted[stream].column[i]))
                quit(EXIT_USAGE, "--where: the column %s holds text, not numbers", c->name[stream][i]);
}

void condition_read(struct condition *c, const char *text, const struct store *own, const struct store *other)
{
    const char *equals = strrchr(text, '=');
    *c = (struct condition){.text = {strndup(text, (size_t)(equals - text)), strdup(equals + 1)}};
    require_memory(c->text[0] && c->text[1]);
    c->column = header_find(own->header, c->text[0]);
    c->value = c->column < 0 ? NAN : value_for(own, c->column, c->text[1]);
    if (isnan(c->value))
        read_formulas(c, own, other);
    if (c->column >= 0)
        c->wanted[OWN_STREAM] = (struct wanted_columns){1, {c->column}};
}

void condition_free(struct condition *c)
{
    free(c->text[0]);
    free(c->text[1]);
}

struct miss condition_miss(const struct condition *c, double complex values[STREAMS][MOST_WANTED])
{
    struct values named;
    if (c->column >= 0)
        return (struct miss){creal(values[OWN_STREAM][0]) - c->value, fabs(c->value)};
    named.count = 0;
    for (int stream = 0; stream < STREAMS; stream++)
        for (int i = 0; i < c->wanted[stream].count; i++)
            if (!is_finite(values[stream][i]) || !values_set(&named, c->name[stream][i], values[stream][i]))
                return (struct miss){NAN, NAN};
    double right = side_value(c->text[1], &named, false);
    return (struct miss){side_value(c->text[0], &named, false) - right, fabs(right)};
}
