#include "operand/scope.h"

struct graphene graphene_of(const struct family *family, const struct values *values)
{
    double temperature = creal(operand_value(family, values, "temperature"));
    return (struct graphene){creal(operand_value(family, values, "fermi")),
                             creal(operand_value(family, values, "relaxation")),
                             isnan(temperature) ? ROOM_TEMPERATURE : temperature};
}

static double complex graphene_value(const struct family *family, const struct values *values)
{
    struct graphene g = graphene_of(family, values);
    double complex k = values_get(values, "k");
    return is_finite(k + g.fermi + g.relaxation) ? graphene_conductivity(&g, k).v : NAN;
}

double complex operand_value(const struct family *family, const struct values *values, const char *name)
{
    struct operand operand;
    if (family->has_graphene && !strcmp(name, GRAPHENE))
        return graphene_value(family, values);
    bool known = family_operand(family, name, &operand);
    const struct value *value = values_find(values, known ? key_of(&operand) : name);
    if (value || !known)
        return value ? value->number : NAN;
    if (operand.role == PARAMETER && operand.component) {
        operand.name[strlen(name) - 2] = '\0';
        return operand_value(family, values, operand.name);
    }
    if (operand.role == PARAMETER && family->relation && (!strcmp(name, "eps_s") || !strcmp(name, "mu_s")))
        return operand_value(family, values, *name == 'e' ? "eps_b" : "mu_b");
    if (operand.role == PARAMETER)
        return isfinite(operand.fallback) ? operand.fallback : NAN;
    if (operand.role != WAVELENGTH && operand.role != DIAMETER && operand.role != INDEX)
        return NAN;
    double complex target = operand_value(family, values, operand.target);
    return operand.quantity == FREQUENCY ? LIGHT_SPEED_UM_THZ / (2 * PI) * target
           : operand.role == WAVELENGTH  ? 2 * PI / target
           : operand.role == DIAMETER    ? 2 * target
                                         : csqrt(target);
}

bool is_constant(const struct family *family, const char *name)
{
    struct operand operand;
    return family->constants && family_operand(family, name, &operand) && operand.role == CONSTANT;
}

int dimension_of(const struct family *family, const char *name, enum dimension dimension)
{
    struct operand operand;
    if (is_constant(family, name))
        return family_operand(family, name, &operand) && operand.quantity != MEASURE &&
               unit_dimension(&operand) == dimension;
    if (dimension == OF_LENGTH && (!strcmp(name, "k") || !strcmp(name, "beta")))
        return -1;
    if (!strcmp(name, "r") || !strcmp(name, GRAPHENE))
        return dimension == (*name == 'r' ? OF_LENGTH : OF_CONDUCTANCE);
    return builtin_operand(name, &operand) && unit_dimension(&operand) == dimension;
}
