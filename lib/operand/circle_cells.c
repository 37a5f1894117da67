#include "operand/circle_cells.h"

#include "base/number.h"
#include "base/unit.h"
#include "operand/circle_of_frequencies.h"
#include "operand/material_name.h"
#include "operand/value_formula.h"

#include <stdio.h>
#include <strings.h>

/*
 * If a file's lengths have no unit but other lengths do, they are taken as micrometres, provided that its
 * largest radius is then in this range.
 */
#define LEAST_BARE_RADIUS 1e-3
#define MOST_BARE_RADIUS 400.0

struct cell {
    struct operand operand;
    struct setting setting;
};

/* The setting points into the cell. */
static void cell_init(struct cell *cell, const struct circles_file *file, const struct circle_row *row,
                      enum circle_column c)
{
    cell->operand =
        (struct operand){PARAMETER, c <= CIRCLE_DIAMETER ? MEASURE : ANY_COMPLEX, .physical = true};
    memcpy(cell->operand.name, file->heading[c].name, MAX_NAME);
    cell->setting = (struct setting){&cell->operand, row->cell[c], row->line, file->heading[c].column};
}

void circles_collect_names(const struct circles_file *file, struct values *names)
{
    struct values own;
    struct complaint reported_later;
    for (const struct circle_row *row = file->row; file->count && row < file->row + file->count; row++)
        for (enum circle_column c = CIRCLE_X; c <= CIRCLE_MATERIAL; c++) {
            struct cell cell;
            cell_init(&cell, file, row, c);
            bool formula =
                row->cell[c] &&
                (c == CIRCLE_MATERIAL ? material_argument_names(&cell.setting, &own, &reported_later)
                                      : !setting_is_number(&cell.setting, &(double complex){0}, &(bool){0}) &&
                                            formula_names(&cell.setting, NULL, &own, &reported_later));
            for (size_t i = 0; formula && i < own.count; i++)
                values_set(names, own.item[i].name, 0);
        }
}

static bool refuse(const struct holey_source *s, const struct cell *cell, const char *cause)
{
    return complain(s->complaint, "%s", cause) || setting_blame(&cell->setting, s->complaint);
}

/* Sets `*named` if the cell is a formula with names in it. */
static bool evaluate(const struct holey_source *s, const struct cell *cell, const struct values *values,
                     double complex *value, bool *named)
{
    struct values names;
    *named = false;
    if (setting_is_number(&cell->setting, value, &(bool){0}))
        return true;
    if (!formula_names(&cell->setting, NULL, &names, s->complaint))
        return setting_blame(&cell->setting, s->complaint);
    for (const struct value *name = names.item; name < names.item + names.count; name++)
        if (isnan(creal(operand_value(s->family, values, name->name))))
            return complain(s->complaint, "'%s' has no value; give it one among the operands, as %s=VALUE%s",
                            name->name, name->name,
                            cell->operand.quantity == MEASURE
                                ? ""
                                : ", or if it is a material, put it in a column material") ||
                   setting_blame(&cell->setting, s->complaint);
    *named = names.count > 0;
    if (!formula_value(&cell->setting, (struct scope){s->family, values, NULL}, "", 0, value, s->complaint))
        return setting_blame(&cell->setting, s->complaint);
    return is_finite(*value) || refuse(s, cell, "it is not finite");
}

/* A unit in the header holds for each cell that has none of its own. Sets `*bare` if neither has one. */
static bool read_length(const struct holey_source *s, const struct circles_file *file,
                        const struct circle_row *row, enum circle_column c, double *length, bool *bare)
{
    struct cell cell;
    double complex value;
    bool named;
    cell_init(&cell, file, row, c);
    if (!evaluate(s, &cell, &s->problem->values, &value, &named))
        return false;
    int unit = formula_units(&cell.setting).count ? 0 : file->heading[c].unit;
    if (unit != NO_UNIT && !s->problem->micrometres)
        return refuse(s, &cell, "it has a unit, so the wavelength needs one too");
    if (named && unit != NO_UNIT && unit != 0)
        return refuse(s, &cell,
                      "the names in a formula are in micrometres, so take the unit out of the column's name");
    if (cimag(value) != 0 || (c >= CIRCLE_RADIUS && !(creal(value) > 0)))
        return refuse(s, &cell, cimag(value) != 0 ? "it must be real" : "it must be positive");
    *bare = unit == NO_UNIT && !named;
    *length = unit == NO_UNIT ? creal(value) : shift_decimal(creal(value), unit);
    return true;
}

void set_table_errors(struct holey_medium *medium, const struct material *material, double wavelength)
{
    struct local_material local = material_localise(material, wavelength);
    for (int part = 0; part < 2 && local.tabulated; part++) {
        const double *error = local.trend[part].error;
        medium->table_error[0] += wavelength * error[0];
        medium->table_error[1] += wavelength * (wavelength * error[1] + 2 * error[0]);
    }
}

static bool read_material(const struct holey_source *s, const struct cell *cell, struct holey_medium *medium,
                          double complex *eps)
{
    struct problem *p = s->problem;
    double wavelength = creal(operand_value(s->family, &p->values, "wavelength"));
    if (!p->micrometres)
        return refuse(s, cell, "a material needs lengths with units, as in wavelength=1550nm");
    const struct material *material = material_named(p, s->family, cell->setting.text, s->complaint);
    if (!material || !material_permittivity(material, wavelength, eps, s->complaint))
        return setting_blame(&cell->setting, s->complaint);
    if (material_caution(material, wavelength) && !p->skip_materials)
        complain(&p->warning, "%.200s: %s", cell->setting.text, material_caution(material, wavelength));
    if (s->shifted) {
        struct local_material local = material_localise(material, wavelength);
        memcpy(medium->change, local.change, sizeof medium->change);
        set_table_errors(medium, material, wavelength);
    }
    return true;
}

/* A formula that changes with the frequency is taken to follow the background's tables, if it has any. */
static bool read_formula(const struct holey_source *s, const struct cell *cell, bool is_index,
                         struct holey_medium *medium, double complex *eps)
{
    double complex on_circle[SHIFTS_ON_CIRCLE];
    bool named;
    if (!evaluate(s, cell, &s->problem->values, eps, &named))
        return false;
    if (is_index && creal(*eps) < 0)
        return refuse(s, cell, "an index is not negative; give a metal's permittivity in a column eps");
    *eps *= is_index ? *eps : 1;
    for (int i = 0; i < SHIFTS_ON_CIRCLE && named && s->shifted; i++) {
        if (!evaluate(s, cell, &s->shifted[i], &on_circle[i], &(bool){0}))
            return false;
        on_circle[i] *= is_index ? on_circle[i] : 1;
    }
    if (named && s->shifted)
        derivatives_from_circle(*eps, on_circle, medium->change);
    if (medium->change[0] != 0)
        memcpy(medium->table_error, s->holey->medium->table_error, sizeof medium->table_error);
    return true;
}

static enum circle_column medium_column(const struct circle_row *row)
{
    return row->cell[CIRCLE_N] ? CIRCLE_N : row->cell[CIRCLE_EPS] ? CIRCLE_EPS : CIRCLE_MATERIAL;
}

/* Rows that give their medium in the same words are one part, whatever values a sweep gives them. */
static int part_of(const struct holey *h, const struct circles_file *file, const struct circle_row *row)
{
    enum circle_column c = medium_column(row);
    for (const struct circle_row *earlier = file->row; earlier < row; earlier++)
        if (medium_column(earlier) == c && !strcmp(earlier->cell[c], row->cell[c]))
            return h->circle[earlier - file->row].part;
    return holey_parts(h);
}

static bool read_medium(const struct holey_source *s, const struct circles_file *file,
                        const struct circle_row *row, int *index)
{
    enum circle_column c = medium_column(row);
    struct holey_medium medium = {0};
    struct cell cell;
    double complex eps;
    cell_init(&cell, file, row, c);
    if (!(c == CIRCLE_MATERIAL ? read_material(s, &cell, &medium, &eps)
                               : read_formula(s, &cell, c == CIRCLE_N, &medium, &eps)))
        return false;
    if (!holey_medium_set(&medium, eps, s->complaint))
        return setting_blame(&cell.setting, s->complaint);
    *index = holey_add_medium(s->holey, &medium);
    return true;
}

static bool read_mark(const struct holey_source *s, const struct circles_file *file,
                      const struct circle_row *row, bool *is_core)
{
    static const char *const words[] = {"0", "1", "no", "yes", "false", "true"};
    struct cell cell;
    size_t word = 0;
    cell_init(&cell, file, row, CIRCLE_CORE);
    while (cell.setting.text && word < COUNT(words) && strcasecmp(cell.setting.text, words[word]) != 0)
        word++;
    *is_core = word % 2;
    return word < COUNT(words) || refuse(s, &cell, "it must be 1 for a core, and otherwise 0 or empty");
}

bool circles_evaluate(const struct holey_source *s, const struct circles_file *file)
{
    double largest_bare = 0;
    for (const struct circle_row *row = file->row; row < file->row + file->count; row++) {
        struct holey_circle *circle = &s->holey->circle[s->holey->circles++];
        double x = 0, y = 0;
        bool bare = false;
        if (!read_length(s, file, row, CIRCLE_X, &x, &bare) ||
            !read_length(s, file, row, CIRCLE_Y, &y, &bare) ||
            !read_length(s, file, row, row->cell[CIRCLE_RADIUS] ? CIRCLE_RADIUS : CIRCLE_DIAMETER,
                         &circle->radius, &bare) ||
            !read_medium(s, file, row, &circle->medium) || !read_mark(s, file, row, &circle->is_core))
            return false;
        circle->centre = CMPLX(x, y);
        circle->radius /= row->cell[CIRCLE_RADIUS] ? 1 : 2;
        circle->line = row->line;
        circle->part = part_of(s->holey, file, row);
        largest_bare = bare ? larger(circle->radius, largest_bare) : largest_bare;
    }
    return !s->problem->micrometres || largest_bare == 0 ||
           (largest_bare >= LEAST_BARE_RADIUS && largest_bare <= MOST_BARE_RADIUS) ||
           complain(s->complaint,
                    "its lengths have no unit, and a radius of %g may not be micrometres; name the unit in "
                    "the header, as in x (nm), y (nm), a (nm)",
                    largest_bare);
}
