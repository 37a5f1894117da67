#include "operand/problem.h"

#include "formula/formula.h"
#include "relation/stack_function.h"

#include <string.h>

#define AGREEMENT 1e-11 /* between two ways of giving one parameter: enough for a spreadsheet's 15 digits */

#define MOST_SHELVED 1024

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
    const struct material *material = shelf_find(&p->shelf, s->text, complaint);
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
            numbered_name(parameter->name, layer, name);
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
    if (function && branch)
        function->cut = (struct cut){true, branch->number, (cut ? creal(cut->number) : -180) / 180 * PI};
    return function;
}

static struct function *open_stack(const struct problem *p, const struct relation *relation,
                                   struct complaint *complaint)
{
    struct stack stack;
    return relation_read(relation, &p->values, &stack, complaint) ? stack_function(&stack) : NULL;
}

static void forget_case(struct problem *p)
{
    function_free(p->function);
    p->function = NULL;
    p->values.count = 0;
    p->doubt.text[0] = '\0';
    if (p->glass.wavelength > 0 || p->glass.core_follows)
        p->glass = (struct glass){0};
    shelf_trim(&p->shelf, MOST_SHELVED);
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
        p->function = family->relation ? open_stack(p, family->relation, complaint)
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
    shelf_trim(&p->shelf, 0);
}
