#include "operand/catalogue.h"

#include <stdio.h>
#include <string.h>

/* Their order is that of the stream's columns. */
/* clang-format off */
static const struct parameter fiber_beta[] = {
    {"m", ORDER, REQUIRED}, {"k", POSITIVE, REQUIRED}, {"eps_c", ANY_COMPLEX, REQUIRED}, {"a", LENGTH, 1},
    {"a#", LENGTH, REQUIRED}, {"eps#", ANY_COMPLEX, REQUIRED}, {"mu#", ANY_COMPLEX, 1}, {"alpha", POSITIVE, OPTIONAL},
    {"eps_b", ANY_COMPLEX, 1}, {"mu_c", ANY_COMPLEX, 1}, {"mu_b", ANY_COMPLEX, 1}, {"cut", CUT_ANGLE, -90}, {0}};

static const struct parameter fiber_eps[] = {
    {"m", ORDER, REQUIRED}, {"k", POSITIVE, REQUIRED}, {"beta", ANY_COMPLEX, 0}, {"a", LENGTH, 1},
    {"eps_b", ANY_COMPLEX, 1}, {"mu_c", ANY_COMPLEX, 1}, {"mu_b", ANY_COMPLEX, 1}, {0}};

static const struct parameter fiber_k[] = {
    {"m", ORDER, REQUIRED}, {"eps_c", ANY_COMPLEX, REQUIRED}, {"beta", ANY_COMPLEX, 0}, {"a", LENGTH, 1},
    {"eps_b", ANY_COMPLEX, 1}, {"mu_c", ANY_COMPLEX, 1}, {"mu_b", ANY_COMPLEX, 1}, {0}};

const struct relation relations[] = {
    {"fiber-beta",   CYLINDER, BETA_SQUARED, fiber_beta, GUIDED_MODES, false},
    {"fiber-eps",    CYLINDER, PERMITTIVITY, fiber_eps,  FIRST_POLES,  false},
    {"fiber-k",      CYLINDER, WAVENUMBER,   fiber_k,    NEEDS_REGION, false},
    {"layered-beta", CYLINDER, BETA_SQUARED, fiber_beta, GUIDED_MODES, true},
    {0}};
/* clang-format on */

const struct relation *relation_find(const char *name)
{
    for (const struct relation *r = relations; r->name; r++)
        if (!strcmp(r->name, name))
            return r;
    return NULL;
}

static double complex value_or(const struct values *values, const char *name, double complex fallback)
{
    const struct value *value = values_find(values, name);
    return value ? value->number : fallback;
}

static double complex numbered(const struct values *values, const char *stem, int number)
{
    char name[MAX_NAME];
    snprintf(name, sizeof name, "%s%d", stem, number);
    return values_get(values, name);
}

static void read_layers(const struct values *values, struct stack *stack)
{
    const struct value *a = values_find(values, "a");
    stack->layers = a != NULL;
    if (a)
        stack->layer[0] =
            (struct layer){creal(a->number), value_or(values, "eps_c", 1), values_get(values, "mu_c"), NULL};
    for (int n = 1; !a && n <= MAX_LAYERS && !isnan(creal(numbered(values, "a", n))); n++)
        stack->layer[stack->layers++] = (struct layer){
            creal(numbered(values, "a", n)), numbered(values, "eps", n), numbered(values, "mu", n), NULL};
    stack->layer[stack->layers] =
        (struct layer){INFINITY, values_get(values, "eps_b"), values_get(values, "mu_b"), NULL};
}

bool relation_read(const struct relation *relation, const struct values *values, struct stack *stack,
                   struct complaint *complaint)
{
    stack->geometry = relation->geometry;
    stack->unknown = relation->unknown;
    stack->target = 0;
    stack->polarisation = BOTH_POLARISATIONS;
    stack->m = (int)creal(values_get(values, "m"));
    stack->k = value_or(values, "k", 0);
    stack->beta = value_or(values, "beta", 0);
    stack->cut = creal(value_or(values, "cut", 0)) / 180 * PI;
    read_layers(values, stack);
    return stack_check(stack, complaint);
}
