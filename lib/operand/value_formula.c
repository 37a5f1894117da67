#include "operand/value_formula.h"

#include "base/number.h"
#include "formula/value/evaluate.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#define SAME_VALUE 1e-9 /* relative: far more than the rounding of a formula */

static bool is_name_byte(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

/*
 * The unit that starts at `at`, or NULL. In 2*m the m is the azimuthal order, but after a number, a closing
 * bracket, pi or an operand such as n1 it is metres. The ends of other names, such as eps_im, are no units.
 */
static const struct unit *unit_at(const struct setting *s, const char *at)
{
    const char *before = at, *word;
    while (before > s->text && before[-1] == ' ')
        before--;
    bool after_factor =
        before > s->text && (isdigit((unsigned char)before[-1]) || strchr(".)]i", before[-1]) ||
                             (before < at && is_name_byte(before[-1])));
    const struct unit *unit = after_factor ? leading_unit(at, unit_dimension(s->operand)) : NULL;
    for (word = at; unit && word > s->text && is_name_byte(word[-1]);)
        word--;
    if (!unit || word == at || isdigit((unsigned char)*word))
        return unit;
    char name[MAX_NAME];
    snprintf(name, sizeof name, "%.*s", (int)(at - word), word);
    return !strcmp(name, "i") || !strcmp(name, "pi") || builtin_operand(name, &(struct operand){0}) ? unit
                                                                                                    : NULL;
}

struct units formula_units(const struct setting *s)
{
    struct units units = {.exponent = NO_UNIT};
    for (const char *at = s->text; *at && s->operand->physical; at++) {
        const struct unit *unit = unit_at(s, at);
        if (!unit)
            continue;
        const char *end = at + strlen(unit->name);
        units.count++;
        units.of[unit->dimension]++;
        units.last = unit;
        units.exponent = unit->dimension == OF_LENGTH ? unit->exponent : units.exponent;
        units.at_end = end[strspn(end, " ")] ? NULL : at;
        at = end - 1;
    }
    return units;
}

/* Whether a formula names something that may already have this dimension, as a constant of the user's may. */
static bool names_a_measure(const struct family *family, const struct values *names, enum dimension dimension)
{
    for (const struct value *name = names->item; name < names->item + names->count; name++)
        if (dimension_of(family, name->name, dimension) != 0 || is_constant(family, name->name) ||
            !builtin_operand(name->name, &(struct operand){0}))
            return true;
    return false;
}

/* Where the last term of a sum begins, before `end`. */
static const char *last_term(const char *text, const char *end)
{
    const char *term = text;
    int depth = 0;
    for (const char *at = text, *last = NULL; at < end; last = *at == ' ' ? last : at, at++) {
        depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
        bool exponent =
            last && last > text && tolower((unsigned char)*last) == 'e' && strchr("0123456789.", last[-1]);
        if (depth == 0 && strchr("+-", *at) && last && !strchr("+-*/^", *last) && !exponent)
            term = at + 1;
    }
    return term;
}

/*
 * The operand's only unit, if it is at the end, holds for the whole formula, as in 300+50nm. But if the
 * formula names a length, which is already in micrometres, each unit belongs to the factor before it, as in
 * a1+60nm. A final unit of another dimension then belongs to the last term.
 */
static bool parse(const struct setting *s, const struct family *family, struct vocabulary vocabulary,
                  struct code *code, struct complaint *complaint)
{
    struct units units = formula_units(s);
    vocabulary.dimension = unit_dimension(s->operand);
    vocabulary.unit = s->operand->physical ? vocabulary.unit : NULL;
    if (!units.at_end)
        return code_parse(code, s->text, vocabulary, complaint);
    size_t size = strlen(s->text) + sizeof "()";
    char *text = malloc(size);
    if (!text)
        return complain_of_memory(complaint);
    bool own = !vocabulary.collect && units.last->dimension == vocabulary.dimension;
    bool whole = own && units.count == 1 && !names_a_measure(family, vocabulary.values, vocabulary.dimension);
    const char *from = whole ? s->text : last_term(s->text, units.at_end);
    if (whole || (own && vocabulary.dimension != OF_LENGTH))
        snprintf(text, size, "%.*s(%.*s)%s", (int)(from - s->text), s->text, (int)(units.at_end - from), from,
                 units.at_end);
    else /* the space parts the unit from a name, as in 1550/4/n1nm */
        snprintf(text, size, "%.*s %s", (int)(units.at_end - s->text), s->text, units.at_end);
    bool parsed = code_parse(code, text, vocabulary, complaint);
    free(text);
    return parsed;
}

bool formula_names(const struct setting *s, const struct parts *parts, struct values *names,
                   struct complaint *complaint)
{
    static const double ones[DIMENSIONS] = {1, 1, 1, 1, 1, 1};
    struct code code;
    struct span text = span_of(s->text);
    double complex number;
    names->count = 0;
    if (text.length > 2 && text.bytes[0] == '(' && text.bytes[text.length - 1] == ')' &&
        parse_complex((struct span){text.bytes + 1, text.length - 2}, &number))
        return complain(complaint,
                        "it is not a finite number: to a spreadsheet those brackets are a minus sign");
    enum dimension dimension = unit_dimension(s->operand);
    if (!parse(s, NULL, (struct vocabulary){"", names, true, parts, .unit = ones}, &code, complaint))
        return !complaint->system && complain_at(complaint, "it is not a finite number%s%s, nor a formula",
                                                 dimension == DIMENSIONS     ? ""
                                                 : dimension == OF_FREQUENCY ? " with "
                                                                             : ", bare or with ",
                                                 dimension == DIMENSIONS ? "" : units_of(dimension));
    free(code.step);
    return true;
}

/* Compiles the formula with all that has one dimension, whether named or typed with a unit, multiplied by
 * `scale`. */
static bool compile_scaled(const struct setting *s, struct scope scope, const char *variable,
                           enum dimension dimension, double scale, struct code *code,
                           struct complaint *complaint)
{
    struct values names;
    double unit[DIMENSIONS] = {1, 1, 1, 1, 1, 1};
    unit[dimension] = scale;
    if (!formula_names(s, scope.parts, &names, complaint))
        return false;
    for (struct value *name = names.item; name < names.item + names.count; name++) {
        name->number = operand_value(scope.family, scope.values, name->name);
        if (scale != 1)
            name->number *= pow(scale, dimension_of(scope.family, name->name, dimension));
    }
    return parse(s, scope.family, (struct vocabulary){variable, &names, false, scope.parts, .unit = unit},
                 code, complaint);
}

bool formula_compile(const struct setting *s, struct scope scope, const char *variable, struct code *code,
                     struct complaint *complaint)
{
    return compile_scaled(s, scope, variable, OF_LENGTH, 1, code, complaint);
}

bool formula_value(const struct setting *s, struct scope scope, const char *variable, double complex at,
                   double complex *value, struct complaint *complaint)
{
    struct code code;
    if (!formula_compile(s, scope, variable, &code, complaint))
        return false;
    *value = code_value(code, at);
    free(code.step);
    return true;
}

/* The test, for length: doubling every length in the formula must double a length, halve k and leave an index
 * alone. */
bool formula_is_homogeneous(const struct setting *s, struct scope scope, const char *variable,
                            double complex at, enum dimension dimension)
{
    struct complaint ignored;
    struct code code;
    double complex value;
    if (!formula_value(s, scope, variable, at, &value, &ignored) ||
        !compile_scaled(s, scope, variable, dimension, 2, &code, &ignored))
        return true;
    double complex doubled = code_value(code, dimension != OF_LENGTH ? at
                                              : *variable == 'k'     ? at / 2
                                                                     : 2 * at);
    free(code.step);
    return !(magnitude(doubled / exp2(dimension_of(scope.family, s->operand->name, dimension)) - value) >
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
    bool parsed = copy && code_parse(&code, copy, (struct vocabulary){"", &none, .unit = NULL}, &ignored);
    free(copy);
    if (!parsed)
        return false;
    *number = code_value(code, 0);
    free(code.step);
    return is_finite(*number);
}
