#include "pipeline/filter/source.h"

#include "base/csv/cell.h"
#include "base/unit.h"
#include "operand/learn.h"
#include "operand/region.h"
#include "operand/value_formula.h"
#include "pipeline/filter/length_column.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

/* m=all stops at this order if there is no bound on it, as happens exactly at a plasmon resonance. */
#define ORDERS_WITHOUT_BOUND 100

static _Noreturn void quit_in_file(const struct source *s, struct complaint *complaint)
{
    if (s->path)
        complain_at(complaint, "%s", strcmp(s->path, "-") ? s->path : "standard input");
    quit_over(complaint);
}

void source_quit(const struct source *s, struct complaint *complaint)
{
    if (s->path && strncmp(complaint->text, "line ", 5) != 0)
        complain_at(complaint, "line %ld", s->table.row.line);
    quit_in_file(s, complaint);
}

/* Whether a file's column of this name holds numbers or text, for the CSV reader. */
static enum column_sense file_sense(const void *context, const char *name)
{
    const struct family *family = context;
    for (const struct parameter *p = family->parameters; p->name; p++)
        if (!strcasecmp(p->name, name))
            return p->quantity == FILE_NAME ? COLUMN_TEXT : COLUMN_NUMBER;
    struct operand operand;
    if (!strcmp(name, "function"))
        return COLUMN_TEXT;
    if (length_column(family, name, &operand, &(const struct unit *){0}) != NO_LENGTH)
        return COLUMN_NUMBER;
    if (family->relation && family_operand(family, name, &operand) &&
        (operand.component || operand.role == CONSTANT || is_sheet(&operand)))
        return is_text(&operand) ? COLUMN_TEXT : COLUMN_NUMBER;
    return family->relation || family_operand(family, name, &operand) ? builtin_sense(name) : COLUMN_OTHER;
}

static bool next_row(struct source *s)
{
    struct complaint complaint;
    const struct header *header = s->table.header; /* until a row follows it, this may prove to be a title */
    enum reading reading = table_next(&s->table, &complaint);
    if (reading == READ_ONE && s->table.header != header && s->started) {
        complain(&complaint, "line %ld: the joined files differ in their columns", s->table.row.line);
        reading = READ_FAILED;
    }
    if (reading == READ_FAILED)
        quit_in_file(s, &complaint);
    if (reading == READ_ONE && s->table.doubt)
        warn("%s: line %ld: %s", strcmp(s->path, "-") ? s->path : "standard input", s->table.row.line,
             s->table.doubt);
    return reading == READ_ONE;
}

/* The function in the current row of the file, or NULL. */
static const char *function_in_row(struct source *s)
{
    struct span cell = row_cell(s->table.row, header_find(s->table.header, "function"));
    char *text = buffer_room(&s->cells, cell.length + 1);
    require_memory(text);
    cell_read(text, cell);
    return *text ? text : NULL;
}

/* Declares the names that are used in the formulas of the command line, and of a row if `table` has one. */
static void learn_names(struct source *s, const struct command *command, const struct table *table)
{
    struct complaint complaint;
    for (bool more = true; more;) {
        if (table)
            family_bind(&s->family, table->header, table->columns, s->operands);
        more = table && family_learn_row(&s->family, s->operands, table->columns, table->row);
        for (size_t i = 0; i < command->operands; i++)
            more |= family_learn(&s->family, command->operand[i], command->value[i]);
    }
    if (s->family.relation && !family_check_names(&s->family, &complaint))
        quit_over(&complaint);
}

/*
 * A column that is no operand may be a constant that only a later row uses, so an ordinary file with such a
 * column is read through once for its names. Its faults are reported when it is read again.
 */
static void learn_from_all_rows(struct source *s, const struct command *command)
{
    struct complaint ignored;
    bool unbound = false;
    for (size_t i = 0; i < s->table.columns; i++)
        unbound |= s->operands[i].role == NO_ROLE;
    int fd = unbound && s->family.relation && strcmp(s->path, "-") != 0
                 ? open_ordinary_file(s->path, "", &ignored)
                 : -1;
    if (fd < 0)
        return;
    struct table *table = allocate(1, sizeof *table);
    *table = (struct table){{.fd = fd}, file_sense, &s->family, .least_expected = 1, .needed = ""};
    for (bool open = table_open(table, &ignored) == READ_ONE;
         open && table_next(table, &ignored) == READ_ONE;)
        if (table->columns == s->table.columns &&
            family_learn_row(&s->family, s->operands, table->columns, table->row))
            learn_names(s, command, table);
    table_free(table);
    free(table);
    close(fd);
}

static void open_file(struct source *s, const struct command *command)
{
    struct complaint complaint;
    bool standard = !strcmp(s->path, "-");
    if (standard)
        command_need_input(command);
    s->table.lines.fd = standard ? STDIN_FILENO : open(s->path, O_RDONLY);
    if (s->table.lines.fd < 0)
        quit(EXIT_USAGE, "-i %s: %s", s->path, strerror(errno));
    s->table.sense = file_sense;
    s->table.context = &s->family;
    s->table.least_expected = 1;
    s->table.needed = "an operand of the function";
    enum reading reading = table_open(&s->table, &complaint);
    if (reading == READ_END) {
        quit_if_explained(s->table.lines.fd);
        complain(&complaint, "it is empty");
    }
    if (reading != READ_ONE)
        quit_in_file(s, &complaint);
    s->has_row = next_row(s);
    if (s->has_row && !command->function && function_in_row(s)) {
        s->function = strdup(function_in_row(s));
        if (!s->function || !family_open_in_stream(&s->family, s->function, NULL, &complaint))
            source_quit(s, &complaint);
    }
    learn_names(s, command, s->has_row ? &s->table : NULL);
    family_bind(&s->family, s->table.header, s->table.columns, s->operands);
    learn_from_all_rows(s, command);
}

/*
 * A column such as `a [um]` gives its length, unless an operand or another column does. The same holds for a
 * column `frequency`, even with no unit in its name.
 */
static void bind_length_column(struct source *s, size_t column)
{
    const char *name = s->table.header->name[column];
    struct operand length;
    const struct unit *unit = s->unit[column] = NULL;
    if (s->operands[column].quantity == FREQUENCY && s->operands[column].role == WAVELENGTH)
        s->operands[column].role = NO_ROLE;
    enum length_column found =
        s->operands[column].role == NO_ROLE ? length_column(&s->family, name, &length, &unit) : NO_LENGTH;
    for (size_t i = 0; i < s->sweep_count + s->table.columns && found != NO_LENGTH; i++)
        found = length_is_given_by(&length, source_operand(s, i)) ? NO_LENGTH : found;
    if (found == IN_UNKNOWN_UNIT) {
        struct complaint complaint;
        complain(&complaint, "the unit in '%.60s' is not %s", name, units_of(unit_dimension(&length)));
        quit_in_file(s, &complaint);
    }
    if (found == A_LENGTH) {
        s->operands[column] = length;
        s->unit[column] = unit;
        hint_note_unit(&s->hints, &length, unit ? unit->exponent : NO_UNIT);
    }
}

static void open_sweep(struct source *s, const char *name, const char *text)
{
    struct sweep *sweep = &s->sweeps[s->sweep_count++];
    struct complaint complaint;
    struct operand operand;
    if (!family_operand(&s->family, name, &operand) && !family_refuse(&s->family, name, &complaint))
        quit_over(&complaint);
    for (size_t i = 0; i < s->table.columns; i++)
        if (s->operands[i].role != NO_ROLE && !strcmp(s->operands[i].name, name))
            quit(EXIT_USAGE, "%s is given both as an operand and as a column of %s", name, s->path);
    hint_at_commas(&s->hints, &operand, text);
    hint_at_dash(&s->hints, &operand, text);
    if (!sweep_open(sweep, &operand, text, &complaint))
        quit_over(&complaint);
    hint_at_range(&s->hints, sweep, text);
}

void source_open(struct source *s, const struct command *command, const char *path)
{
    struct complaint complaint;
    if (!family_open_in_stream(&s->family, command->function ? command->function : DEFAULT_FUNCTION,
                               command->plugin, &complaint))
        quit_over(&complaint);
    s->path = path;
    s->has_row = true;
    s->hints.show = hint;
    learn_names(s, command, NULL);
    if (path)
        open_file(s, command);
    s->sweeps = allocate(command->operands, sizeof *s->sweeps);
    for (size_t i = 0; i < command->operands; i++)
        open_sweep(s, command->operand[i], command->value[i]);
    for (size_t i = 0; i < s->table.columns; i++)
        bind_length_column(s, i);
    if (!s->family.relation && !s->family.plugin)
        hint_at_stray_i(&s->hints, "", s->family.text, false);
    if (s->family.relation) {
        family_operand(&s->family, s->family.relation->geometry->order_name, &s->order_operand);
        family_operand(&s->family, "pol", &s->polarisation_operand);
    }
    source_plan_header(s);
    s->formatted = allocate(s->header.count, sizeof *s->formatted);
}

/*
 * Copies a cell to `text`, and returns the byte after its NUL. A constant with no unit of its own takes the
 * unit in its column's header.
 */
static char *read_cell(const struct source *s, int column, char *text)
{
    char *end = cell_read(text, row_cell(s->table.row, column));
    double complex x;
    const struct unit *unit = s->unit[column];
    if (!unit || !constant_value(span_of(text), &x))
        return end;
    return stpcpy(text + format_complex(text, x), unit->name) + 1;
}

/* Makes the case's settings from each sweep's current value and the file's current row. */
static void gather_settings(struct source *s)
{
    struct complaint complaint;
    s->setting_count = 0;
    for (size_t i = 0; i < s->sweep_count; i++)
        s->settings[s->setting_count++] =
            (struct setting){&s->sweeps[i].operand, sweep_value(&s->sweeps[i]), 0, 0};
    if (!s->path)
        return;
    const char *function = function_in_row(s);
    if (function && strcmp(function, s->family.text) != 0) {
        complain(&complaint, "the function is %.100s here, but one run takes one: %.100s", function,
                 s->family.text);
        source_quit(s, &complaint);
    }
    char *text = buffer_room(&s->cells, s->table.text.length + s->table.columns * (NUMBER_BYTES + MAX_NAME));
    require_memory(text);
    for (int i = 0; i < (int)s->table.columns && s->setting_count + 2 < MAX_COLUMNS; i++)
        if (s->operands[i].role != NO_ROLE && row_cell(s->table.row, i).length) {
            s->settings[s->setting_count++] = (struct setting){&s->operands[i], text, s->table.row.line, i};
            text = read_cell(s, i, text);
        }
}

static void read_problem(struct source *s)
{
    struct complaint complaint;
    format_real(s->order_text, s->order);
    if (!problem_read(&s->problem, &s->family, s->settings, s->setting_count, &complaint))
        source_quit(s, &complaint);
    if (s->problem.warning.text[0])
        warn("%s", s->problem.warning.text);
    hint_at_case(&s->hints, &s->problem, &s->family, s->settings, s->setting_count);
    for (int i = 0; i < (int)s->table.columns; i++)
        if (s->operands[i].role != NO_ROLE && !row_cell(s->table.row, i).length)
            hint_at_empty_cell(&s->hints, &s->problem,
                               &(struct setting){&s->operands[i], "", s->table.row.line, i}, s->settings,
                               s->setting_count);
}

/* If the function takes pol and none is given, adds a setting that source_next() turns from TE to TM. */
static void plan_polarisations(struct source *s)
{
    bool given = s->polarisation_operand.role == NO_ROLE;
    for (size_t i = 0; i < s->setting_count; i++)
        given |= s->settings[i].operand->quantity == POLARISATION;
    s->polarisation = given ? NULL : &s->settings[s->setting_count++];
    if (s->polarisation)
        *s->polarisation = (struct setting){&s->polarisation_operand, "TE", 0, 0};
}

/*
 * If the order is `all`, by choice or by default, points its setting at `order_text` and finds the last
 * order.
 */
static void plan_orders(struct source *s)
{
    struct complaint complaint;
    struct setting *m = s->settings;
    bool by_default = s->family.relation && s->family.relation->region == GUIDED_MODES;
    s->order = s->last_order = 0;
    s->orders_cut_short = false;
    if (s->order_operand.role == NO_ROLE || !s->family.relation)
        return;
    for (size_t i = 0; i < s->setting_count; i++)
        by_default |= !strcmp(s->settings[i].operand->name, "wavelength_from") ||
                      !strcmp(s->settings[i].operand->name, "frequency_from");
    while (m < s->settings + s->setting_count && m->operand->quantity != ORDER)
        m++;
    if (m < s->settings + s->setting_count ? strcasecmp(m->text, "all") != 0 : !by_default)
        return;
    s->setting_count += m == s->settings + s->setting_count;
    *m = (struct setting){&s->order_operand, s->order_text, 0, 0};
    s->order = s->family.relation->geometry->least_order;
    read_problem(s);
    double highest;
    if (!region_highest_order(&s->problem, &s->family, &highest, &complaint))
        source_quit(s, &complaint);
    s->orders_cut_short = !(highest <= MAX_ORDER);
    s->last_order = isfinite(highest) ? (int)smaller(highest, MAX_ORDER) : ORDERS_WITHOUT_BOUND;
}

/* Steps the sweeps like an odometer, the last one fastest, and then the file. False at the end. */
static bool advance(struct source *s)
{
    for (size_t i = s->sweep_count; i-- > 0;)
        if (sweep_advance(&s->sweeps[i]))
            return true;
    return s->path && next_row(s);
}

bool source_next(struct source *s, bool wanted)
{
    bool second = s->started && s->polarisation && !strcmp(s->polarisation->text, "TE");
    if (s->polarisation)
        s->polarisation->text = second ? "TM" : "TE";
    if (!second && s->started && s->order < s->last_order) {
        s->order++;
    } else if (!second) {
        if (s->started ? !advance(s) : !s->has_row)
            return false;
        s->started = true;
        gather_settings(s);
        plan_polarisations(s);
        plan_orders(s);
    }
    if (wanted)
        read_problem(s);
    return true;
}

static void write_parameter(struct source *s, size_t column)
{
    const char *name = s->header.name[column];
    struct operand constant;
    bool own =
        s->family.constants && family_operand(&s->family, name, &constant) && constant.role == CONSTANT;
    const struct value *value = values_find(&s->problem.values, own ? key_of(&constant) : name);
    if (value && s->family.relation && !own &&
        (creal(value->number) == PERFECT_CONDUCTOR || same_name(name, "pol"))) {
        cell_write(&s->text, span_of(*name != 'p' ? "pec" : value->number == ONLY_TE ? "TE" : "TM"));
    } else if (value && !problem_keeps_text(&s->problem, name)) {
        struct formatted *formatted = &s->formatted[column];
        if (!formatted->text[0] || formatted->number != value->number)
            format_complex(formatted->text, formatted->number = value->number);
        buffer_add(&s->text, formatted->text, strlen(formatted->text));
    } else if (!strcmp(name, "unit")) {
        buffer_add(&s->text, "um", s->problem.micrometres ? 2 : 0);
    } else {
        for (size_t i = 0; i < s->setting_count; i++)
            if (!strcmp(s->settings[i].operand->name, name))
                cell_write(&s->text, span_of(s->settings[i].text));
    }
}

struct row source_row(struct source *s, long number)
{
    char digits[NUMBER_BYTES];
    s->text.length = 0;
    for (size_t i = 0; i < s->header.count; i++) {
        if (i == COL_CASE) {
            buffer_add(&s->text, digits, format_real(digits, (double)number));
        } else if (i == COL_FUNCTION) {
            cell_write(&s->text, span_of(s->family.text));
        } else if (s->from_file[i] >= 0) {
            struct span cell = row_cell(s->table.row, s->from_file[i]);
            buffer_add(&s->text, cell.bytes, cell.length);
        } else if (i >= CORE_COLUMNS) {
            write_parameter(s, i);
        }
        buffer_put(&s->text, ',');
        s->start[i + 1] = (uint32_t)s->text.length;
    }
    require_memory(!s->text.failed);
    return (struct row){s->text.bytes, s->start, 0};
}

void source_free(struct source *s)
{
    for (size_t i = 0; i < s->sweep_count; i++)
        sweep_free(&s->sweeps[i]);
    for (size_t i = 0; i < s->header.count; i++)
        free(s->header.name[i]);
    if (s->path)
        table_free(&s->table);
    problem_free(&s->problem);
    free(s->sweeps);
    free(s->formatted);
    free(s->function);
    free(s->cells.bytes);
    free(s->text.bytes);
}
