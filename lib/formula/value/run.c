/* Runs a program in double precision: in plain numbers if they stay in range, and otherwise in wide ones. */
#include "formula/value/program.h"

/* Products of two such sizes neither overflow nor underflow. */
#define SMALLEST 1e-140
#define LARGEST 1e140

void program_run_node(struct program *p, int index)
{
    const struct node *node = &p->node[index];
    const struct instruction *step = &node->step;
    double complex x = step->number;
    if (step->operation < PUSH_Z) {
        bool whole = x == CMPLX(rint(creal(x)), rint(cimag(x))) && magnitude(x) < 0x1p53;
        p->value[index].value = wide_number(x, 0);
        p->value[index].error = whole ? 0 : DBL_EPSILON / 2 * magnitude(p->value[index].value.x.v);
    } else if (step->operation == DETERMINANT) {
        p->value[index] = determinant(p->elimination, step->whole, p->value, node->operand);
    } else {
        int other = node->operand[step->operation >= ADD];
        p->value[index] = instruction_bounded(step, p->value[node_argument(node)], p->value[other]);
    }
}

struct bounded program_in_doubles(struct program *p, struct dual z)
{
    for (int i = 0; i < p->count; i++)
        if (p->node[i].step.operation == PUSH_Z)
            p->value[i] = (struct bounded){wide_of(z, 0), 0};
        else if (p->node[i].varies)
            program_run_node(p, i);
    return p->value[p->count - 1];
}

static void fill_constants(struct program *p)
{
    for (int i = 0; i < p->count; i++) {
        if (p->node[i].varies)
            continue;
        struct bounded c = p->value[i];
        double complex x = narrow(c.value).v;
        bool in_range = c.value.twos == 0 || (magnitude(x) > SMALLEST && magnitude(x) < LARGEST);
        for (int lane = 0; lane < CHUNK; lane++) {
            p->chunk[i].x[lane] = (struct dual){in_range ? x : NAN, 0};
            p->chunk[i].size[lane] = magnitude(x);
            p->chunk[i].error[lane] = c.value.twos == 0 ? c.error : c.error * exp2(c.value.twos);
        }
    }
    p->chunk_filled = true;
}

static void take_sizes(size_t n, struct chunk *f)
{
    for (size_t i = 0; i < n; i++)
        f->size[i] = sqrt(norm2(f->x[i].v));
}

static void run_function(const struct instruction *step, size_t n, const struct chunk *a,
                         struct chunk *restrict f)
{
    for (size_t i = 0; i < n; i++) {
        struct dual at = {a->x[i].v, 1};
        struct wide outer = {instruction_quick(step, at, at), 0};
        f->error[i] = function_error(step, (struct bounded){{at, 0}, a->error[i]}, outer);
        f->x[i] = wide_chain(outer, a->x[i].d).x;
    }
    take_sizes(n, f);
}

/* The common operations have loops of their own, which the compiler can put in vector registers. */
static void run_step(const struct instruction *step, size_t n, const struct chunk *a, const struct chunk *b,
                     struct chunk *restrict f)
{
    if (step->operation == CALL || step->operation == WHOLE_POWER) {
        run_function(step, n, a, f);
    } else if (step->operation == ADD || step->operation == SUBTRACT) {
        for (size_t i = 0; i < n; i++)
            f->x[i] = step->operation == ADD ? dual_add(a->x[i], b->x[i]) : dual_sub(a->x[i], b->x[i]);
        take_sizes(n, f);
        for (size_t i = 0; i < n; i++)
            f->error[i] = sum_error(a->error[i], b->error[i], f->size[i]);
    } else if (step->operation == MULTIPLY) {
        for (size_t i = 0; i < n; i++) {
            f->x[i] = dual_mul(a->x[i], b->x[i]);
            f->size[i] = a->size[i] * b->size[i];
            f->error[i] = product_error(a->size[i], a->error[i], b->size[i], b->error[i]);
        }
    } else {
        for (size_t i = 0; i < n; i++)
            f->x[i] = instruction_quick(step, a->x[i], b->x[i]);
        take_sizes(n, f);
        for (size_t i = 0; i < n; i++)
            f->error[i] =
                step->operation == NEGATE ? a->error[i]
                : step->operation == DIVIDE
                    ? quotient_error(a->error[i], b->size[i], b->error[i], f->size[i])
                    : power_error((struct bounded){{a->x[i], 0}, a->error[i]},
                                  (struct bounded){{b->x[i], 0}, b->error[i]}, (struct wide){f->x[i], 0});
    }
}

void program_run(struct program *p, size_t n, const struct dual *z, struct bounded *out)
{
    bool in_range[CHUNK];
    for (size_t i = 0; i < n; i++)
        in_range[i] = p->chunk;
    if (p->chunk && !p->chunk_filled)
        fill_constants(p);
    for (int k = 0; k < p->count && p->chunk; k++) {
        const struct node *node = &p->node[k];
        struct chunk *f = &p->chunk[k];
        if (!node->varies)
            continue;
        if (node->step.operation == PUSH_Z) {
            for (size_t i = 0; i < n; i++) {
                f->x[i] = z[i];
                f->error[i] = 0;
            }
            take_sizes(n, f);
        } else {
            run_step(&node->step, n, &p->chunk[node->operand[0]],
                     &p->chunk[node->operand[node->step.operation >= ADD]], f);
        }
        for (size_t i = 0; i < n; i++)
            in_range[i] &= (f->size[i] > SMALLEST) & (f->size[i] < LARGEST);
    }
    for (size_t i = 0; i < n; i++) {
        const struct chunk *whole = in_range[i] ? &p->chunk[p->count - 1] : NULL;
        out[i] = whole && is_finite(whole->x[i].v) ? (struct bounded){{whole->x[i], 0}, whole->error[i]}
                                                   : program_in_doubles(p, z[i]);
    }
}
