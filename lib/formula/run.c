/* Runs compiled code on a stack of numbers with derivatives. */
#include "formula/code.h"

void code_run(const struct code *code, size_t n, const struct dual *z, struct dual *out)
{
    struct dual stack[STACK][CHUNK];
    size_t top = 0;
    for (size_t i = 0; i < n; i++)
        stack[0][i] = z[i];
    for (const struct instruction *step = code->step; step < code->step + code->length; step++) {
        bool push = step->operation <= PUSH_Z, binary = step->operation >= ADD;
        top = top + push - binary;
        for (size_t i = 0; i < n; i++) {
            if (push)
                stack[top][i] = step->operation == PUSH_Z ? z[i] : (struct dual){step->number, 0};
            else
                stack[top][i] = instruction_apply(step, stack[top][i], stack[top + binary][i]);
        }
    }
    for (size_t i = 0; i < n; i++)
        out[i] = stack[top][i];
}

double complex code_value(const struct code *code, double complex z)
{
    struct dual result;
    code_run(code, 1, &(struct dual){z, 0}, &result);
    return result.v;
}
