#include "formula/parse/parser.h"

#include "formula/value/evaluate.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool parser_fail(const struct parser *p, const char *at, const char *format, ...)
{
    char cause[sizeof p->complaint->text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    const char *from = at - p->text > 40 ? at - 40 : p->text;
    int column = 1, indent = 0;
    for (const char *c = p->text; c < at; c++) {
        bool starts_character = (*c & 0xC0) != 0x80;
        column += starts_character;
        indent += starts_character && c >= from;
    }
    return complain(p->complaint, "column %d of %s: %.200s\n    %.70s\n    %*s^", column,
                    p->part ? p->part : "the expression", cause, from, indent, "");
}

bool parser_take(struct parser *p, const char *token)
{
    while (isspace((unsigned char)*p->at))
        p->at++;
    bool found = !strncmp(p->at, token, strlen(token));
    p->at += found ? strlen(token) : 0;
    return found;
}

bool parser_emit(struct parser *p, struct instruction instruction)
{
    struct instruction *step = grow(p->code.step, &p->capacity, p->code.length + 1, sizeof *step);
    if (!step)
        return complain_of_memory(p->complaint);
    p->code.step = step;
    step[p->code.length++] = instruction;
    return true;
}

bool parser_push(struct parser *p, double complex number)
{
    return parser_emit(p, (struct instruction){.operation = PUSH, .number = number});
}

double complex parser_constant(const struct parser *p, struct code operand)
{
    return !code_is_constant(operand) ? NAN : p->names.collect ? 1 : code_value(operand, 0);
}

bool parser_pop_real(struct parser *p, double limit, bool whole, double *number)
{
    struct code top = code_before(p->code.step + p->code.length);
    double complex value = parser_constant(p, top);
    if (!is_real_within(value, limit, whole))
        return false;
    *number = creal(value);
    p->code.length -= top.length;
    return true;
}
