#include "operand/value_formula.h"

#include "text/number.h"

#include <ctype.h>
#include <stdlib.h>

/* In 2*m the m is the order, but after a digit, a bracket or pi it is a unit. */
static struct span without_unit(const struct setting *s, int *exponent, bool *has_unit)
{
    struct span whole = span_of(s->text), bare = whole;
    *exponent = 0;
    *has_unit = s->operand->quantity == LENGTH && take_unit(&bare, exponent);
    while (*has_unit && bare.length > 0 && bare.bytes[bare.length - 1] == ' ')
        bare.length--;
    *has_unit =
        *has_unit && bare.length > 0 &&
        (isdigit((unsigned char)bare.bytes[bare.length - 1]) || strchr(".)i", bare.bytes[bare.length - 1]));
    *exponent = *has_unit ? *exponent : 0;
    return *has_unit ? bare : whole;
}

bool formula_has_unit(const struct setting *s)
{
    bool has_unit;
    without_unit(s, &(int){0}, &has_unit);
    return has_unit;
}

static bool parse(const struct setting *s, const char *variable, struct values *values, bool collect,
                  struct code *code, struct complaint *complaint)
{
    struct span bare = without_unit(s, &(int){0}, &(bool){0});
    char *text = strndup(bare.bytes, bare.length);
    bool parsed =
        text ? code_parse(code, text, (struct vocabulary){variable, values, collect, NULL}, complaint)
             : complain_of_memory(complaint);
    free(text);
    return parsed;
}

bool formula_names(const struct setting *s, struct values *names, struct complaint *complaint)
{
    struct code code;
    struct span text = span_of(s->text);
    double complex number;
    names->count = 0;
    if (text.length > 2 && text.bytes[0] == '(' && text.bytes[text.length - 1] == ')' &&
        parse_complex((struct span){text.bytes + 1, text.length - 2}, &number))
        return complain(complaint,
                        "it is not a finite number: to a spreadsheet those brackets are a minus sign");
    if (!parse(s, "", names, true, &code, complaint))
        return !complaint->system &&
               complain_at(complaint, "it is not a finite number%s, nor a formula",
                           s->operand->quantity == LENGTH ? ", bare or with nm, um, mm or m" : "");
    free(code.step);
    return true;
}

double complex operand_value(const struct family *family, const struct values *values, const char *name)
{
    struct operand operand;
    const struct value *value = values_find(values, name);
    if (value || !family_operand(family, name, &operand))
        return value ? value->number : NAN;
    if (family->relation && (!strcmp(name, "eps_s") || !strcmp(name, "mu_s")))
        return operand_value(family, values, *name == 'e' ? "eps_b" : "mu_b");
    if (operand.role == PARAMETER)
        return isfinite(operand.fallback) ? operand.fallback : NAN;
    if (operand.role != WAVELENGTH && operand.role != DIAMETER && operand.role != INDEX)
        return NAN;
    double complex target = operand_value(family, values, operand.target);
    return operand.role == WAVELENGTH ? 2 * PI / target
           : operand.role == DIAMETER ? 2 * target
                                      : csqrt(target);
}

bool formula_compile(const struct setting *s, const struct family *family, const struct values *values,
                     const char *variable, struct code *code, struct complaint *complaint)
{
    struct values names;
    if (!formula_names(s, &names, complaint))
        return false;
    for (struct value *name = names.item; name < names.item + names.count; name++)
        name->number = operand_value(family, values, name->name);
    return parse(s, variable, &names, false, code, complaint);
}

bool formula_value(const struct setting *s, const struct family *family, const struct values *values,
                   const char *variable, double complex at, double complex *value,
                   struct complaint *complaint)
{
    struct code code;
    int exponent;
    if (!formula_compile(s, family, values, variable, &code, complaint))
        return false;
    without_unit(s, &exponent, &(bool){0});
    *value = code_value(&code, at);
    if (exponent && is_finite(*value))
        *value = CMPLX(shift_decimal(creal(*value), exponent), cimag(*value));
    free(code.step);
    return true;
}
