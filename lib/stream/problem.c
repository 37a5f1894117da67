#include "stream/problem.h"

#include "contour/chain.h"
#include "function/expression.h"
#include "stream/number.h"

#include <stdlib.h>

#define AGREEMENT 1e-11 /* between two ways of giving one parameter: enough for a spreadsheet's 15 digits */

/* The materials opened so far. */
struct shelf {
    struct shelf *next;
    struct material material;
    char name[];
};

#define MOST_SHELVED 1024

bool setting_blame(const struct setting *s, struct complaint *complaint)
{
    if (s->line)
        return complain_at(complaint, "line %ld, column %d (%s=%.60s)", s->line, s->column + 1,
                           s->operand->name, s->text);
    return complain_at(complaint, "%s=%.60s", s->operand->name, s->text);
}

static const char *breach(enum quantity quantity, double complex z)
{
    double x = creal(z);
    if (quantity != ANY_COMPLEX && cimag(z) != 0)
        return "it must be real";
    switch (quantity) {
    case POSITIVE:
    case LENGTH:
        return x > 0 && isfinite(x) ? NULL : "it must be positive";
    case NOT_NEGATIVE:
        return x >= 0 ? NULL : "it must not be negative";
    case ORDER:
        return x != rint(x)          ? "it must be a whole number"
               : fabs(x) > MAX_ORDER ? "it is past the limit of 20000"
                                     : NULL;
    case TALLY:
        return x == rint(x) && x >= 1 && x <= 5000 ? NULL : "it must be a whole number from 1 to 5000";
    case CUT_ANGLE:
        return x >= -360 && x <= 0 ? NULL : "it must be proper, leaky, or degrees from -360 to 0";
    case ANY_ANGLE:
        return fabs(x) <= 360 ? NULL : "it must be degrees from -360 to 360";
    default:
        return NULL;
    }
}

bool setting_parse(const struct setting *s, double complex *number, bool *unit, struct complaint *complaint)
{
    enum quantity quantity = s->operand->quantity;
    struct span text = span_of(s->text);
    int exponent = 0;
    *unit = quantity == LENGTH && take_unit(&text, &exponent);
    if (quantity == CUT_ANGLE && (!strcmp(s->text, "proper") || !strcmp(s->text, "leaky")))
        text = span_of(s->text[0] == 'p' ? "-180" : "-270");
    if (!parse_complex(text, number)) {
        complain(complaint, "it is not a finite number%s",
                 quantity == LENGTH ? ", bare or with nm, um, mm or m" : "");
        return setting_blame(s, complaint);
    }
    if (exponent)
        *number = CMPLX(shift_decimal(creal(*number), exponent), cimag(*number));
    const char *fault = breach(quantity, *number);
    return !fault || complain(complaint, "%s", fault) || setting_blame(s, complaint);
}

static void clear_shelf(struct problem *p)
{
    for (struct shelf *next; p->shelf; p->shelf = next) {
        next = p->shelf->next;
        material_free(&p->shelf->material);
        free(p->shelf);
    }
}

static const struct material *find_material(struct problem *p, const char *name, struct complaint *complaint)
{
    for (struct shelf *s = p->shelf; s; s = s->next)
        if (!strcmp(s->name, name))
            return &s->material;
    struct shelf *s = malloc(sizeof *s + strlen(name) + 1);
    if (s && material_open(&s->material, name, complaint)) {
        memcpy(s->name, name, strlen(name) + 1);
        s->next = p->shelf;
        p->shelf = s;
        return &s->material;
    }
    if (s)
        material_free(&s->material);
    else
        complain_of_memory(complaint);
    free(s);
    return NULL;
}

static bool from_material(struct problem *p, const struct setting *s, double complex *eps,
                          struct complaint *complaint)
{
    if (!values_find(&p->values, "k"))
        return complain(complaint,
                        "a material needs a fixed wavelength; fiber-k takes no dispersive material, "
                        "because its frequency is complex and unknown: give eps or n instead");
    if (!p->micrometres)
        return complain(complaint, "a material needs lengths with units, as in wavelength=1550nm");
    const struct value *given = values_find(&p->values, "wavelength");
    const struct material *material = find_material(p, s->text, complaint);
    int layer = s->operand->layer;
    p->glass.wavelength = creal(given ? given->number : 2 * PI / values_get(&p->values, "k"));
    *(strcmp(s->operand->target, "eps_b") ? &p->glass.layer[layer ? layer - 1 : 0] : &p->glass.background) =
        material;
    if (material && material_lacks_k(material, p->glass.wavelength))
        complain(&p->doubt, "%s=%.200s: its table of k does not reach this wavelength, so k is taken as 0",
                 s->operand->name, s->text);
    return material && material_permittivity(material, p->glass.wavelength, eps, complaint);
}

/* Works out the parameter that an alias stands for. */
static bool derive(struct problem *p, const struct setting *s, struct complaint *complaint)
{
    const struct operand *o = s->operand;
    const struct value *given = values_find(&p->values, o->target);
    double complex x = values_get(&p->values, o->name), result = x * x;
    if (o->role == WAVELENGTH || o->role == DIAMETER)
        result = o->role == DIAMETER ? creal(x) / 2 : 2 * PI / creal(x);
    if (o->role == APERTURE) {
        if (!values_find(&p->values, "eps_b"))
            return complain(complaint, "it needs n_b, eps_b or material_b");
        result += values_get(&p->values, "eps_b");
        p->glass.core_follows = true;
    }
    if (o->role == MATERIAL && given && p->skip_materials)
        return true;
    if (o->role == MATERIAL && !from_material(p, s, &result, complaint))
        return false;
    if (given)
        return magnitude(given->number - result) <= AGREEMENT * magnitude(result) ||
               complain(complaint, "it contradicts %s; give only one of the two", o->target);
    return values_set(&p->values, o->target, result) || complain(complaint, "too many operands");
}

static bool read_numbers(struct problem *p, const struct setting *settings, size_t count,
                         struct complaint *complaint)
{
    const struct setting *length[2] = {NULL, NULL}; /* one without a unit, and one with */
    bool declared = false;
    for (const struct setting *s = settings; s < settings + count; s++) {
        double complex number;
        bool unit;
        if (s->operand->layer > MAX_LAYERS)
            return complain(complaint, "more layers than the limit of %d", MAX_LAYERS) ||
                   setting_blame(s, complaint);
        if (s->operand->role == UNIT && strcmp(s->text, "um") != 0)
            return complain(complaint, "this can only be um; put other units on the lengths") ||
                   setting_blame(s, complaint);
        declared |= s->operand->role == UNIT;
        if (s->operand->role == UNIT || s->operand->role == MATERIAL)
            continue;
        if (!setting_parse(s, &number, &unit, complaint))
            return false;
        if (!values_set(&p->values, s->operand->name, number))
            return complain(complaint, "too many operands");
        if (s->operand->quantity == LENGTH)
            length[unit] = s;
    }
    p->micrometres = declared || length[1];
    if (length[0] && length[1] && !declared)
        return complain(complaint, "it has no unit, but %s has one; give units to all lengths or to none",
                        length[1]->operand->name) ||
               setting_blame(length[0], complaint);
    return true;
}

static bool fill_defaults(struct problem *p, const struct family *family, int layers,
                          struct complaint *complaint)
{
    for (const struct parameter *parameter = family->parameters; parameter->name; parameter++)
        for (int layer = 1; layer <= (strchr(parameter->name, '#') ? layers : 1); layer++) {
            char name[MAX_NAME];
            parameter_name(parameter, layer, name);
            if (values_find(&p->values, name) || parameter->fallback == OPTIONAL)
                continue;
            if (isnan(parameter->fallback))
                return complain(complaint, "%.100s needs the operand %s%s", family->text, name,
                                family->relation && !strcmp(name, "k") ? " or wavelength" : "");
            if (parameter->quantity == LENGTH && p->micrometres)
                return complain(complaint, "other lengths have units, so %s must be given with one too",
                                name);
            if (!values_set(&p->values, name, parameter->fallback))
                return complain(complaint, "too many operands");
        }
    return true;
}

static struct function *open_expression(struct problem *p, const char *text, struct complaint *complaint)
{
    const struct value *branch = values_find(&p->values, "branch"), *cut = values_find(&p->values, "cut");
    if (cut && !branch) {
        complain(complaint, "cut needs the operand branch, the point where the cut starts");
        return NULL;
    }
    struct function *function = expression_function(text, &p->values, false, complaint);
    if (function && branch) {
        function->has_branch = true;
        function->branch = branch->number;
        function->cut = (cut ? creal(cut->number) : -180) / 180 * PI;
    }
    return function;
}

static void forget_case(struct problem *p)
{
    function_free(p->function);
    p->function = NULL;
    p->values.count = 0;
    p->doubt.text[0] = '\0';
    if (p->glass.wavelength > 0 || p->glass.core_follows)
        p->glass = (struct glass){0};
    size_t shelved = 0;
    for (const struct shelf *s = p->shelf; s; s = s->next)
        shelved++;
    if (shelved > MOST_SHELVED)
        clear_shelf(p);
}

bool problem_read(struct problem *p, const struct family *family, const struct setting *settings,
                  size_t count, struct complaint *complaint)
{
    forget_case(p);
    if (!read_numbers(p, settings, count, complaint))
        return false;
    int layers = 1;
    for (enum role role = WAVELENGTH; role <= APERTURE; role++)
        for (const struct setting *s = settings; s < settings + count; s++) {
            layers = s->operand->layer > layers ? s->operand->layer : layers;
            if (s->operand->role == role && !derive(p, s, complaint))
                return setting_blame(s, complaint);
        }
    complaint->text[0] = '\0';
    if (fill_defaults(p, family, layers, complaint))
        p->function = family->relation ? family->relation->open(&p->values, complaint)
                      : family->plugin ? plugin_function(family->plugin, &p->values)
                                       : open_expression(p, family->text, complaint);
    if (p->function)
        return true;
    if (!complaint->text[0])
        return complain_of_memory(complaint);
    for (const struct setting *s = settings; s < settings + count; s++)
        if (s->line)
            return complain_at(complaint, "line %ld", s->line);
    return false;
}

void problem_free(struct problem *p)
{
    forget_case(p);
    clear_shelf(p);
}
