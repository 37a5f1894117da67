/*
 * Compiles a formula by recursive descent.
 *
 *     sum     = product { ("+" | "-") product }
 *     product = signed { ("*" | "/") signed }
 *     signed  = ("+" | "-") signed | atom [ ("^" | "**") signed ]
 *     atom    = number | name | name "(" [ sum "," ] sum ")" | "(" sum ")"
 */
#include "formula/code.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define MINUS_SIGN "\xE2\x88\x92" /* U+2212, as pasted from a paper */

struct parser {
    const char *text, *at, *variable;
    struct values *values;
    bool collect, entire;
    int depth;
    struct instruction *code;
    size_t length, capacity;
    struct complaint *complaint;
};

/* Adds the column, and the text round it with a caret beneath, to the complaint already made. */
static bool point_at(const struct parser *p, const char *at)
{
    const char *from = at - p->text > 40 ? at - 40 : p->text;
    int column = 1, indent = 0;
    for (const char *c = p->text; c < at; c++) {
        bool starts_character = (*c & 0xC0) != 0x80;
        column += starts_character;
        indent += starts_character && c >= from;
    }
    struct complaint cause = *p->complaint;
    return complain(p->complaint, "column %d of the expression: %.200s\n    %.70s\n    %*s^", column,
                    cause.text, from, indent, "");
}

static bool fail(const struct parser *p, const char *at, const char *cause)
{
    complain(p->complaint, "%s", cause);
    return point_at(p, at);
}

static bool take(struct parser *p, const char *token)
{
    while (isspace((unsigned char)*p->at))
        p->at++;
    bool found = !strncmp(p->at, token, strlen(token));
    p->at += found ? strlen(token) : 0;
    return found;
}

static bool take_minus(struct parser *p)
{
    return take(p, "-") || take(p, MINUS_SIGN);
}

/* The operand `back` from the top, if it and those above it are constants. */
static struct instruction *constant(const struct parser *p, size_t back)
{
    for (size_t i = 1; i <= back; i++)
        if (p->length < i || p->code[p->length - i].operation != PUSH)
            return NULL;
    return &p->code[p->length - back];
}

/* Appends an instruction, or carries it out now if its operands are constants. */
static bool emit(struct parser *p, struct instruction instruction, bool keeps_entire)
{
    size_t operands = (size_t)(instruction.operation > PUSH_Z) + (instruction.operation >= ADD);
    struct instruction *first = operands ? constant(p, operands) : NULL;
    if (first) {
        struct dual a = {first->number, 0}, b = {first[operands - 1].number, 0};
        first->error = instruction_error(&instruction, a.v, first->error, b.v, first[operands - 1].error);
        first->number = instruction_apply(&instruction, a, b).v;
        p->length -= operands - 1;
        return true;
    }
    struct instruction *code = grow(p->code, &p->capacity, p->length + 1, sizeof *code);
    if (!code)
        return complain_of_memory(p->complaint);
    p->code = code;
    code[p->length++] = instruction;
    p->entire &= keeps_entire;
    return true;
}

static bool push(struct parser *p, double complex number)
{
    bool whole = number == CMPLX(rint(creal(number)), rint(cimag(number))) && magnitude(number) < 0x1p53;
    double error = whole ? 0 : DBL_EPSILON / 2 * magnitude(number);
    return emit(p, (struct instruction){.operation = PUSH, .number = number, .error = error}, true);
}

/* Takes the top operand off if it is a whole number up to `limit`. */
static bool pop_whole(struct parser *p, double limit, int *whole)
{
    const struct instruction *top = constant(p, 1);
    if (!top || top->number != rint(creal(top->number)) || !(fabs(creal(top->number)) <= limit))
        return false;
    *whole = (int)creal(top->number);
    p->length--;
    return true;
}

static bool parse_sum(struct parser *p);

static bool is_name_byte(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

static bool parse_number(struct parser *p)
{
    const char *start = p->at;
    char *end;
    double x = strtod(start, &end);
    if (end == start || strspn(start, "0123456789.eE+-") < (size_t)(end - start))
        return fail(p, start, "this is not a decimal number");
    if (!isfinite(x))
        return fail(p, start, "this number is too large");
    bool imaginary = (*end == 'i' || *end == 'j') && !is_name_byte(end[1]);
    p->at = end + imaginary;
    return push(p, imaginary ? CMPLX(0, x) : x);
}

static bool parse_closed(struct parser *p)
{
    return parse_sum(p) && (take(p, ")") || fail(p, p->at, "expected ')' or an operator"));
}

static bool parse_call(struct parser *p, int which)
{
    struct instruction call = {.operation = builtins[which].at ? CALL : CALL_BESSEL, .which = which};
    if (!take(p, "("))
        return fail(p, p->at, "expected '(' after the function's name");
    if (call.operation == CALL_BESSEL) {
        const char *order = p->at;
        if (!parse_sum(p))
            return false;
        if (!take(p, ","))
            return fail(p, p->at, "expected ',': a Bessel function takes an order and an argument");
        if (p->collect && constant(p, 1))
            p->length--; /* the order's parameters have no values yet */
        else if (!pop_whole(p, MAX_BESSEL_ORDER, &call.whole))
            return fail(p, order, "the order must be a whole number up to 10000, and free of z");
    }
    return parse_closed(p) && emit(p, call, builtins[which].entire);
}

static bool parse_name(struct parser *p)
{
    const char *start = p->at;
    char name[MAX_NAME] = {0};
    while (is_name_byte(*p->at))
        p->at++;
    if (p->at - start >= MAX_NAME)
        return fail(p, start, "a name may have at most 31 characters");
    memcpy(name, start, (size_t)(p->at - start));
    for (int which = 0; builtins[which].name; which++)
        if (!strcmp(name, builtins[which].name))
            return parse_call(p, which);
    if (take(p, "(")) {
        complain(p->complaint,
                 "'%s' is not a function; winding-functions(7) lists them, and a product needs '*'", name);
        return point_at(p, start);
    }
    if (!strcmp(name, p->variable))
        return emit(p, (struct instruction){.operation = PUSH_Z}, true);
    if (!strcmp(name, "i") || !strcmp(name, "pi"))
        return push(p, name[1] ? PI : CMPLX(0, 1));
    if (!values_find(p->values, name) && !(p->collect && values_set(p->values, name, 1))) {
        complain(p->complaint, p->collect ? "'%s' is one name too many" : "'%s' has no value", name);
        return point_at(p, start);
    }
    return push(p, values_get(p->values, name));
}

static bool parse_atom(struct parser *p)
{
    if (take(p, "("))
        return parse_closed(p);
    if (isdigit((unsigned char)*p->at) || *p->at == '.')
        return parse_number(p);
    return is_name_byte(*p->at) ? parse_name(p) : fail(p, p->at, "expected a number, a name or '('");
}

static bool parse_signed(struct parser *p);

static bool parse_power(struct parser *p)
{
    if (!parse_atom(p))
        return false;
    if (!take(p, "^") && !take(p, "**"))
        return true;
    bool constant_base = constant(p, 1);
    struct instruction whole = {.operation = WHOLE_POWER};
    if (!parse_signed(p))
        return false;
    return pop_whole(p, 1e6, &whole.whole) ? emit(p, whole, whole.whole >= 0)
                                           : emit(p, (struct instruction){.operation = POWER}, constant_base);
}

static bool parse_signed(struct parser *p)
{
    if (p->depth++ > MAX_NESTING)
        return fail(p, p->at, "nested deeper than the limit of 100");
    bool parsed;
    if (take_minus(p))
        parsed = parse_signed(p) && emit(p, (struct instruction){.operation = NEGATE}, true);
    else
        parsed = take(p, "+") ? parse_signed(p) : parse_power(p);
    p->depth--;
    return parsed;
}

static bool parse_product(struct parser *p)
{
    bool parsed = parse_signed(p);
    while (parsed) {
        bool divide = take(p, "/");
        if (!divide && !take(p, "*"))
            break;
        parsed = parse_signed(p) && emit(p, (struct instruction){.operation = divide ? DIVIDE : MULTIPLY},
                                         !divide || constant(p, 1));
    }
    return parsed;
}

static bool parse_sum(struct parser *p)
{
    bool parsed = parse_product(p);
    while (parsed) {
        bool subtract = take_minus(p);
        if (!subtract && !take(p, "+"))
            break;
        parsed =
            parse_product(p) && emit(p, (struct instruction){.operation = subtract ? SUBTRACT : ADD}, true);
    }
    return parsed;
}

bool code_parse(struct code *code, const char *text, const char *variable, struct values *values,
                bool collect, struct complaint *complaint)
{
    struct parser p = {text, text, variable, values, collect, .entire = true, .complaint = complaint};
    bool parsed = strlen(text) <= MAX_EXPRESSION ||
                  complain(complaint, "the expression is longer than the limit of %d bytes", MAX_EXPRESSION);
    parsed =
        parsed && parse_sum(&p) && (!*p.at || fail(&p, p.at, "expected an operator; a product needs '*'"));
    *code = (struct code){p.code, p.length, p.entire};
    if (!parsed)
        free(p.code);
    return parsed;
}
