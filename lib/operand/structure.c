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

void structure_medium(const struct stack *stack, const struct values *values, const char *stem, int i,
                      char name[MAX_NAME])
{
    bool slab = stack->geometry->has_substrate,
         end = i == stack->layers || (i == 0 && (slab || values_find(values, "a")));
    if (!end) {
        numbered(stem, i + !slab, name);
        return;
    }
    stpcpy(stpcpy(name, stem), i > 0 ? "_b" : slab ? "_s" : "_c");
    if (slab && !values_find(values, name))
        stpcpy(stpcpy(name, stem), "_b");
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
    for (int i = 0; i < 2 * (stack->layers + 1); i++) {
        structure_medium(stack, values, i % 2 ? "mu" : "eps", i / 2, name);
        medium_set(&stack->layer[i / 2].medium, i % 2, value_or(values, name, 1));
    }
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
    read_layers(values, stack);
    if (of_medium && stack->target >= stack->layers)
        return complain(complaint, "layer=%d: there is no such layer for the unknown", layer);
    if (!read_conductors(stack, complaint))
        return false;
    if (of_medium && stack_is_conductor(stack, stack->target))
        return complain(complaint, "layer=%d: a conductor has no unknown; name another layer", layer);
    return stack_check(stack, complaint);
}
