/* The parts of a formula that it divides by, or that have cuts. */
#include "formula/code.h"

#include <stdlib.h>
#include <string.h>

struct code code_operand(const struct instruction *step, int index)
{
    const struct instruction *end = step, *start = step;
    for (int operand = operand_count(step); operand > index; operand--) {
        end = start;
        for (int needed = 1; needed > 0;)
            needed += operand_count(--start) - 1;
    }
    return (struct code){(struct instruction *)start, (size_t)(end - start)};
}

static bool is_constant(struct code code)
{
    return code.length == 1 && code.step->operation == PUSH;
}

struct code code_extended(struct code code, const char *name, double complex less)
{
    struct code copy = {malloc((code.length + 3) * sizeof *code.step), code.length};
    if (!copy.step)
        return copy;
    memcpy(copy.step, code.step, code.length * sizeof *code.step);
    if (*name)
        copy.step[copy.length++] =
            (struct instruction){.operation = CALL, .which = builtin_named(name, false)};
    if (less != 0) {
        copy.step[copy.length++] = (struct instruction){.operation = PUSH, .number = less};
        copy.step[copy.length++] = (struct instruction){.operation = SUBTRACT};
    }
    return copy;
}

/* What a step divides by, if anything, as a function of its last operand: "" for that operand itself. */
static const char *denominator(const struct instruction *step)
{
    if (step->operation == CALL)
        return builtins[step->which].other;
    bool divides = step->operation == DIVIDE || (step->operation == WHOLE_POWER && step->whole < 0);
    return divides && step[-1].operation != PUSH ? "" : NULL;
}

bool code_is_same(struct code a, struct code b)
{
    bool same = a.length == b.length;
    for (const struct instruction *x = a.step, *y = b.step; same && x < a.step + a.length; x++, y++)
        same = x->operation == y->operation && x->which == y->which && x->whole == y->whole &&
               x->number == y->number;
    return same;
}

/* An exponential has no roots, and a square root or a power has them only at its branch points. */
static bool has_no_roots(const struct instruction *last)
{
    const char *name = last->operation == CALL ? builtins[last->which].name : "";
    return last->operation == POWER || !strcmp(name, "exp") || !strcmp(name, "sqrt");
}

/* The same, but NULL where that has no roots. */
static const char *source_of_poles(const struct instruction *step)
{
    const char *name = denominator(step);
    return name && !*name && has_no_roots(step - 1) ? NULL : name;
}

static struct code last_operand(const struct instruction *step)
{
    return code_operand(step, operand_count(step) - 1);
}

bool code_divisor(const struct code *whole, int index, struct code *divisor)
{
    for (const struct instruction *step = whole->step; step < whole->step + whole->length; step++) {
        const char *name = source_of_poles(step);
        for (const struct instruction *earlier = whole->step; name && earlier < step; earlier++)
            if (source_of_poles(earlier) && !strcmp(source_of_poles(earlier), name) &&
                code_is_same(last_operand(earlier), last_operand(step)))
                name = NULL;
        if (name && index-- == 0) {
            *divisor = code_extended(last_operand(step), name, 0);
            return divisor->step;
        }
    }
    return false;
}

bool step_has_cut(const struct instruction *step)
{
    return instruction_rays(step) && !is_constant(code_operand(step, 0));
}

bool code_has_cut(const struct code *code)
{
    for (size_t i = 0; i < code->length; i++)
        if (step_has_cut(&code->step[i]))
            return true;
    return false;
}

bool code_divides(const struct code *code)
{
    for (size_t i = 0; i < code->length; i++)
        if (source_of_poles(&code->step[i]))
            return true;
    return false;
}
