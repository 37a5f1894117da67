#include "formula/parser.h"

#include <ctype.h>
#include <string.h>

bool parser_point_at(const struct parser *p, const char *at)
{
    const char *from = at - p->text > 40 ? at - 40 : p->text;
    int column = 1, indent = 0;
    for (const char *c = p->text; c < at; c++) {
        bool starts_character = (*c & 0xC0) != 0x80;
        column += starts_character;
        indent += starts_character && c >= from;
    }
    struct complaint cause = *p->complaint;
    return complain(p->complaint, "column %d of %s: %.200s\n    %.70s\n    %*s^", column,
                    p->part ? p->part : "the expression", cause.text, from, indent, "");
}

bool parser_fail(const struct parser *p, const char *at, const char *cause)
{
    complain(p->complaint, "%s", cause);
    return parser_point_at(p, at);
}

bool parser_take(struct parser *p, const char *token)
{
    while (isspace((unsigned char)*p->at))
        p->at++;
    bool found = !strncmp(p->at, token, strlen(token));
    p->at += found ? strlen(token) : 0;
    return found;
}

static bool are_constants(const struct parser *p, size_t count)
{
    for (size_t i = 1; i <= count; i++)
        if (p->code.length < i || p->code.step[p->code.length - i].operation != PUSH)
            return false;
    return count > 0;
}

/*
 * False if the result would not fit a plain number, which is then left to be worked out when the code runs.
 */
static bool fold(struct parser *p, const struct instruction *instruction, size_t operands)
{
    struct instruction *first = &p->code.step[p->code.length - operands];
    struct wide x[MAX_MATRIX * MAX_MATRIX] = {{{0, 0}, 0}};
    double error[MAX_MATRIX * MAX_MATRIX] = {0};
    for (size_t i = 0; i < operands; i++) {
        x[i].x.v = first[i].number;
        error[i] = first[i].error;
    }
    struct wide result = instruction_apply(instruction, x);
    if (fabs(result.twos) > 900)
        return false;
    first->error = instruction_error(instruction, x, error) * exp2(result.twos);
    first->number = narrow(result).v;
    p->code.length -= operands - 1;
    return true;
}

bool parser_emit(struct parser *p, struct instruction instruction)
{
    size_t operands = (size_t)operand_count(&instruction);
    p->height += 1 - (int)operands;
    if (p->height >= STACK - 1)
        return parser_fail(p, p->at, "too many operands are waiting; the determinants are nested too deeply");
    if (are_constants(p, operands) && fold(p, &instruction, operands))
        return true;
    struct instruction *step = grow(p->code.step, &p->capacity, p->code.length + 1, sizeof *step);
    if (!step)
        return complain_of_memory(p->complaint);
    p->code.step = step;
    step[p->code.length++] = instruction;
    return true;
}

bool parser_push(struct parser *p, double complex number)
{
    bool whole = number == CMPLX(rint(creal(number)), rint(cimag(number))) && magnitude(number) < 0x1p53;
    return parser_emit(p, (struct instruction){.operation = PUSH,
                                               .number = number,
                                               .error = whole ? 0 : DBL_EPSILON / 2 * magnitude(number)});
}

bool parser_pop_real(struct parser *p, double limit, bool whole, double *number)
{
    double complex top = are_constants(p, 1) ? p->code.step[p->code.length - 1].number : NAN;
    if (top != (whole ? rint(creal(top)) : creal(top)) || !(fabs(creal(top)) <= limit))
        return false;
    *number = creal(top);
    p->code.length--;
    p->height--;
    return true;
}
