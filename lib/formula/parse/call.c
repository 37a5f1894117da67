#include "formula/parse/call.h"

#include <string.h>

static bool refuse_count(struct parser *p, const struct builtin *f, const char *start)
{
    bool two_forms = f[1].name && !strcmp(f[1].name, f->name);
    if (f->kind == CYLINDRICAL || f->kind == SPHERICAL)
        complain(p->complaint, "a Bessel function takes an order and an argument");
    else if (!strcmp(f->name, "gamma"))
        complain(p->complaint,
                 "gamma takes no more arguments than one; the incomplete one is z^a*expint(1-a,z)");
    else if (two_forms)
        complain(p->complaint, "%s takes %d or %d arguments", f->name, f->parameters + 1, f->parameters + 2);
    else if (f->parameters)
        complain(p->complaint, "%s takes %d arguments", f->name, f->parameters + 1);
    else
        complain(
            p->complaint,
            "this function takes no more arguments than one; it has its principal branch and natural base");
    return parser_point_at(p, start);
}

/* Our own Bessel functions take a real order that is a constant, and Arb's any other. */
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

static bool is_whole(const struct parser *p, const struct instruction *call, int operand, double most)
{
    double complex x = parser_constant(p, code_operand(call, operand));
    return is_real_within(x, DBL_MAX, true) && creal(x) <= most;
}

/* Legendre's polynomials, and a hypergeometric series that ends. */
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
