#include "formula/value/evaluate.h"

#include "formula/value/precise.h"
#include "formula/value/root_at_zero.h"

/* At a pole, or at 0/0, exact operands give no finite value, and more bits would not either. */
static bool is_truly_undefined(struct program *p, struct dual z)
{
    program_in_doubles(p, z);
    for (int i = 0; i < p->count; i++) {
        const struct node *node = &p->node[i];
        if (is_finite(p->value[i].value.x.v))
            continue;
        bool exact = !node->step.in_balls;
        for (int k = 0; k < operand_count(&node->step); k++) {
            const struct bounded *x = &p->value[node->operand[k]];
            exact &= x->error <= USUAL_SHARE * magnitude(x->value.x.v);
        }
        return exact;
    }
    return false;
}

struct bounded program_improve(struct program *p, struct dual z, struct bounded f, struct tolerance tolerance)
{
    if (is_finite(f.value.x.v) ? is_within(f, tolerance) : !p->in_balls && is_truly_undefined(p, z))
        return f;
    if (tolerance.at_zero && shift_of_root_at_zero(p) > 0 &&
        is_within(f, (struct tolerance){.shift = p->shift_at_zero}))
        return f;
    struct bounded better = precise_at(p, z.v);
    better.value = wide_chain(better.value, z.d);
    return is_finite(better.value.x.v) ? better : f;
}

struct bounded program_at(struct program *p, double complex z, struct tolerance tolerance)
{
    struct bounded f = {wide_number(NAN, NAN), INFINITY};
    if (!p)
        return f;
    if (!p->in_balls)
        program_run(p, 1, &(struct dual){z, 1}, &f);
    return program_improve(p, (struct dual){z, 1}, f, tolerance);
}

double complex program_value(struct program *p, double complex z)
{
    return narrow(program_at(p, z, usual_tolerance(z)).value).v;
}

double complex code_value(struct code code, double complex z)
{
    if (code.length == 1 && code.step->operation == PUSH)
        return code.step->number;
    struct program *program = program_new(code);
    double complex value = program_value(program, z);
    program_free(program);
    return value;
}
