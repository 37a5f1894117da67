#include "operand/structure.h"

#include "guide/layered/stack/limits.h"

static double complex value_or(const struct values *values, const char *name, double complex fallback)
{
    const struct value *value = values_find(values, name);
    return value ? value->number : fallback;
}

static const char *numbered(const char *stem, int number, char name[MAX_NAME])
{
    char *end = stpcpy(name, stem);
    for (int place = number >= 100 ? 100 : number >= 10 ? 10 : 1; place > 0; place /= 10)
        *end++ = (char)('0' + number / place % 10);
    *end = '\0';
    return name;
}

void structure_unknown(const struct relation *relation, const struct values *values, char name[MAX_NAME])
{
    name[0] = '\0';
    if (relation && (relation->unknown == PERMITTIVITY || relation->unknown == PERMEABILITY))
        numbered(relation->unknown == PERMITTIVITY ? "eps" : "mu", (int)creal(value_or(values, "layer", 1)),
                 name);
}

/* The name with a suffix such as _z, if that has a value; otherwise NULL. */
static const struct value *component_of(const struct values *values, const char *name, char axis)
{
    char full[MAX_NAME + 2];
    memcpy(stpcpy(full, name), (const char[]){'_', axis, '\0'}, 3);
    return values_find(values, full);
}

bool has_component(const struct values *values, const char *name)
{
    return !strncmp(name, "eps", 3) && (component_of(values, name, 'x') || component_of(values, name, 'y') ||
                                        component_of(values, name, 'z'));
}

/* The name of layer i's parameter, with no component: eps_c, eps2 or eps_s for the stem "eps". */
static void plain_name(const struct stack *stack, const struct values *values, const char *stem, int i,
                       char name[MAX_NAME])
{
    bool slab = stack->geometry->has_substrate;
    if (i == stack->layers || (i == 0 && (slab || values_find(values, "a"))))
        stpcpy(stpcpy(name, stem), i > 0 ? "_b" : slab ? "_s" : "_c");
    else
        numbered(stem, i + !slab, name);
}

/*
 * A slab's TE wave has only E_y. Its TM wave has E_x and E_z, or if β is 0, only E_z. In a fiber ε_x and ε_y
 * are both the transverse ε.
 */
static char axis_of(const struct stack *stack, enum property property)
{
    if (stack->polarisation == ONLY_TE)
        return 'y';
    bool normal = stack->geometry->flat && stack->unknown != BETA_SQUARED && stack->beta == 0;
    return property == AXIAL || normal ? 'z' : 'x';
}

static void name_permittivity(const struct stack *stack, const struct values *values, enum property property,
                              int i, char name[MAX_NAME])
{
    plain_name(stack, values, "eps", i, name);
    const struct value *own = component_of(values, name, axis_of(stack, property));
    if (!own && stack->geometry->hybrid && property == ELECTRIC)
        own = component_of(values, name, 'y');
    if (own)
        stpcpy(name, own->name);
    else if (i == 0 && stack->geometry->has_substrate && !values_find(values, name) &&
             has_component(values, name))
        stpcpy(name, "eps_b");
    else if (i == 0 && stack->geometry->has_substrate && !values_find(values, name))
        name_permittivity(stack, values, property, stack->layers, name);
}

void structure_parameter(const struct stack *stack, const struct values *values, enum property property,
                         int i, char name[MAX_NAME])
{
    char normal[MAX_NAME];
    if (property == ELECTRIC || property == AXIAL)
        name_permittivity(stack, values, property, i, name);
    else
        plain_name(stack, values, property == SHEET ? "sigma" : "mu", i, name);
    if (property == MAGNETIC && i == 0 && stack->geometry->has_substrate && !values_find(values, name))
        stpcpy(name, "mu_b");
    if (property == AXIAL) {
        name_permittivity(stack, values, ELECTRIC, i, normal);
        name[0] = (char)(strcmp(name, normal) ? name[0] : '\0');
    }
}

struct step *structure_step(struct problem *p, const struct stack *stack, enum property property, int i,
                            bool varying)
{
    char name[MAX_NAME];
    structure_parameter(stack, &p->values, property, i, name);
    for (size_t n = p->steps; n-- > 0;)
        if ((!varying || p->step[n].graded || p->step[n].dispersive) &&
            !strcmp(parameter_of(p->step[n].setting->operand), name))
            return &p->step[n];
    return NULL;
}

/* Refuses components that the geometry cannot have, or that leave one out that is needed. */
static bool check_components(const struct stack *stack, const struct values *values, int i,
                             struct complaint *complaint)
{
    char plain[MAX_NAME], name[MAX_NAME];
    plain_name(stack, values, "eps", i, plain);
    if (!has_component(values, plain))
        return true;
    if (!stack->geometry->may_be_anisotropic || (i == stack->layers && !stack->geometry->flat))
        return complain(complaint, "%s has a component, but a %s must be isotropic", plain,
                        stack->geometry->may_be_anisotropic ? "fiber's background" : "sphere");
    if (i == stack->target && stack->unknown == PERMITTIVITY)
        return complain(complaint, "%s is the unknown, so it must be isotropic", plain);
    if (creal(values_get(values, plain)) == PERFECT_CONDUCTOR)
        return complain(complaint, "%s is pec, so it takes no component", plain);
    const struct value *x = component_of(values, plain, 'x'), *y = component_of(values, plain, 'y');
    if (stack->geometry->hybrid &&
        (x ? x->number : values_get(values, plain)) != (y ? y->number : values_get(values, plain)) &&
        (x || y))
        return complain(
            complaint,
            "%s_x and %s_y differ, but a fiber's medium must be uniaxial along z; give %s and %s_z", plain,
            plain, plain, plain);
    for (enum property property = ELECTRIC; property <= AXIAL; property += AXIAL) {
        name_permittivity(stack, values, property, i, name);
        if (!values_find(values, name))
            return complain(complaint, "the operand %s_%c is missing, and there is no %s to stand for it",
                            plain, axis_of(stack, property), plain);
        if (values_get(values, name) == 0)
            return complain(complaint, "%s must not be zero", name);
    }
    return true;
}

/* Whether any value is a component or a sheet. Most cases have none, and are read faster for knowing it. */
static bool has_extras(const struct values *values)
{
    for (const struct value *v = values->item; v < values->item + values->count; v++)
        if (v->name[0] == 's' || (v->name[0] == 'e' && v->name[strlen(v->name) - 1] >= 'x'))
            return true;
    return false;
}

static bool read_media(const struct values *values, struct stack *stack, struct complaint *complaint)
{
    char name[MAX_NAME];
    bool extras = has_extras(values);
    for (int i = 0; i <= stack->layers; i++) {
        if (extras && !check_components(stack, values, i, complaint))
            return false;
        for (enum property property = ELECTRIC; property < (extras ? PROPERTIES : AXIAL); property++) {
            structure_parameter(stack, values, property, i, name);
            layer_set(&stack->layer[i], property, value_or(values, name, property < AXIAL));
        }
    }
    return true;
}

static void read_layers(const struct values *values, struct stack *stack)
{
    const struct value *size = values_find(values, "a");
    bool slab = stack->geometry->has_substrate, lone = size;
    char name[MAX_NAME];
    stack->layers = slab || lone;
    stack->layer[0] = (struct layer){.radius = lone ? creal(size->number) : 0};
    for (int n = 1;
         !lone && n <= MAX_LAYERS && (size = values_find(values, numbered(slab ? "d" : "a", n, name))); n++) {
        double below = slab ? stack->layer[n - 1].radius : 0;
        stack->layer[stack->layers++] = (struct layer){.radius = below + creal(size->number),
                                                       .thickness = slab ? creal(size->number) : 0};
    }
    stack->layer[stack->layers] = (struct layer){.radius = INFINITY};
}

static bool is_perfect(const struct layer *layer)
{
    return medium_size(&layer->medium, false) == PERFECT_CONDUCTOR;
}

/* Notes which ends are perfect conductors, and gives each of those its neighbour's medium as a stand-in. */
static bool read_conductors(struct stack *stack, struct complaint *complaint)
{
    struct layer *first = stack->layer, *last = first + stack->layers;
    stack->conductor[INNER] = is_perfect(first);
    stack->conductor[OUTER] = is_perfect(last);
    for (int i = 1; i < stack->layers; i++)
        if (is_perfect(&first[i]))
            return complain(
                complaint,
                "eps%d=pec: no field crosses a conductor, so only the first and the last medium can be one",
                i + !stack->geometry->has_substrate);
    if (stack->layers == 1 && stack->conductor[INNER] && stack->conductor[OUTER])
        return complain(complaint, "there is no layer between the two conductors");
    first->medium = first[stack->conductor[INNER]].medium;
    last->medium = last[-stack->conductor[OUTER]].medium;
    return true;
}

bool structure_read(const struct relation *relation, const struct values *values, struct stack *stack,
                    struct complaint *complaint)
{
    bool slab = relation->geometry->has_substrate,
         of_medium = relation->unknown == PERMITTIVITY || relation->unknown == PERMEABILITY;
    int layer = of_medium ? (int)creal(value_or(values, "layer", 1)) : 1;
    stack->geometry = relation->geometry;
    stack->unknown = relation->unknown;
    stack->target = layer - !slab;
    stack->m = (int)creal(value_or(values, relation->geometry->order_name, 0));
    stack->polarisation =
        relation->geometry->hybrid ? BOTH_POLARISATIONS : (enum polarisation)creal(values_get(values, "pol"));
    stack->k = value_or(values, "k", 0);
    stack->beta = value_or(values, "beta", 0);
    stack->cut = creal(value_or(values, "cut", 0)) / 180 * PI;
    stack->inner_cut =
        slab && values_find(values, "cut_s") ? creal(values_get(values, "cut_s")) / 180 * PI : stack->cut;
    stack->turned = false;
    stack->inner_sign = 0;
    stack->bend = creal(value_or(values, "bend", 0));
    read_layers(values, stack);
    if (of_medium && stack->target >= stack->layers)
        return complain(complaint, "layer=%d: there is no such layer for the unknown", layer);
    if (!read_media(values, stack, complaint) || !read_conductors(stack, complaint))
        return false;
    if (of_medium && stack_is_conductor(stack, stack->target))
        return complain(complaint, "layer=%d: a conductor has no unknown; name another layer", layer);
    return stack_check(stack, complaint);
}
