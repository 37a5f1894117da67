#include "formula/parse/call.h"

#include <string.h>

static bool refuse_count(struct parser *p, const struct builtin *f, const char *start)
{
    bool two_forms = f[1].name && !strcmp(f[1].name, f->name);
    if (f->kind == CYLINDRICAL || f->kind == SPHERICAL)
        return parser_fail(p, start, "a Bessel function takes an order and an argument");
    if (!strcmp(f->name, "gamma"))
        return parser_fail(p, start,
                           "gamma takes no more arguments than one; the incomplete one is z^a*expint(1-a,z)");
    if (two_forms)
        return parser_fail(p, start, "%s takes %d or %d arguments", f->name, f->parameters + 1,
                           f->parameters + 2);
    if (f->parameters)
        return parser_fail(p, start, "%s takes %d arguments", f->name, f->parameters + 1);
    return parser_fail(
        p, start,
        "this function takes no more arguments than one; it has its principal branch and natural base");
}

/* Checks a Bessel function's order. Our own code takes a real, constant order; any other needs Arb. */
static bool settle_order(struct parser *p, struct instruction *call, const char *start)
{
    const struct builtin *f = &builtins[call->which];
    double complex order = parser_constant(p, code_operand(call, 0));
    if (f->kind == SPHERICAL && !(is_real_within(order, MAX_BESSEL_ORDER, true) && creal(order) >= 0))
        return parser_fail(p, start, "the order must be a whole number from 0 to 10000, and free of z");
    if (magnitude(order) > MAX_BESSEL_ORDER)
        return parser_fail(p, start, "the order may be up to 10000 in size");
    call->in_balls = !is_real_within(order, MAX_BESSEL_ORDER, false);
    call->number = call->in_balls ? 0 : order;
    call->entire = (f->bessel_kind == BESSEL_J || f->bessel_kind == BESSEL_I) &&
                   is_real_within(order, MAX_BESSEL_ORDER, true);
    return true;
}

/* Whether an operand is a constant whole number, no greater than `most`. */
static bool is_whole(const struct parser *p, const struct instruction *call, int operand, double most)
{
    double complex x = parser_constant(p, code_operand(call, operand));
    return is_real_within(x, DBL_MAX, true) && creal(x) <= most;
}

/*
 * Whether the call is a polynomial, which has no cut: Legendre's P_n, or a hypergeometric series that ends.
 */
static bool is_polynomial(const struct parser *p, const struct instruction *call)
{
    const struct builtin *f = &builtins[call->which];
    if (f->in_balls == b_legendre_p)
        return is_whole(p, call, 0, DBL_MAX) &&
               (f->parameters == 1 || parser_constant(p, code_operand(call, 1)) == 0);
    return f->in_balls == b_hyp2f1 && (is_whole(p, call, 0, 0) || is_whole(p, call, 1, 0));
}

bool call_emit(struct parser *p, int which, int operands, const char *start)
{
    const struct builtin *first = &builtins[which], *f = first;
    while (f->parameters + 1 != operands && f[1].name && !strcmp(f[1].name, first->name))
        f++;
    if (f->parameters + 1 != operands)
        return refuse_count(p, first, start);
    if (!parser_emit(p, (struct instruction){.operation = CALL,
                                             .which = (int)(f - builtins),
                                             .in_balls = f->kind >= IN_BALLS}))
        return false;
    struct instruction *call = &p->code.step[p->code.length - 1];
    call->entire = is_polynomial(p, call);
    if (f->kind == OF_CONSTANTS && !code_is_constant(code_before(call + 1)))
        return parser_fail(p, start,
                           "of the elliptic integrals, only the complete K and E may depend on the unknown");
    return (f->kind != CYLINDRICAL && f->kind != SPHERICAL) || settle_order(p, call, start);
}
