/* Reads the DATA list of a refractiveindex.info file. */
#include "base/number.h"
#include "guide/material/sources.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

#define MAX_EVENTS 100000 /* a table is a single scalar, so real files have about a hundred */

struct reader {
    yaml_document_t document;
    struct material *material;
    struct complaint *complaint;
};

static bool complain_of_syntax(const yaml_parser_t *parser, struct complaint *complaint)
{
    if (parser->error == YAML_MEMORY_ERROR || !parser->problem) /* libyaml does not report every one */
        return complain_of_memory(complaint);
    if (parser->error == YAML_READER_ERROR)
        return complain(complaint, "byte %zu: %s; save the file as UTF-8", parser->problem_offset + 1,
                        parser->problem);
    return complain(complaint, "line %zu, column %zu: %s", parser->problem_mark.line + 1,
                    parser->problem_mark.column + 1, parser->problem);
}

/* A first pass that builds nothing, so that a hostile file costs little. */
static bool check_shape(yaml_parser_t *parser, struct complaint *complaint)
{
    for (int depth = 0, events = 0; events < MAX_EVENTS; events++) {
        yaml_event_t event;
        if (!yaml_parser_parse(parser, &event))
            return complain_of_syntax(parser, complaint);
        yaml_event_type_t type = event.type;
        size_t line = event.start_mark.line + 1;
        yaml_event_delete(&event);
        depth += type == YAML_SEQUENCE_START_EVENT || type == YAML_MAPPING_START_EVENT;
        depth -= type == YAML_SEQUENCE_END_EVENT || type == YAML_MAPPING_END_EVENT;
        if (depth > MAX_YAML_DEPTH)
            return complain(complaint, "line %zu: nested deeper than the limit of %d", line, MAX_YAML_DEPTH);
        if (type == YAML_STREAM_END_EVENT)
            return true;
    }
    return complain(complaint, "more than the limit of %d items", MAX_EVENTS);
}

static yaml_node_t *member(struct reader *r, const yaml_node_t *mapping, const char *key,
                           yaml_node_type_t type)
{
    if (!mapping || mapping->type != YAML_MAPPING_NODE)
        return NULL;
    for (yaml_node_pair_t *pair = mapping->data.mapping.pairs.start; pair < mapping->data.mapping.pairs.top;
         pair++) {
        const yaml_node_t *name = yaml_document_get_node(&r->document, pair->key);
        yaml_node_t *value = yaml_document_get_node(&r->document, pair->value);
        if (name->type == YAML_SCALAR_NODE && !strcmp((const char *)name->data.scalar.value, key))
            return value->type == type ? value : NULL;
    }
    return NULL;
}

static const char *text_of(const yaml_node_t *scalar)
{
    return scalar ? (const char *)scalar->data.scalar.value : "";
}

/* Reads numbers up to one of the bytes in `stop`. Returns how many, or −1 for anything else or too many. */
static int read_numbers(const char **text, const char *stop, double *numbers, int most)
{
    for (int count = 0;; count++) {
        *text += strspn(*text, *stop ? " \t\r" : " \t\r\n");
        if (strchr(stop, **text))
            return count;
        char *end;
        double x = strtod(*text, &end);
        if (count == most || end == *text || !isfinite(x) || !strchr(" \t\r\n", *end))
            return -1;
        numbers[count] = x;
        *text = end;
    }
}

static bool read_formula(struct reader *r, const yaml_node_t *entry, int number)
{
    const char *coefficients = text_of(member(r, entry, "coefficients", YAML_SCALAR_NODE));
    const char *ends = text_of(member(r, entry, "wavelength_range", YAML_SCALAR_NODE));
    double range[2];
    size_t line = entry->start_mark.line + 1;
    static const int most[] = {[7] = 6, [8] = 4, [9] = 6};
    int limit = number >= 7 ? most[number] : MAX_COEFFICIENTS - 1;
    if (read_numbers(&coefficients, "", r->material->formula.c, limit) < 1)
        return complain(r->complaint, "line %zu: coefficients must be from 1 to %d numbers", line, limit);
    if (read_numbers(&ends, "", range, 2) != 2 || !(range[0] >= 0 && range[0] <= range[1]))
        return complain(r->complaint, "line %zu: wavelength_range must be two rising numbers", line);
    r->material->formula.number = number;
    r->material->shortest = range[0];
    r->material->longest = range[1];
    return true;
}

/* Reads the wavelengths and one further column. A table of k alone may be empty, or have no data at all. */
static bool read_curve(struct reader *r, const yaml_node_t *data, int columns, int column,
                       struct curve *curve)
{
    const char *text = text_of(data);
    size_t most = 1, count = 0,
           line =
               data ? data->start_mark.line + 1 + (data->data.scalar.style == YAML_LITERAL_SCALAR_STYLE) : 0;
    for (const char *c = text; *c; c++)
        most += *c == '\n';
    struct curve_row *rows = malloc(most * sizeof *rows);
    bool sound = rows || complain_of_memory(r->complaint);
    for (; *text && sound; text += *text == '\n', line++) {
        double row[3] = {0};
        int numbers = read_numbers(&text, "\n", row, 3);
        if (numbers != 0 && numbers != columns)
            sound = complain(r->complaint, "line %zu: a row must be %d numbers, with decimal points", line,
                             columns);
        else if (numbers != 0 && row[0] <= 0)
            sound = complain(r->complaint, "line %zu: a wavelength must be positive", line);
        else if (numbers != 0)
            rows[count++] = (struct curve_row){row[0], row[column], last_place(row[column]), line};
    }
    sound = sound && (curve_from_rows(curve, rows, count) || complain_of_memory(r->complaint));
    free(rows);
    if (!sound || curve == &r->material->k)
        return sound;
    if (count == 0)
        return complain(r->complaint, "line %zu: the table is empty", line);
    r->material->shortest = curve->wavelength[0];
    r->material->longest = curve->wavelength[curve->count - 1];
    return true;
}

static bool read_entry(struct reader *r, const yaml_node_t *entry)
{
    struct material *m = r->material;
    const char *type = text_of(member(r, entry, "type", YAML_SCALAR_NODE));
    size_t line = entry->start_mark.line + 1;
    bool formula = !strncmp(type, "formula ", 8) && type[8] >= '1' && type[8] <= '9' && !type[9];
    bool both = !strcmp(type, "tabulated nk");
    bool n = both || !strcmp(type, "tabulated n"), k = both || !strcmp(type, "tabulated k");
    if (!formula && !n && !k)
        return complain(r->complaint, "line %zu: type must be formula 1 to 9, or tabulated n, k or nk", line);
    if (((formula || n) && (m->formula.number || m->n.count)) || (k && m->k.wavelength))
        return complain(r->complaint, "line %zu: n or k is given twice", line);
    if (formula)
        return read_formula(r, entry, type[8] - '0');
    const yaml_node_t *data = member(r, entry, "data", YAML_SCALAR_NODE);
    if (!data && n)
        return complain(r->complaint, "line %zu: the table has no data", line);
    return (!n || read_curve(r, data, 2 + both, 1, &m->n)) &&
           (!k || read_curve(r, data, 2 + both, 1 + both, &m->k));
}

static bool read_document(struct reader *r)
{
    const yaml_node_t *list =
        member(r, yaml_document_get_root_node(&r->document), "DATA", YAML_SEQUENCE_NODE);
    if (!list)
        return complain(r->complaint, "there is no DATA list, as a refractiveindex.info file would have");
    for (yaml_node_item_t *item = list->data.sequence.items.start; item < list->data.sequence.items.top;
         item++)
        if (!read_entry(r, yaml_document_get_node(&r->document, *item)))
            return false;
    return r->material->formula.number || r->material->n.count ||
           complain(r->complaint, "DATA gives no refractive index n");
}

bool yaml_parse(struct material *material, const unsigned char *bytes, size_t size,
                struct complaint *complaint)
{
    struct reader r = {.material = material, .complaint = complaint};
    for (int pass = 0; pass < 2; pass++) {
        yaml_parser_t parser;
        if (!yaml_parser_initialize(&parser))
            return complain_of_memory(complaint);
        yaml_parser_set_input_string(&parser, bytes, size);
        bool sound = pass == 0
                         ? check_shape(&parser, complaint)
                         : yaml_parser_load(&parser, &r.document) || complain_of_syntax(&parser, complaint);
        yaml_parser_delete(&parser);
        if (!sound)
            return false;
    }
    bool read = read_document(&r);
    yaml_document_delete(&r.document);
    return read;
}
