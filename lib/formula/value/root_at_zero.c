#include "formula/value/root_at_zero.h"

#include <stdlib.h>

#define BESIDE 1e-60     /* a distance from 0 at which only rounding is left of a sum that cancels */
#define CLEAR 1e10       /* at this many times the shift from 0, the formula must go as a whole power of z */
#define POWER_SLACK 1e-3 /* the slack in that power; any other root is then a thousand times farther off */
#define SOUND 1e-12      /* a value with this relative error has not cancelled */

static bool is_whole(struct wide x)
{
    return x.twos == 0 && x.x.v == CMPLX(rint(creal(x.x.v)), rint(cimag(x.x.v))) && magnitude(x.x.v) < 0x1p26;
}

/*
 * Whether a node's value has no rounding at all. That is so for arithmetic on small whole numbers, for a
 * product with zero, and for a whole value of an elementary function at 0 or 1.
 */
static bool is_exact(const struct program *p, int index, const bool *exact)
{
    const struct node *node = &p->node[index];
    enum operation operation = node->step.operation;
    struct bounded f = p->value[index];
    if (!node->varies || operation == PUSH_Z)
        return f.error == 0 && is_whole(f.value);
    if (!is_whole(f.value) || operation == POWER || operation == DETERMINANT)
        return false;
    int a = node_argument(node), b = node->operand[operation >= ADD];
    bool a_is_zero = exact[a] && p->value[a].value.x.v == 0;
    if (operation == CALL)
        return (a_is_zero || (exact[a] && p->value[a].value.x.v == 1)) &&
               builtins[node->step.which].kind == ELEMENTARY;
    return (exact[a] && exact[b]) || (a_is_zero && (operation == MULTIPLY || operation == DIVIDE)) ||
           (operation == MULTIPLY && exact[b] && p->value[b].value.x.v == 0);
}

/*
 * Whether the formula is exactly zero at z = 0, and every part that cancels there does so exactly, with no
 * branch point.
 */
static bool vanishes_exactly(struct program *p)
{
    bool *exact = calloc((size_t)p->count, sizeof *exact), sound = exact;
    struct bounded whole = program_in_doubles(p, (struct dual){0, 1});
    for (int i = 0; i < p->count && sound; i++) {
        exact[i] = is_exact(p, i, exact);
        sound = exact[i] ? is_finite(p->value[i].value.x.d)
                         : p->value[i].error <= SOUND * magnitude(p->value[i].value.x.v);
    }
    free(exact);
    return sound && whole.value.x.v == 0;
}

static double find_shift(struct program *p)
{
    if (p->in_balls || !vanishes_exactly(p))
        return 0;
    struct bounded near = program_in_doubles(p, (struct dual){BESIDE, 1});
    double shift = 4 * near.error / magnitude(near.value.x.d);
    struct bounded far = program_in_doubles(p, (struct dual){CLEAR * shift, 1});
    double complex power = CLEAR * shift * quotient(far.value.x.d, far.value.x.v);
    return creal(power) > 0.5 && magnitude(power - rint(creal(power))) < POWER_SLACK ? shift : 0;
}

double shift_of_root_at_zero(struct program *p)
{
    return p->shift_at_zero = isnan(p->shift_at_zero) ? find_shift(p) : p->shift_at_zero;
}
