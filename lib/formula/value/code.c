/* The parts of a formula that it divides by, or that have cuts. */
#include "formula/value/code.h"

#include <stdlib.h>
#include <string.h>

struct code code_before(const struct instruction *end)
{
    const struct instruction *start = end;
    for (int needed = 1; needed > 0;)
        needed += operand_count(--start) - 1;
    return (struct code){(struct instruction *)start, (size_t)(end - start)};
}

struct code code_operand(const struct instruction *step, int index)
{
    struct code code = code_before(step);
    for (int operand = operand_count(step) - 1; operand > index; operand--)
        code = code_before(code.step);
    return code;
}

bool code_is_constant(struct code code)
{
    for (size_t i = code.length; i-- > 0;)
        if (code.step[i].operation == PUSH_Z)
            return false;
    return true;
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

/* The operand in which a step may have poles. */
static struct code pole_operand(const struct instruction *step)
{
    int parameter = step->operation == CALL ? builtins[step->which].pole_parameter : 0;
    return parameter ? code_operand(step, parameter - 1) : code_before(step);
}

bool code_is_same(struct code a, struct code b)
{
    bool same = a.length == b.length;
    for (const struct instruction *x = a.step, *y = b.step; same && x < a.step + a.length; x++, y++)
        same = instructions_equal(x, y);
    return same;
}

/* An exponential has no roots, and a square root or a power has them only at its branch points. */
static bool has_no_roots(const struct instruction *last)
{
    const char *name = last->operation == CALL ? builtins[last->which].name : "";
    return last->operation == POWER || !strcmp(name, "exp") || !strcmp(name, "sqrt");
}

/*
 * The name of the builtin whose roots, as a function of pole_operand(), are the step's poles: "" for that
 * operand itself. NULL if the step has no poles.
 */
static const char *source_of_poles(const struct instruction *step)
{
    bool divides = step->operation == DIVIDE || (step->operation == WHOLE_POWER && step->whole < 0);
    const char *name = step->operation == CALL ? builtins[step->which].other : divides ? "" : NULL;
    if (!name || code_is_constant(pole_operand(step)))
        return NULL;
    return !*name && has_no_roots(step - 1) ? NULL : name;
}

bool code_divisor(const struct code *whole, int index, struct code *divisor)
{
    for (const struct instruction *step = whole->step; step < whole->step + whole->length; step++) {
        const char *name = source_of_poles(step);
        for (const struct instruction *earlier = whole->step; name && earlier < step; earlier++)
            if (source_of_poles(earlier) && !strcmp(source_of_poles(earlier), name) &&
                code_is_same(pole_operand(earlier), pole_operand(step)))
                name = NULL;
        if (name && index-- == 0) {
            *divisor = code_extended(pole_operand(step), name, 0);
            return divisor->step;
        }
    }
    return false;
}

bool step_has_cut(const struct instruction *step)
{
    return instruction_rays(step) && !code_is_constant(code_argument(step));
}

bool code_has_cut(const struct code *code)
{
    for (size_t i = 0; i < code->length; i++)
        if (step_has_cut(&code->step[i]))
            return true;
    return false;
}

/* Legendre's Q also has poles in its order, which code_divisor does not list. The count finds those. */
static bool has_unlisted_poles(const struct instruction *step)
{
    return step->operation == CALL && builtins[step->which].in_balls == b_legendre_q &&
           argument_index(step) == 2 && !code_is_constant(code_operand(step, 1));
}

bool code_divides(const struct code *code)
{
    for (size_t i = 0; i < code->length; i++)
        if (source_of_poles(&code->step[i]) || has_unlisted_poles(&code->step[i]))
            return true;
    return false;
}
