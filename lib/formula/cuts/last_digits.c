#include "formula/cuts/last_digits.h"

#include "base/number.h"
#include "formula/cuts/near_cut.h"
#include "formula/value/precise.h"
#include "formula/value/root_at_zero.h"

#include <stdlib.h>

#define TINY 1e7 /* an imaginary part below this many times the root's error has under seven digits */
#define SHORT_DECIMAL 1e-12 /* a typed number's last digit is seldom a smaller share of it than this */

/* Whether a node's value is real or imaginary for real z: exactly so, and not just to rounding. */
enum phase { REAL, IMAGINARY, MIXED };

static enum phase phase_of_number(double complex x)
{
    return cimag(x) == 0 ? REAL : creal(x) == 0 ? IMAGINARY : MIXED;
}

static bool is_on_cut(const struct instruction *step, double x)
{
    const struct ray *rays = instruction_rays(step);
    for (int i = 0; rays && i < MOST_RAYS && rays[i].along != 0; i++)
        if (cimag(rays[i].along) == 0 && !((x - creal(rays[i].from)) * creal(rays[i].along) < 0))
            return true;
    return false;
}

/*
 * A node's phase, from those of its operands. Arithmetic and the C library's functions keep a zero part
 * exactly zero, so their values can be trusted to show it. Our other functions may not.
 */
static enum phase phase_of(const struct program *p, int index, const enum phase *phases)
{
    const struct node *node = &p->node[index];
    const struct builtin *f = &builtins[node->step.which];
    enum operation operation = node->step.operation;
    struct dual value = p->value[index].value.x;
    enum phase worst = REAL;
    for (int i = 0; i < operand_count(&node->step); i++)
        worst = phases[node->operand[i]] > worst ? phases[node->operand[i]] : worst;
    if (worst == MIXED || operation == DETERMINANT)
        return worst == REAL ? REAL : MIXED;
    if (operation == POWER || (operation == CALL && f->kind != ELEMENTARY))
        return worst == REAL && !f->complex_valued &&
                       !is_on_cut(&node->step, creal(narrow(p->value[node_argument(node)].value).v))
                   ? REAL
                   : MIXED;
    if (operation == MULTIPLY || operation == DIVIDE)
        return phases[node->operand[0]] == phases[node->operand[1]] ? REAL : IMAGINARY;
    if (operation == ADD || operation == SUBTRACT)
        return phases[node->operand[0]] == phases[node->operand[1]] ? worst : MIXED;
    return phase_of_number(value.v == 0 ? value.d : value.v);
}

/*
 * Whether the root is exactly real. It is if the factor of the formula that vanishes there is purely real, or
 * purely imaginary, along the real axis.
 */
static bool is_real_root(struct program *p, const struct root *root)
{
    enum phase *phases = malloc((size_t)p->count * sizeof *phases);
    if (!phases)
        return false;
    program_in_doubles(p, (struct dual){creal(root->z), 1});
    for (int i = 0; i < p->count; i++)
        phases[i] = phase_of(p, i, phases);
    int factor = p->count - 1;
    for (const struct node *n = &p->node[factor];
         phases[factor] == MIXED &&
         (n->step.operation == MULTIPLY || n->step.operation == DIVIDE || n->step.operation == NEGATE);
         n = &p->node[factor]) {
        const struct bounded *first = &p->value[n->operand[0]];
        bool vanishes =
            magnitude(first->value.x.v) <= first->error + 4 * root->error * magnitude(first->value.x.d);
        factor = n->operand[n->step.operation == MULTIPLY && !vanishes];
    }
    bool real = phases[factor] != MIXED;
    free(phases);
    return real;
}

/* Newton's method in Arb. False if it fails, or if Arb is not installed. */
static bool converge(struct program *p, struct root *root)
{
    struct balls *b = precise_open(p);
    if (!b)
        return false;
    ball *z = ball_new(b);
    b->arb.acb_set_d_d(z, creal(root->z), cimag(root->z));
    bool done = precise_root(p, z, log2(magnitude(root->z)), log2(root->error), &root->z);
    ball_free(b, z);
    return done;
}

/* The root may lie on a cut, or just to one side, so each continuation is tried. A principal one is best. */
static bool converge_on_any_side(const struct function *function, struct root *root)
{
    const struct root given = *root;
    struct function *local;
    bool found = false, principal = false;
    double room = INFINITY;
    for (int index = 0; !principal && (local = continued_near(function, &given, index, &room)); index++) {
        struct root tried = given;
        if (converge(program_of(local), &tried)) {
            principal = branch_is_principal(local, tried.z);
            *root = principal || !found ? tried : *root;
            found = true;
        }
        function_free(local);
    }
    return found;
}

/*
 * Without Arb, complex arithmetic may still have kept the digits of a tiny imaginary part, but a special
 * function's own rounding will have lost them.
 */
static bool has_special_function(const struct program *p)
{
    for (const struct node *node = p->node; node < p->node + p->count; node++)
        if (node->step.operation == CALL && builtins[node->step.which].kind != ELEMENTARY)
            return true;
    return false;
}

static bool has_many_digits(double x)
{
    return x != 0 && last_place(x) < SHORT_DECIMAL * fabs(x);
}

/*
 * How far the rounding of constants may move the root at z. Arb takes each constant as exact, but one of
 * thirteen digits or more has probably been rounded, as 1/3 is when it is written to a stream.
 */
static double error_from_constants(struct program *p, double complex z)
{
    struct bounded f = {{{0, 0}, 0}, NAN};
    double error = 0;
    for (struct node *node = p->node; node < p->node + p->count; node++) {
        double complex given = node->step.number;
        if (node->step.operation != PUSH || !(has_many_digits(creal(given)) || has_many_digits(cimag(given))))
            continue;
        f = isnan(f.error) ? precise_at(p, z) : f;
        node->step.number *= 1 + 4 * DBL_EPSILON;
        precise_forget_constants(p);
        struct wide change = wide_mix(1, precise_at(p, z).value, -1, f.value);
        node->step.number = given;
        precise_forget_constants(p);
        error += magnitude(quotient(change.x.v, f.value.x.d)) * exp2(change.twos - f.value.twos) / 4;
    }
    return isfinite(error) ? error : 0;
}

static void move_root(const struct function *function, struct root *root, double complex z)
{
    struct root placed = root_at(function, z);
    root->z = z;
    root->offset = placed.offset;
    root->log_offset = placed.log_offset;
}

void root_last_digits(const struct function *function, struct root *root)
{
    struct program *p = program_of(function);
    if (magnitude(root->z) <= root->error && shift_of_root_at_zero(p) > 0)
        move_root(function, root, 0);
    if (root->order != 1 || !(magnitude(root->z) > TINY * root->error))
        return;
    program_at(p, root->z, usual_tolerance(root->z));
    bool used_arb = p->precise && precise_open(p);
    if (fabs(cimag(root->z)) <= TINY * root->error) {
        struct root exact = *root;
        if (is_real_root(p, root))
            exact.z = creal(root->z);
        else if (!converge_on_any_side(function, &exact) && has_special_function(p) && !precise_open(p))
            root->error = NAN;
        move_root(function, root, exact.z);
    }
    /* A changed constant must not take the root across a cut. */
    struct function *local = used_arb ? continued_near(function, root, 0, &(double){INFINITY}) : NULL;
    root->error += used_arb ? error_from_constants(local ? program_of(local) : p, root->z) : 0;
    function_free(local);
}
