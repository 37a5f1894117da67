#include "pipeline/filter/binding.h"

#include "base/csv/cell.h"
#include "base/number.h"
#include "operand/learn.h"
#include "pipeline/filter/length_column.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

bool family_open_in_stream(struct family *family, const char *text, const struct plugin *plugin,
                           struct complaint *complaint)
{
    return family_open(family, text, plugin, complaint) && family_check_names(family, complaint);
}

bool family_check_names(const struct family *family, struct complaint *complaint)
{
    for (const struct parameter *p = family->own; p->name && family->parameters == family->own; p++)
        if (column_named(p->name) >= 0 && column_named(p->name) < CORE_COLUMNS)
            return complain(complaint, "'%s' cannot name a parameter, because the stream uses that name",
                            p->name);
    for (size_t i = 0; i < family->constants; i++)
        if (column_named(family->own_names[i]) >= 0 && !is_coordinate(family->own_names[i]) &&
            column_named(family->own_names[i]) != COL_BEND_RADIUS)
            return complain(complaint,
                            "'%s' cannot name a constant, because the stream has a column of that name",
                            family->own_names[i]);
    return true;
}

static bool is_of_newer_media(const struct operand *o)
{
    return o->role == CONSTANT || o->component || o->quantity >= FREQUENCY || !strcmp(o->name, "bend");
}

enum column_sense builtin_sense(const char *name)
{
    struct operand operand;
    const struct relation *relation = builtin_operand(name, &operand);
    /* A stored stream may carry a user's own column with a name such as pitch, which must pass through
     * unchanged. */
    if (!relation || relation->geometry->of_circles || is_of_newer_media(&operand))
        return COLUMN_OTHER;
    return is_text(&operand) || operand.quantity == POLARISATION ? COLUMN_TEXT : COLUMN_NUMBER;
}

void family_bind(const struct family *family, const struct header *header, size_t columns,
                 struct operand *operands)
{
    for (size_t i = 0; i < columns; i++) {
        const char *name = header->name[i];
        char proper[MAX_NAME] = "";
        if (family->constants && is_coordinate(name) &&
            header_find(header, "sz") >= 0) { /* it is of `fields` */
            operands[i].role = NO_ROLE;
            continue;
        }
        if (family_operand(family, name, &operands[i]) || strlen(name) >= MAX_NAME ||
            (family->constants && !strncmp(name, RENAMED, strlen(RENAMED)) &&
             is_coordinate(name + strlen(RENAMED)) &&
             family_operand(family, name + strlen(RENAMED), &operands[i])))
            continue;
        for (size_t c = 0; name[c]; c++)
            proper[c] = (char)tolower((unsigned char)name[c]);
        for (const struct parameter *p = family->parameters; p->name; p++)
            if (!strcasecmp(p->name, name))
                numbered_name(p->name, 0, proper);
        if (header_find(header, proper) == (int)i)
            family_operand(family, proper, &operands[i]);
    }
}

bool is_newer_operand(const struct family *family, const struct operand *o)
{
    static const char *const names[] = {"alpha",         "profile",   "v_number", "modes",
                                        "near",          "neff_from", "neff_to",  "wavelength_from",
                                        "wavelength_to", "q_min",     "layer"};
    if (o->role == NO_ROLE || (!family->relation && o->role == PARAMETER))
        return false;
    if (is_of_newer_media(o))
        return true;
    for (size_t i = 0; i < COUNT(names); i++)
        if (!strcmp(o->name, names[i]))
            return true;
    return family->relation && family->relation->geometry->has_rod &&
           (family->relation->layered ? is_of_core(parameter_of(o)) : o->layer > 0);
}

bool ends_operands(const struct family *family, const struct operand *o)
{
    if (!family->relation)
        return o->role == REGION && !is_newer_operand(family, o);
    const struct parameter *last = family->parameters;
    while (last[1].name)
        last++;
    return o->role == PARAMETER && !strcmp(o->name, last->name);
}

/* Takes the role of operand away from columns that only share an operand's name; see is_newer_operand(). */
static void leave_carried_columns(struct binding *b, const struct header *header)
{
    bool ended = false, in_order = true;
    int v_number = b->family.relation ? b->layout.at[COL_V_NUMBER] : -1; /* modeinfo writes one too */
    b->carried = NULL;
    for (int id = 0; id < CORE_COLUMNS; id++)
        in_order &= b->layout.at[id] == id;
    if (v_number >= 0 && v_number < (int)header->from_file && !in_order && header_find(header, "k") >= 0 &&
        b->layout.at[COL_B] >= 0)
        b->operands[v_number].role = NO_ROLE;
    for (int i = CORE_COLUMNS; i < (int)header->count && in_order; i++) {
        if (ended && is_newer_operand(&b->family, &b->operands[i])) {
            b->operands[i].role = NO_ROLE;
            b->carried = i == v_number ? b->carried : header->name[i];
        }
        ended |= ends_operands(&b->family, &b->operands[i]);
    }
}

static void bind_columns(struct binding *b, const struct header *header)
{
    family_bind(&b->family, header, header->count, b->operands);
    leave_carried_columns(b, header);
    int i = 0;
    while (i < (int)header->count && i != b->layout.at[COL_FUNCTION] && b->operands[i].role == NO_ROLE)
        i++;
    b->first_operand = i;
}

/*
 * A column that would be an operand but for its spelling, as when a spreadsheet has "N S" for n_s; or NULL.
 */
static const char *respelt_operand(const struct binding *b, const struct header *header)
{
    for (size_t i = 0; i < header->from_file; i++) {
        char proper[MAX_NAME] = "";
        const char *name = header->name[i];
        struct operand operand;
        if (b->operands[i].role != NO_ROLE || !strpbrk(name, " -") || strlen(name) >= MAX_NAME)
            continue;
        for (size_t c = 0; name[c]; c++)
            proper[c] = (char)(strchr(" -", name[c]) ? '_' : tolower((unsigned char)name[c]));
        if (family_operand(&b->family, proper, &operand) && header_find(header, proper) < 0)
            return name;
    }
    return NULL;
}

/*
 * A column such as `a [um]` that seems to give the radius, or NULL. Only `singularities` reads a unit in a
 * header. Any other length would be reported as missing, but a has a default that would hide the mistake.
 */
static const char *unread_radius(const struct binding *b, const struct header *header)
{
    for (size_t i = 0; i < header->from_file; i++) {
        struct operand length;
        bool unread =
            b->operands[i].role == NO_ROLE && column_named(header->name[i]) < 0 &&
            length_column(&b->family, header->name[i], &length, &(const struct unit *){0}) != NO_LENGTH;
        for (size_t j = 0; j < header->count && unread; j++)
            unread = !length_is_given_by(&length, &b->operands[j]);
        if (unread && !strcmp(parameter_of(&length), "a"))
            return header->name[i];
    }
    return NULL;
}

/* Starts afresh with the function in this cell. False if memory runs out. */
static bool bind_function(struct binding *b, const struct header *header, struct span function,
                          const struct plugin *plugin)
{
    binding_free(b);
    b->cell = (struct buffer){0};
    buffer_add(&b->cell, function.bytes, function.length);
    b->function = malloc(function.length + 1);
    b->operands = calloc(header->count + 1, sizeof *b->operands);
    if (!b->function || !b->operands || b->cell.failed)
        return false;
    layout_init(&b->layout, header);
    b->setting_count = b->first_operand = 0;
    for (int i = 0; i < (int)header->count && b->setting_count < MOST_SETTINGS; i++)
        if (is_setting(&b->layout, i))
            b->settings[b->setting_count++] = i;
    cell_read(b->function, function);
    b->opened =
        family_open_in_stream(&b->family, b->function[0] ? b->function : DEFAULT_FUNCTION, plugin, &b->fault);
    if (b->opened) {
        bind_columns(b, header);
        b->respelt = respelt_operand(b, header);
        b->with_unit = unread_radius(b, header);
    }
    return true;
}

/* Whether a cell may hold a name. Most hold numbers, and this is quick to say so. */
static bool may_hold_name(const struct operand *o, struct span cell)
{
    if (o->role == UNIT || o->quantity == POLARISATION)
        return false;
    if (o->role == MATERIAL)
        return memchr(cell.bytes, ':', cell.length);
    for (size_t i = 0; i < cell.length; i++)
        if (cell.bytes[i] > '9' && !(cell.bytes[i] == 'i' && i + 1 == cell.length))
            return !parse_complex(cell, &(double complex){0});
    return o->quantity == FILE_NAME && cell.length;
}

bool family_learn_row(struct family *family, const struct operand *operands, size_t columns, struct row row)
{
    bool learnt = false;
    for (int i = 0; i < (int)columns; i++) {
        if (operands[i].role == NO_ROLE || !may_hold_name(&operands[i], row_cell(row, i)))
            continue;
        struct span cell = row_cell(row, i);
        char *text = malloc(cell.length + 1);
        learnt |= text && cell_read(text, cell) && family_learn(family, operands[i].name, text);
        free(text);
    }
    return learnt;
}

bool binding_update(struct binding *b, const struct header *header, struct row first_row,
                    const struct plugin *plugin)
{
    bool same_header = b->layout.header == header;
    struct span function =
        row_cell(first_row, same_header ? b->layout.at[COL_FUNCTION] : header_find(header, "function"));
    bool bound =
        same_header && b->function && spans_equal(function, (struct span){b->cell.bytes, b->cell.length});
    if (!bound && !bind_function(b, header, function, plugin))
        return false;
    while (b->opened && family_learn_row(&b->family, b->operands, header->count, first_row))
        bind_columns(b, header);
    return true;
}

void binding_free(struct binding *b)
{
    free(b->function);
    free(b->cell.bytes);
    free(b->operands);
}
