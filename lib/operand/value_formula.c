#include "operand/value_formula.h"

#include "base/number.h"
#include "base/unit.h"
#include "formula/parse/parse.h"
#include "formula/value/evaluate.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#define SAME_VALUE 1e-9 /* relative: far more than the rounding of a formula */

/*
 * The length of the unit that starts at `at`, or 0. In 2*m the m is the azimuthal order, but after a digit, a
 * closing bracket or pi it is metres.
 */
static size_t unit_at(const char *text, const char *at, int *exponent)
{
    const char *before = at;
    while (before > text && before[-1] == ' ')
        before--;
    bool after_factor = before > text && (isdigit((unsigned char)before[-1]) || strchr(".)]i", before[-1]));
    return after_factor ? leading_unit(at, exponent) : 0;
}

struct units formula_units(const struct setting *s)
{
    struct units units = {0, NULL, NO_UNIT};
    for (const char *at = s->text; *at && s->operand->physical; at++) {
        size_t length = unit_at(s->text, at, &units.exponent);
        units.count += length > 0;
        if (length && !at[length + strspn(at + length, " ")])
            units.at_end = at;
    }
    return units;
}

/* The power of length that a name stands for: 1 for a radius, −1 for k, and 0 for an index. */
static int dimension_of(const char *name)
{
    struct operand operand;
    if (!strcmp(name, "k") || !strcmp(name, "beta"))
        return -1;
    return !strcmp(name, "r") || (builtin_operand(name, &operand) && operand.quantity == LENGTH);
}

/*
 * A length's only unit, if it is at the end, holds for the whole formula, as in 300+50nm. But if the formula
 * names a length, which is already in micrometres, each unit belongs to the factor before it, as in a1+60nm.
 * A constant of the user's may be a length too.
 */
static bool unit_is_of_whole(const struct setting *s, struct units units, const struct values *names)
{
    bool whole = takes_unit(s->operand) && units.count == 1 && units.at_end;
    for (size_t i = 0; i < names->count && whole; i++)
        whole = dimension_of(names->item[i].name) == 0 &&
                builtin_operand(names->item[i].name, &(struct operand){0});
    return whole;
}

/* Puts a space before a final unit, which may follow a name, as in 1550/4/n1nm, and parses the formula. */
static bool parse(const struct setting *s, struct vocabulary vocabulary, struct code *code,
                  struct complaint *complaint)
{
    struct units units = formula_units(s);
    vocabulary.micrometre *= s->operand->physical;
    if (!units.at_end)
        return code_parse(code, s->text, vocabulary, complaint);
    size_t size = strlen(s->text) + sizeof "()";
    char *text = malloc(size);
    if (!text)
        return complain_of_memory(complaint);
    snprintf(text, size,
             !vocabulary.collect && unit_is_of_whole(s, units, vocabulary.values) ? "(%.*s)%s" : "%.*s %s",
             (int)(units.at_end - s->text), s->text, units.at_end);
    bool parsed = code_parse(code, text, vocabulary, complaint);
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
    if (!parse(s, (struct vocabulary){"", names, true, NULL, 1}, &code, complaint))
        return !complaint->system &&
               complain_at(complaint, "it is not a finite number%s, nor a formula",
                           takes_unit(s->operand) ? ", bare or with nm, um, mm or m" : "");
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

/* Compiles the formula with every length, whether named or typed with a unit, multiplied by `scale`. */
static bool compile_scaled(const struct setting *s, const struct family *family, const struct values *values,
                           const char *variable, double scale, struct code *code, struct complaint *complaint)
{
    struct values names;
    if (!formula_names(s, &names, complaint))
        return false;
    for (struct value *name = names.item; name < names.item + names.count; name++) {
        name->number = operand_value(family, values, name->name);
        if (scale != 1)
            name->number *= pow(scale, dimension_of(name->name));
    }
    return parse(s, (struct vocabulary){variable, &names, false, NULL, scale}, code, complaint);
}

bool formula_compile(const struct setting *s, const struct family *family, const struct values *values,
                     const char *variable, struct code *code, struct complaint *complaint)
{
    return compile_scaled(s, family, values, variable, 1, code, complaint);
}

bool formula_value(const struct setting *s, const struct family *family, const struct values *values,
                   const char *variable, double complex at, double complex *value,
                   struct complaint *complaint)
{
    struct code code;
    if (!formula_compile(s, family, values, variable, &code, complaint))
        return false;
    *value = code_value(code, at);
    free(code.step);
    return true;
}

/* The test: doubling every length in the formula must double a length, halve k and leave an index alone. */
bool formula_is_homogeneous(const struct setting *s, const struct family *family, const struct values *values,
                            const char *variable, double complex at)
{
    struct complaint ignored;
    struct code code;
    double complex value;
    if (!formula_value(s, family, values, variable, at, &value, &ignored) ||
        !compile_scaled(s, family, values, variable, 2, &code, &ignored))
        return true;
    double complex doubled = code_value(code, at * exp2(dimension_of(variable)));
    free(code.step);
    return !(magnitude(doubled / exp2(dimension_of(s->operand->name)) - value) >
             SAME_VALUE * magnitude(value));
}

bool constant_value(struct span text, double complex *number)
{
    static struct values none; /* never written, since names are not collected */
    struct complaint ignored;
    struct code code;
    if (parse_complex(text, number))
        return true;
    char *copy = strndup(text.bytes, text.length);
    bool parsed = copy && code_parse(&code, copy, (struct vocabulary){"", &none, false, NULL, 0}, &ignored);
    free(copy);
    if (!parsed)
        return false;
    *number = code_value(code, 0);
    free(code.step);
    return is_finite(*number);
}
