#include "formula/value/ball_step.h"

/*
 * Arb's loggamma aborts the program on an argument with a part like exp(−1e300). Adding and subtracting this
 * power of two rounds such a part away.
 */
#define LEAST_EXPONENT (-100000)

/*
 * The argument's angle from a cut. If the argument's ball touches the cut, it is moved just clear, to the
 * side whose angle has the sign of `bank`.
 */
static double angle_from(struct balls *b, const struct ray *ray, int bank, const ball **argument)
{
    const struct arb *a = &b->arb;
    const ball *turned =
        b_times(b, conj(ray->along), ray->from == 0 ? *argument : b_plus(b, -ray->from, *argument));
    double complex w = ball_rounded(b, turned).x.v;
    int side = a->arf_sgn(a->arb_mid_ptr(a->acb_imag_ptr(turned)));
    if (creal(w) > 0 && a->arb_contains_zero(a->acb_imag_ptr(turned))) {
        double hair = larger(log2_radius(b, turned) + 3, log2_size(b, turned) - (double)b->bits);
        *argument = b_add(b, *argument, b_ldexp(b, b_exact(b, I * ray->along * bank), hair));
        return bank * DBL_MIN;
    }
    return creal(w) > 0 && cimag(w) == 0 ? side * DBL_MIN : carg(w);
}

/*
 * Moves the argument clear of the step's cuts. Returns 1 or −1 if the argument has passed anticlockwise or
 * clockwise through the cut that the step is continued across, and otherwise 0. On a cut, the principal value
 * is the limit from above, or from the right if the cut is vertical.
 */
static int turns_of(struct balls *b, const struct instruction *step, const ball **argument)
{
    const struct ray *rays = instruction_rays(step);
    const struct continuation *across = &step->across;
    int turns = 0;
    if (across->side) {
        double angle = angle_near(angle_from(b, &rays[across->ray], across->side, argument), across->centre);
        turns = across->side * angle < 0 ? -across->side : 0;
    }
    for (int i = 0; rays && i < MOST_RAYS && rays[i].along != 0; i++)
        if (!across->side || i != across->ray)
            angle_from(b, &rays[i], creal(rays[i].along) > cimag(rays[i].along) ? 1 : -1, argument);
    return turns;
}

/*
 * Whether a special function may be given this ball. Arb can abort the program on one that is wider than 1,
 * or larger than any double. More bits may narrow it.
 */
static bool is_tame(const struct balls *b, const ball *x)
{
    return b->arb.acb_is_finite(x) && log2_radius(b, x) < 0 && log2_size(b, x) <= DBL_MAX_EXP;
}

static const ball *call(struct balls *b, const struct node *node, ball *const *values, ball_unary *unary)
{
    const struct instruction *step = &node->step;
    const struct builtin *f = &builtins[step->which];
    const ball *x[MOST_PARAMETERS + 1] = {NULL};
    for (int i = 0; i <= f->parameters; i++)
        x[i] = values[node->operand[i]];
    for (int i = 0; i <= f->parameters && f->kind != ELEMENTARY; i++)
        if (!is_tame(b, x[i]))
            return b_exact(b, NAN);
    if (f->branches_at) {
        const ball *least = b_ldexp(b, b_exact(b, CMPLX(1, 1)), LEAST_EXPONENT);
        x[0] = b_sub(b, b_add(b, x[0], least), least);
    }
    int turns = turns_of(b, step, &x[f->parameters]);
    if (f->kind == CYLINDRICAL)
        return b_bessel(b, f->bessel_kind, x[0], x[1], turns);
    if (f->kind == SPHERICAL)
        return b_spherical_bessel(b, f->bessel_kind, x[0], x[1]);
    if (f->in_balls)
        return f->in_balls(b, (struct ball_call){x, f->parameters, turns, step->across.ray});
    const ball *principal = unary ? b_unary(b, unary, *x) : b_exact(b, NAN);
    if (!turns)
        return principal;
    struct jump jump = continuation_jump(step);
    return b_add(b, b_times(b, jump.sign, principal), b_times(b, jump.multiple, b_pi(b)));
}

static const ball *power_of(struct balls *b, const struct instruction *step, const ball *base,
                            const ball *exponent)
{
    int turns = turns_of(b, step, &base);
    const ball *principal = b_binary(b, b->arb.acb_pow, base, exponent);
    return turns ? b_mul(b, principal, b_unary(b, b->arb.acb_exp_pi_i, b_times(b, 2 * turns, exponent)))
                 : principal;
}

static const ball *determinant_of(struct balls *b, const struct node *node, ball *const *values)
{
    int n = node->step.whole;
    ball *result = b_fresh(b);
    ball_matrix matrix;
    b->arb.acb_mat_init(&matrix, n, n);
    for (int i = 0; i < n * n; i++)
        b->arb.acb_set(b->arb.acb_mat_entry_ptr(&matrix, i / n, i % n), values[node->operand[i]]);
    b->arb.acb_mat_det_lu(result, &matrix, b->bits);
    b->arb.acb_mat_clear(&matrix);
    return result;
}

const ball *ball_step(struct balls *b, const struct node *node, ball *const *values, ball_unary *unary)
{
    const struct instruction *step = &node->step;
    if (step->operation < PUSH_Z)
        return step->operation == PUSH ? b_decimal(b, step->number) : b_pi(b);
    const ball *x = values[node->operand[0]],
               *y = values[node->operand[step->operation >= ADD && operand_count(step) > 1]];
    switch (step->operation) {
    case NEGATE:
        return b_times(b, -1, x);
    case WHOLE_POWER: {
        ball *result = b_fresh(b);
        b->arb.acb_pow_si(result, x, step->whole, b->bits);
        return result;
    }
    case CALL:
        return call(b, node, values, unary);
    case ADD:
        return b_add(b, x, y);
    case SUBTRACT:
        return b_sub(b, x, y);
    case MULTIPLY:
        return b_mul(b, x, y);
    case DIVIDE:
        return b_div(b, x, y);
    case POWER:
        return power_of(b, step, x, y);
    default:
        return determinant_of(b, node, values);
    }
}
