/* Runs compiled code on a stack of numbers with derivatives: plain ones if they stay in range, and otherwise
 * wide. */
#include "formula/code.h"

struct wide code_at(const struct code *code, struct dual z)
{
    struct wide stack[STACK];
    size_t top = 0;
    stack[0] = wide_of(z, 0);
    for (const struct instruction *step = code->step; step < code->step + code->length; step++) {
        top -= (size_t)operand_count(step);
        stack[top] = step->operation > PUSH_Z
                         ? instruction_apply(step, &stack[top])
                         : wide_of(step->operation == PUSH_Z ? z : (struct dual){step->number, 0}, 0);
        top++;
    }
    return stack[0];
}

static bool is_quick(const struct code *code)
{
    for (size_t i = 0; i < code->length; i++)
        if (!instruction_is_quick(&code->step[i]))
            return false;
    return true;
}

/* The common operations have loops of their own, which the compiler can put in vector registers. */
static void run_step(const struct instruction *step, size_t n, struct dual *restrict a,
                     const struct dual *restrict b)
{
    if (step->operation == ADD)
        for (size_t i = 0; i < n; i++)
            a[i] = dual_add(a[i], b[i]);
    else if (step->operation == SUBTRACT)
        for (size_t i = 0; i < n; i++)
            a[i] = dual_sub(a[i], b[i]);
    else if (step->operation == MULTIPLY)
        for (size_t i = 0; i < n; i++)
            a[i] = dual_mul(a[i], b[i]);
    else
        for (size_t i = 0; i < n; i++)
            a[i] = instruction_quick(step, a[i], step->operation >= ADD ? b[i] : a[i]);
}

void code_run(const struct code *code, size_t n, const struct dual *z, struct wide *out)
{
    struct dual stack[STACK][CHUNK];
    bool quick = is_quick(code), in_range[CHUNK];
    size_t top = 0;
    for (size_t i = 0; i < n; i++) {
        stack[1][i] = z[i];
        in_range[i] = quick;
    }
    for (const struct instruction *step = code->step; step < code->step + code->length && quick; step++) {
        if (step->operation <= PUSH_Z) {
            top++;
            for (size_t i = 0; i < n; i++)
                stack[top][i] = step->operation == PUSH_Z ? z[i] : (struct dual){step->number, 0};
            continue;
        }
        top -= step->operation >= ADD;
        run_step(step, n, stack[top], stack[top + 1]);
        /* A sum cannot underflow, and its overflow shows in whatever follows. */
        if (step->operation == ADD || step->operation == SUBTRACT)
            continue;
        for (size_t i = 0; i < n; i++) {
            double size = fabs(creal(stack[top][i].v)) + fabs(cimag(stack[top][i].v));
            in_range[i] &= (size > 1e-140) & (size < 1e140);
        }
    }
    for (size_t i = 0; i < n; i++)
        out[i] = in_range[i] ? (struct wide){stack[1][i], 0} : code_at(code, z[i]);
}

double complex code_value(const struct code *code, double complex z)
{
    struct wide result;
    code_run(code, 1, &(struct dual){z, 0}, &result);
    return narrow(result).v;
}
