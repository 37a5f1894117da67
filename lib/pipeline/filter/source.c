#include "pipeline/filter/source.h"

#include "base/csv/cell.h"
#include "operand/region.h"
#include "pipeline/filter/source_file.h"

#include <stdlib.h>
#include <strings.h>

/* m=all stops at this order if there is no bound on it, as happens exactly at a plasmon resonance. */
#define ORDERS_WITHOUT_BOUND 100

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
    source_learn_names(s, command, NULL);
    if (path)
        source_file_open(s, command);
    s->sweeps = allocate(command->operands, sizeof *s->sweeps);
    for (size_t i = 0; i < command->operands; i++)
        open_sweep(s, command->operand[i], command->value[i]);
    for (size_t i = 0; i < s->table.columns; i++)
        source_file_bind_length(s, i);
    if (!s->family.relation && !s->family.plugin)
        hint_at_stray_i(&s->hints, "", s->family.text, false);
    if (s->family.relation) {
        family_operand(&s->family, s->family.relation->geometry->order_name, &s->order_operand);
        family_operand(&s->family, "pol", &s->polarisation_operand);
    }
    source_plan_header(s);
    s->formatted = allocate(s->header.count, sizeof *s->formatted);
}

/* Makes the case's settings from each sweep's current value and the file's current row. */
static void gather_settings(struct source *s)
{
    s->setting_count = 0;
    for (size_t i = 0; i < s->sweep_count; i++)
        s->settings[s->setting_count++] =
            (struct setting){&s->sweeps[i].operand, sweep_value(&s->sweeps[i]), 0, 0};
    if (s->path)
        source_file_add_settings(s);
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
    return s->path && source_file_next(s);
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
