/*
 * The derivative is a difference quotient, over a step so short that it is exact to double precision. That
 * costs a second evaluation and some more bits, but it serves every function in every operand.
 */
#include "formula/value/precise.h"

#include "formula/value/ball_step.h"

#include <stdlib.h>

#define LEAST_BITS 128
#define STEP_BITS 70  /* the difference quotient's step is 2^−STEP_BITS times `along` */
#define VALUE_BITS 54 /* correct bits that the value must have */
#define SLOPE_BITS 42 /* correct bits that the derivative must have */
#define ROOT_BITS 20  /* at a root, the error must be this many bits below the change over the step */
#define SPARE_BITS 12

#define IMAGINARY_BITS 34 /* correct bits that a root's imaginary part gets */
#define LEAST_PART 1e-300 /* a smaller imaginary part is zero */
#define MOST_STEPS 12     /* of Newton's method; each doubles the digits */

#define NOT_INSTALLED \
    "precision ran out: the formula needs more than double precision and Arb is not installed"
#define TOO_FEW_BITS "precision ran out: the formula has no value here even in 16384 bits"

struct precise {
    struct balls balls;
    bool loaded, constants_improved;
    /* the precision to try first; the one that the constants were worked out in */
    long bits, bits_of_constants;
    ball *z, *along, *here;
    int count;
    ball **value;       /* of each node */
    ball_unary **unary; /* for each node, the function that its arb_name stands for, or NULL */
};

void precise_free(struct precise *self)
{
    if (!self)
        return;
    for (int i = 0; i < self->count; i++)
        ball_free(&self->balls, self->value[i]);
    ball_free(&self->balls, self->z);
    ball_free(&self->balls, self->along);
    ball_free(&self->balls, self->here);
    balls_close(&self->balls);
    free(self->value);
    free(self->unary);
    free(self);
}

static bool load(struct precise *self, const struct program *p)
{
    struct balls *b = &self->balls;
    self->value = calloc((size_t)p->count, sizeof *self->value);
    self->unary = calloc((size_t)p->count, sizeof *self->unary);
    if (!self->value || !self->unary || !balls_open(b))
        return false;
    for (; self->count < p->count; self->count++) {
        const struct instruction *step = &p->node[self->count].step;
        const char *name = step->operation == CALL ? builtins[step->which].arb_name : NULL;
        self->value[self->count] = ball_new(b);
        self->unary[self->count] = name ? arb_unary(&b->arb, name) : NULL;
    }
    self->z = ball_new(b);
    self->along = ball_new(b);
    self->here = ball_new(b);
    self->bits = b->bits = LEAST_BITS;
    return true;
}

struct balls *precise_open(struct program *p)
{
    if (!p->precise && (p->precise = calloc(1, sizeof *p->precise)))
        p->precise->loaded = load(p->precise, p);
    if (p->precise && p->precise->loaded)
        return &p->precise->balls;
    p->shortfall = NOT_INSTALLED;
    return NULL;
}

void precise_forget_constants(struct program *p)
{
    if (p->precise)
        p->precise->bits_of_constants = 0;
}

/* Returns the formula's value, which lasts until the next run. */
static const ball *run(const struct program *p, const ball *z, long bits)
{
    struct precise *self = p->precise;
    struct balls *b = &self->balls;
    bool with_constants = bits > self->bits_of_constants;
    b->bits = bits;
    for (int i = 0; i < p->count; i++)
        if (p->node[i].step.operation == PUSH_Z)
            b->arb.acb_set(self->value[i], z);
        else if (p->node[i].varies || with_constants)
            b->arb.acb_set(self->value[i], ball_step(b, &p->node[i], self->value, self->unary[i]));
    self->bits_of_constants = with_constants ? bits : self->bits_of_constants;
    return self->value[p->count - 1];
}

/* Leaves the value at z in `here`, and returns its change over the step 2^twos·along. */
static const ball *difference(const struct program *p, const ball *z, const ball *along, double twos,
                              long bits)
{
    struct precise *self = p->precise;
    struct balls *b = &self->balls;
    b->arb.acb_set(self->here, run(p, z, bits));
    if (!b->arb.acb_is_finite(self->here))
        return self->here;
    return b_sub(b, run(p, b_exact_sum(b, z, b_ldexp(b, along, twos)), bits), self->here);
}

/*
 * Replaces the double-precision constants by Arb's where those are better. Otherwise a constant that cancels,
 * or that only Arb has, would send every later evaluation to Arb.
 */
static void improve_constants(struct program *p)
{
    struct precise *self = p->precise;
    for (int i = 0; i < p->count; i++) {
        if (p->node[i].varies)
            continue;
        struct wide value = ball_rounded(&self->balls, self->value[i]);
        double error = exp2(log2_radius(&self->balls, self->value[i]) + 1 - value.twos) +
                       DBL_EPSILON * magnitude(value.x.v);
        if (!(p->value[i].error * exp2(p->value[i].value.twos - value.twos) <= error))
            p->value[i] = (struct bounded){value, error};
    }
    self->constants_improved = true;
    p->chunk_filled = false;
}

/*
 * The next precision to try, when a result lacks this many bits. It rises by at least a quarter, since more
 * bits do not always mend the lack, and small steps would then take very long to reach the limit.
 */
static long more_bits(long bits, double lack)
{
    double wanted = lack < (double)bits / 2 ? (double)bits + larger(lack + SPARE_BITS, (double)bits / 4)
                                            : 2 * (double)bits;
    return 64 * (long)ceil(wanted / 64);
}

struct bounded precise_sample(struct program *p, const ball *z, const ball *along, double floor_twos)
{
    struct precise *self = p->precise;
    struct balls *b = &self->balls;
    bool vanishes = false;
    for (long bits = self->bits; bits <= MOST_BITS;) {
        const ball *change = difference(p, z, along, -STEP_BITS, bits);
        double size = log2_size(b, self->here), blur = log2_radius(b, self->here),
               rise = log2_size(b, change);
        double value_lack = blur - larger(size - VALUE_BITS, rise - ROOT_BITS);
        double slope_lack = log2_radius(b, change) - larger(rise, size - STEP_BITS + floor_twos) + SLOPE_BITS;
        double lack = larger(value_lack, slope_lack); /* the bits that are missing */
        vanishes = size <= blur + 1 && blur < -(double)bits / 2;
        if (!(lack <= 0)) {
            bits = more_bits(bits, lack);
            continue;
        }
        self->bits = lack < -(64 + SPARE_BITS) && bits > LEAST_BITS
                         ? 64 * (long)ceil(larger((double)bits + lack + SPARE_BITS, LEAST_BITS) / 64)
                         : bits;
        struct wide value = size <= blur ? wide_number(0, 0) : ball_rounded(b, self->here),
                    slope = ball_rounded(b, change);
        struct wide both = wide_add(value, (struct wide){{0, slope.x.v}, slope.twos + STEP_BITS});
        if (!self->constants_improved)
            improve_constants(p);
        return (struct bounded){both, exp2(blur + 1 - both.twos) + DBL_EPSILON * magnitude(both.x.v)};
    }
    p->shortfall = TOO_FEW_BITS;
    return (struct bounded){wide_number(vanishes ? 0 : NAN, 0), INFINITY};
}

/* At zero the formula's scale is not known, so it is taken to be very small. */
struct bounded precise_at(struct program *p, double complex z)
{
    struct balls *b = precise_open(p);
    if (!b || !is_finite(z))
        return (struct bounded){wide_number(NAN, NAN), INFINITY};
    double twos = z == 0 ? -LEAST_BITS : logb(magnitude(z));
    b->arb.acb_set_d_d(p->precise->z, creal(z), cimag(z));
    b->arb.acb_set(p->precise->along, b_ldexp(b, b_exact(b, 1), twos));
    struct bounded f = precise_sample(p, p->precise->z, p->precise->along, smaller(twos, 0) - SPARE_BITS);
    f.value.x.d = dual_shifted(f.value.x, -twos).d;
    return f;
}

double precise_newton(struct program *p, ball *z, int order, double scale, double known)
{
    struct precise *self = p->precise;
    struct balls *b = &self->balls;
    double goal = 2 * known - scale - SPARE_BITS;
    b->arb.acb_set_d_d(self->along, 1, 0);
    for (long bits = 64 * (long)ceil(((double)self->bits + 1.5 * (scale - goal)) / 64); bits <= MOST_BITS;) {
        const ball *change = difference(p, z, self->along, goal, bits);
        const ball *step = b_ldexp(b, b_times(b, -order, b_div(b, self->here, change)), goal);
        if (order < 0 && !b->arb.acb_is_finite(self->here)) /* z is the pole itself */
            return -INFINITY;
        if (log2_radius(b, step) <= larger(goal, log2_size(b, step) + known - scale)) {
            b->arb.acb_set(z, b_exact_sum(b, z, step));
            return larger(log2_size(b, step), goal);
        }
        bits = more_bits(bits, log2_radius(b, step) - goal);
    }
    p->shortfall = TOO_FEW_BITS;
    return NAN;
}

bool precise_root(struct program *p, ball *z, double scale, double known, double complex *root)
{
    const struct arb *a = &p->precise->balls.arb;
    double longest = known + 4, least = log2(LEAST_PART) - IMAGINARY_BITS;
    for (int i = 0; i < MOST_STEPS; i++) {
        double step = precise_newton(p, z, 1, scale, known);
        if (!(step <= longest))
            return false;
        double re = a->arf_get_d(a->arb_mid_ptr(a->acb_real_ptr(z)), ARB_ROUND_NEAREST),
               im = a->arf_get_d(a->arb_mid_ptr(a->acb_imag_ptr(z)), ARB_ROUND_NEAREST);
        if (step <= larger(log2(fabs(im)) - IMAGINARY_BITS, least)) {
            *root = CMPLX(re, fabs(im) < LEAST_PART ? 0 : im);
            return true;
        }
        known = larger(smaller(2 * step - scale + IMAGINARY_BITS / 2.0, step), (least + scale) / 2);
    }
    return false;
}
