/* The parts of a formula that it divides by. */
#include "formula/code.h"

#include <stdlib.h>
#include <string.h>

/* What an instruction divides by, if anything, as a function of its last operand: "" for that operand itself.
 */
static const char *denominator(const struct instruction *step)
{
    static const char *const pairs[][2] = {{"tan", "cos"},   {"sec", "cos"},   {"cot", "sin"},
                                           {"csc", "sin"},   {"tanh", "cosh"}, {"sech", "cosh"},
                                           {"coth", "sinh"}, {"csch", "sinh"}};
    for (size_t i = 0; i < COUNT(pairs) && step->operation == CALL; i++)
        if (!strcmp(builtins[step->which].name, pairs[i][0]))
            return pairs[i][1];
    return step->operation == DIVIDE || (step->operation == WHOLE_POWER && step->whole < 0) ? "" : NULL;
}

/* Where the last operand of `end` starts; NULL if it is a constant or may have a cut. */
static const struct instruction *operand_before(const struct instruction *end, bool *entire)
{
    const struct instruction *step = end;
    *entire = true;
    for (int needed = 1; needed > 0;) {
        step--;
        needed += (step->operation >= ADD) - (step->operation <= PUSH_Z);
        bool call = step->operation == CALL || step->operation == CALL_BESSEL;
        if (step->operation == POWER || (call && !builtins[step->which].entire && !denominator(step)))
            return NULL;
        *entire &= !denominator(step);
    }
    return step + 1 == end && step->operation == PUSH ? NULL : step;
}

bool code_divisor(const struct code *whole, int index, struct code *divisor)
{
    for (const struct instruction *step = whole->step; step < whole->step + whole->length; step++) {
        bool entire;
        const char *outer = denominator(step);
        const struct instruction *start = outer ? operand_before(step, &entire) : NULL;
        if (!start || index-- > 0)
            continue;
        size_t length = (size_t)(step - start);
        struct instruction *code = malloc((length + 1) * sizeof *code);
        if (!code)
            return false;
        memcpy(code, start, length * sizeof *code);
        for (int which = 0; builtins[which].name; which++)
            if (!strcmp(builtins[which].name, outer))
                code[length++] = (struct instruction){.operation = CALL, .which = which};
        *divisor = (struct code){code, length, entire};
        return true;
    }
    return false;
}
