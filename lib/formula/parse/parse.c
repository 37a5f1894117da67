/*
 * Compiles a formula by recursive descent.
 *
 *     equation = sum [ ("=" | "==") sum ]
 *     sum      = product { ("+" | "-") product }
 *     product  = factor { [ "*" | "/" ] factor }
 *     factor   = signed [ unit ]
 *     signed   = ("+" | "-") signed | atom [ ("^" | "**") signed ]
 *     atom     = number | name | "(" sum ")" | name "(" sum { ("," | ";") sum } ")"
 *
 * MATLAB's dots before operators, Python's module names and Mathematica's square brackets are taken too.
 */
#include "base/number.h"
#include "base/unit.h"
#include "formula/parse/call.h"
#include "formula/parse/foreign.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define MINUS_SIGN "\xE2\x88\x92" /* U+2212, as pasted from a paper */

static bool parse_sum(struct parser *p);
static bool parse_signed(struct parser *p);

static bool emit_operation(struct parser *p, enum operation operation)
{
    return parser_emit(p, (struct instruction){.operation = operation});
}

static bool push_pi(struct parser *p)
{
    return parser_emit(p, (struct instruction){.operation = PUSH_PI, .number = PI});
}

/* A constant whole exponent makes a WHOLE_POWER, which has no cut. */
static bool emit_power(struct parser *p)
{
    double whole;
    return parser_pop_real(p, 1e6, true, &whole)
               ? parser_emit(p, (struct instruction){.operation = WHOLE_POWER, .whole = (int)whole})
               : emit_operation(p, POWER);
}

static bool take_minus(struct parser *p)
{
    return parser_take(p, "-") || parser_take(p, MINUS_SIGN);
}

static bool is_name_byte(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

/*
 * Pushes a number with more digits than a double holds as a sum of 15-digit pieces, so that Arb gets them
 * all.
 */
static bool push_pieces(struct parser *p, const char *start, bool imaginary)
{
    const char *end = start + strspn(start, "0123456789.");
    long place = (long)strspn(start, "0123456789") +
                 (end < p->at && (*end == 'e' || *end == 'E') ? strtol(end + 1, NULL, 10) : 0);
    bool pushed = true;
    for (const char *c = start; c < end && pushed;) {
        char piece[NUMBER_BYTES];
        int count = 0;
        bool first = c == start;
        for (; c < end && count < DBL_DIG; c++)
            if (*c != '.')
                piece[count++] = *c;
        snprintf(piece + count, sizeof piece - (size_t)count, "e%ld", place -= count);
        double x = strtod(piece, NULL);
        pushed = parser_push(p, imaginary ? CMPLX(0, x) : x) && (first || emit_operation(p, ADD));
    }
    return pushed;
}

static bool parse_number(struct parser *p)
{
    const char *start = p->at;
    char *end;
    double x = strtod(start, &end);
    if (end == start || strspn(start, "0123456789.eE+-") < (size_t)(end - start))
        return parser_fail(p, start, "this is not a decimal number");
    if (!isfinite(x))
        return parser_fail(p, start, "this number is too large");
    bool imaginary = (*end == 'i' || *end == 'j') && !is_name_byte(end[1]);
    int digits = 0;
    for (const char *c = start + strspn(start, "0."); c < end && *c != 'e' && *c != 'E'; c++)
        digits += *c != '.';
    p->at = end + imaginary;
    return digits > DBL_DECIMAL_DIG && x != 0 ? push_pieces(p, start, imaginary)
                                              : parser_push(p, imaginary ? CMPLX(0, x) : x);
}

static bool close_with(struct parser *p, const char *bracket)
{
    return parser_take(p, bracket) ||
           parser_fail(p, p->at,
                       *bracket == ')' ? "expected ')' or an operator; a product needs '*'"
                                       : "expected ']' or an operator; a product needs '*'");
}

/* Parses a sum within brackets of its own, where a space makes a product even inside a MATLAB matrix. */
static bool parse_inner_sum(struct parser *p)
{
    bool in_matrix = p->in_matrix;
    p->in_matrix = false;
    bool parsed = parse_sum(p);
    p->in_matrix = in_matrix;
    return parsed;
}

static bool parse_call(struct parser *p, int which, const char *start, const char *bracket)
{
    const struct builtin *f = &builtins[which];
    int operands = 0;
    if (f->kind == OF_INVERSE && !parser_push(p, 1))
        return false;
    do {
        if (!parse_inner_sum(p))
            return false;
        operands++;
    } while (parser_take(p, ","));
    return close_with(p, bracket) && (f->kind != OF_INVERSE || emit_operation(p, DIVIDE)) &&
           call_emit(p, f->kind == OF_INVERSE ? builtin_named(f->other, false) : which, operands, start);
}

static bool parse_determinant(struct parser *p, const char *bracket)
{
    static const char shape[] = "write a square matrix of up to 64 rows as det(a, b; c, d)";
    int rows = 0, columns = 0;
    bool matlab = parser_take(p, "["), in_matrix = p->in_matrix;
    p->in_matrix = matlab;
    do {
        int count = 0;
        do {
            if (parser_take(p, "[") || parser_take(p, "{") || ++count > MAX_MATRIX)
                return parser_fail(p, p->at, shape);
            if (!parse_sum(p))
                return false;
        } while (parser_take(p, ","));
        if (matlab && *p->at && !strchr(";])", *p->at))
            return parser_fail(p, p->at, "between square brackets, entries need ',' and a product needs '*'");
        if ((rows > 0 && count != columns) || ++rows > MAX_MATRIX)
            return parser_fail(p, p->at, shape);
        columns = count;
    } while (parser_take(p, ";"));
    p->in_matrix = in_matrix;
    if (rows != columns)
        return parser_fail(p, p->at, shape);
    return (!matlab || close_with(p, "]")) && close_with(p, bracket) &&
           parser_emit(p, (struct instruction){.operation = DETERMINANT, .whole = rows});
}

/* Parses a named part's text in place of its name. Parts that form a cycle run into the limit on nesting. */
static bool parse_part(struct parser *p, size_t index, const char *start)
{
    struct parser outer = *p;
    if ((p->expanded += strlen(p->names.parts->text[index])) > MAX_EXPANDED)
        return parser_fail(
            p, start,
            "with its named parts written out, the formula is longer than the limit of 200000 bytes");
    if (p->depth >= MAX_NESTING)
        return parser_fail(p, start,
                           "the named parts form a cycle, or are nested deeper than the limit of 100");
    p->text = p->at = p->names.parts->text[index];
    p->part = p->names.parts->name[index];
    p->mathematica = strchr(p->text, '[');
    bool parsed =
        parse_inner_sum(p) && (!*p->at || parser_fail(p, p->at, "expected an operator; a product needs '*'"));
    p->text = outer.text;
    p->at = outer.at;
    p->part = outer.part;
    p->mathematica = outer.mathematica;
    return parsed;
}

static bool parse_value(struct parser *p, const char *start, const char *name, bool in_module)
{
    struct values *values = p->names.values;
    if (!strcmp(name, p->names.variable))
        return emit_operation(p, PUSH_Z);
    if (!strcmp(name, "i") || !strcmp(name, "pi") ||
        (p->mathematica && (!strcmp(name, "I") || !strcmp(name, "Pi"))))
        return name[1] ? push_pi(p) : parser_push(p, CMPLX(0, 1));
    if ((in_module && !strcmp(name, "e")) || (p->mathematica && !strcmp(name, "E")))
        return parser_push(p, 1) && call_emit(p, builtin_named("exp", false), 1, start);
    for (size_t i = 0; p->names.parts && i < p->names.parts->count; i++)
        if (!strcmp(name, p->names.parts->name[i]))
            return parse_part(p, i, start);
    if (!values_find(values, name) && !(p->names.collect && values_set(values, name, 1)))
        return parser_fail(p, start, p->names.collect ? "'%s' is one name too many%s" : "'%s' has no value%s",
                           name, foreign_constant(name));
    return parser_push(p, values_get(values, name));
}

static bool parse_name(struct parser *p)
{
    bool in_module = foreign_modules(p);
    const char *start = p->at;
    char name[MAX_NAME] = {0};
    while (is_name_byte(*p->at))
        p->at++;
    if (p->at - start >= MAX_NAME)
        return parser_fail(p, start, "a name may have at most 31 characters");
    memcpy(name, start, (size_t)(p->at - start));
    if (*p->at == '\'')
        return parser_fail(p, p->at,
                           "write a derivative out; for J' that is (besselj(m-1,z)-besselj(m+1,z))/2");
    bool is_power = !strcasecmp(name, "pow") || !strcasecmp(name, "power"), is_det = !strcasecmp(name, "det");
    bool is_function = is_power || is_det || builtin_named(name, true) >= 0;
    bool is_factor = !strcmp(name, p->names.variable) || !strcmp(name, "z") || !strcmp(name, "i") ||
                     !strcmp(name, "pi") ||
                     (p->mathematica && p->at[strspn(p->at, " ")] == '(' && !is_function);
    const char *bracket = is_factor ? NULL : parser_take(p, "(") ? ")" : parser_take(p, "[") ? "]" : NULL;
    int which = builtin_named(name, bracket);
    if (bracket && *bracket == ')' && !strncmp(name, "Elliptic", strlen("Elliptic")))
        return parser_fail(
            p, start,
            "Maple's elliptic integrals take the modulus k; ours take its square, as in ellipk(k^2)");
    if (!bracket)
        return which >= 0 && !builtins[which].unreserved
                   ? parser_fail(p, p->at, "expected '(' after the function's name")
                   : parse_value(p, start, name, in_module);
    if (is_power)
        return parse_sum(p) &&
               (parser_take(p, ",") || parser_fail(p, p->at, "expected ',' and the exponent")) &&
               parse_sum(p) && close_with(p, bracket) && emit_power(p);
    return which >= 0 ? parse_call(p, which, start, bracket)
           : is_det   ? parse_determinant(p, bracket)
                      : foreign_refuse(p, start, name);
}

static bool parse_atom(struct parser *p)
{
    if (parser_take(p, "("))
        return parse_inner_sum(p) && close_with(p, ")");
    if (parser_take(p, "π"))
        return push_pi(p);
    if (isdigit((unsigned char)*p->at) || *p->at == '.')
        return parse_number(p);
    return is_name_byte(*p->at) ? parse_name(p) : parser_fail(p, p->at, "expected a number, a name or '('");
}

static bool parse_power(struct parser *p)
{
    if (!parse_atom(p))
        return false;
    if (parser_take(p, "²") || parser_take(p, "³"))
        return parser_push(p, p->at[-1] == "²"[1] ? 2 : 3) && emit_power(p);
    if (!parser_take(p, "^") && !parser_take(p, "**") && !parser_take(p, ".^"))
        return true;
    if (!parse_signed(p))
        return false;
    p->exponent_end = p->at;
    return emit_power(p);
}

static bool parse_signed(struct parser *p)
{
    if (p->depth++ > MAX_NESTING)
        return parser_fail(p, p->at, "nested deeper than the limit of 100");
    bool parsed;
    if (take_minus(p))
        parsed = parse_signed(p) && emit_operation(p, NEGATE);
    else
        parsed = parser_take(p, "+") ? parse_signed(p) : parse_power(p);
    p->depth--;
    return parsed;
}

/* A factor may have a unit. A constant's decimal point is moved, so that 30nm is exactly 0.03um. */
static bool parse_factor(struct parser *p)
{
    if (!parse_signed(p))
        return false;
    double number;
    const struct unit *unit =
        p->names.unit ? leading_unit(p->at + strspn(p->at, " "), p->names.dimension) : NULL;
    if (!unit)
        return true;
    p->at += strspn(p->at, " ") + strlen(unit->name);
    if (parser_take(p, "^") || parser_take(p, "**") || parser_take(p, "²"))
        return parser_fail(p, p->at - 1, "put a length in brackets to raise it to a power, as in (0.1um)^2");
    if (parser_pop_real(p, DBL_MAX, false, &number))
        return parser_push(p, unit_convert(unit, number) * p->names.unit[unit->dimension]);
    return parser_push(p, unit_convert(unit, p->names.unit[unit->dimension])) && emit_operation(p, MULTIPLY);
}

/*
 * Whether another factor follows with no '*', as in 2z. A number does not count, since "1 000" or "z 2" is
 * more likely a slip.
 */
static bool factor_follows(struct parser *p)
{
    parser_take(p, "");
    return !p->names.unit && !p->in_matrix &&
           (isalpha((unsigned char)*p->at) || *p->at == '(' || !strncmp(p->at, "π", strlen("π")));
}

/*
 * Refuses a product with no '*' where readers differ: is 1/2 z equal to z/2, and has 2^3z a z in its
 * exponent?
 */
static bool check_implicit_product(struct parser *p, bool after_division)
{
    if (after_division)
        return parser_fail(p, p->at, "after '/' a product needs '*' or brackets: write a/b*c or a/(b*c)");
    return p->at != p->exponent_end || isspace((unsigned char)p->at[-1]) ||
           parser_fail(p, p->at,
                       "after a power a product needs '*', a space or brackets: write a^b*c or a^(b*c)");
}

static bool parse_product(struct parser *p)
{
    bool parsed = parse_factor(p);
    for (bool divide = false; parsed;) {
        bool after_division = divide;
        divide = parser_take(p, "/") || parser_take(p, "./");
        bool times = !divide && (parser_take(p, "*") || parser_take(p, ".*") || parser_take(p, "×") ||
                                 parser_take(p, "·"));
        if (times && *p->at == '^')
            return parser_fail(p, p->at - 1, "write a power of ten as in 1.5e-3");
        if (!divide && !times && !factor_follows(p))
            break;
        parsed = (divide || times || check_implicit_product(p, after_division)) && parse_factor(p) &&
                 emit_operation(p, divide ? DIVIDE : MULTIPLY);
    }
    return parsed;
}

static bool parse_sum(struct parser *p)
{
    bool parsed = parse_product(p);
    while (parsed) {
        bool subtract = take_minus(p);
        if (!subtract && !parser_take(p, "+"))
            break;
        parsed = parse_product(p) && emit_operation(p, subtract ? SUBTRACT : ADD);
    }
    return parsed;
}

bool code_parse(struct code *code, const char *text, struct vocabulary vocabulary,
                struct complaint *complaint)
{
    struct parser p = {text, text, .names = vocabulary,
                       .mathematica = strchr(text, '[') && !strstr(text, "(["), .complaint = complaint};
    bool parsed = strlen(text) <= MAX_EXPRESSION ||
                  complain(complaint, "the expression is longer than the limit of %d bytes", MAX_EXPRESSION);
    bool equation = !strcmp(vocabulary.variable, "z");
    if (equation)
        foreign_definition(&p);
    parsed = parsed && parse_sum(&p);
    if (parsed && equation && (parser_take(&p, "==") || parser_take(&p, "=")))
        parsed = parse_sum(&p) && emit_operation(&p, SUBTRACT);
    if (parsed && equation && parser_take(&p, ";") && *p.at)
        p.at--;
    parsed = parsed && (!*p.at || parser_fail(&p, p.at, "expected an operator; a product needs '*'"));
    *code = p.code;
    if (!parsed)
        free(p.code.step);
    return parsed;
}
