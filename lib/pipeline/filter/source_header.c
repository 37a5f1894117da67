/*
 * Chooses the columns that `singularities` writes: the stream's core columns, the parameters, the other
 * operands, and last the file's columns that are only carried along.
 */
#include "pipeline/filter/source.h"

#include "pipeline/filter/length_column.h"

#include <stdio.h>
#include <strings.h>

static void add(struct source *s, const char *name, int from_file)
{
    struct complaint complaint;
    int existing = header_find(&s->header, name);
    if (from_file < 0 && existing >= 0 && !strcmp(s->header.name[existing], name))
        return;
    if (!header_add(&s->header, span_of(name), &complaint))
        quit_over(&complaint);
    s->from_file[s->header.count - 1] = from_file;
}

/*
 * Whether operand i calls for the column `unit`. A profile or a frequency does, and so does any length in a
 * file, since a file can switch to units on any row.
 */
static bool may_have_units(const struct source *s, size_t i)
{
    const struct operand *o = source_operand(s, i);
    return o->role == PROFILE || (o->role != NO_ROLE && o->quantity == FREQUENCY) ||
           (i < s->sweep_count ? s->sweeps[i].has_units
                               : o->role != NO_ROLE && unit_dimension(o) == OF_LENGTH);
}

static void add_operands(struct source *s, bool newer_only)
{
    for (size_t i = 0; i < s->sweep_count + s->table.columns; i++)
        if (source_operand(s, i)->role != NO_ROLE &&
            (!newer_only || is_newer_operand(&s->family, source_operand(s, i))))
            add(s, source_operand(s, i)->name, -1);
}

/*
 * `layers` is the number of numbered layers, and `core` says whether to add a lone core's a, eps_c and mu_c.
 */
static void add_parameters(struct source *s, int layers, bool core)
{
    char name[MAX_NAME];
    for (const struct parameter *p = s->family.parameters; p->name; p++) {
        const struct parameter *last = p; /* of a run of numbered ones, which go layer by layer */
        while (strchr(p->name, '#') && last[1].name && strchr(last[1].name, '#'))
            last++;
        if (s->family.relation && !p[1].name)
            add_operands(s, true);
        for (int layer = 1; layer <= (strchr(p->name, '#') ? layers : core || !is_of_core(p->name)); layer++)
            for (const struct parameter *q = p; q <= last && q->fallback != OPTIONAL; q++) {
                numbered_name(q->name, layer, name);
                add(s, name, -1);
            }
        p = last;
    }
    add_operands(s, true);
}

/* Adds a column of the file that is no operand, with a warning. */
static void carry(struct source *s, int column)
{
    const char *name = s->table.header->name[column];
    char renamed[100];
    if (!strcasecmp(name, "function"))
        return;
    /* Rename it if a later stage would overwrite it, or read it as an operand. */
    bool taken = (column_named(name) >= 0 && column_named(name) < FIRST_NEWER_COLUMN) ||
                 header_find(&s->header, name) >= 0;
    snprintf(renamed, sizeof renamed, RENAMED "%.80s", name);
    struct operand length;
    if (length_column(&s->family, name, &length, &(const struct unit *){0}) != NO_LENGTH)
        warn("%s: column '%.80s' is only carried along%s%s, since another column or operand gives %s",
             s->path, name, taken ? " as " : "", taken ? renamed : "", parameter_of(&length));
    else
        warn("%s: column '%.80s' is no parameter of the function, so it is carried along%s%s%s", s->path,
             name, taken ? " as " : "", taken ? renamed : "", family_suggest(&s->family, name).text);
    add(s, taken ? renamed : name, column);
}

void source_plan_header(struct source *s)
{
    size_t operands = s->sweep_count + s->table.columns;
    int layers = 0;
    bool units = false, core = !s->family.relation;
    for (size_t i = 0; i < operands; i++) {
        const struct operand *o = source_operand(s, i);
        if (o->role != NO_ROLE && o->layer > layers)
            layers = o->layer;
        core |= o->role != NO_ROLE && is_of_core(parameter_of(o));
        units |= may_have_units(s, i);
    }
    if (layers > MAX_LAYERS)
        quit(EXIT_USAGE, "layer %d is past the limit of %d layers", layers, MAX_LAYERS);
    for (int id = 0; id < CORE_COLUMNS; id++)
        add(s, column_names[id], -1);
    if (!layers && !core && s->family.relation->layered)
        layers = 1;
    add_parameters(s, layers, core || !layers);
    add_operands(s, false);
    if (units)
        add(s, "unit", -1);
    for (int i = 0; i < (int)s->table.columns; i++)
        if (s->operands[i].role == NO_ROLE)
            carry(s, i);
    layout_init(&s->layout, &s->header);
}
