#include "special/ball/balls.h"

#include "base/number.h"

#define EXACT_BITS (1L << 20) /* more than any sum of two midpoints has */

bool balls_open(struct balls *b)
{
    return arb_load(&b->arb);
}

void balls_close(struct balls *b)
{
    for (int i = 0; i < MOST_BALLS; i++)
        ball_free(b, b->pool[i]);
    arb_unload(&b->arb);
}

ball *ball_new(const struct balls *b)
{
    return b->arb._acb_vec_init(1);
}

void ball_free(const struct balls *b, ball *x)
{
    if (x)
        b->arb._acb_vec_clear(x, 1);
}

ball *b_fresh(struct balls *b)
{
    ball **slot = &b->pool[b->used++ % MOST_BALLS];
    return *slot ? *slot : (*slot = ball_new(b));
}

ball *b_exact(struct balls *b, double complex z)
{
    ball *x = b_fresh(b);
    b->arb.acb_set_d_d(x, creal(z), cimag(z));
    return x;
}

ball *b_decimal(struct balls *b, double complex z)
{
    ball *x = b_exact(b, z);
    for (int imaginary = 0; imaginary < 2; imaginary++) {
        char text[NUMBER_BYTES];
        double part = imaginary ? cimag(z) : creal(z);
        if (!isfinite(part) || (part == rint(part) && fabs(part) < 0x1p53))
            continue;
        format_real(text, part);
        b->arb.arb_set_str(imaginary ? b->arb.acb_imag_ptr(x) : b->arb.acb_real_ptr(x), text, b->bits);
    }
    return x;
}

ball *b_pi(struct balls *b)
{
    ball *x = b_fresh(b);
    b->arb.acb_const_pi(x, b->bits);
    return x;
}

ball *b_unary(struct balls *b, ball_unary *f, const ball *x)
{
    ball *result = b_fresh(b);
    f(result, x, b->bits);
    return result;
}

ball *b_binary(struct balls *b, ball_binary *f, const ball *x, const ball *y)
{
    ball *result = b_fresh(b);
    f(result, x, y, b->bits);
    return result;
}

ball *b_ldexp(struct balls *b, const ball *x, double twos)
{
    ball *result = b_fresh(b);
    b->arb.acb_mul_2exp_si(result, x, (long)smaller(larger(twos, -0x1p60), 0x1p60));
    return result;
}

ball *b_exact_sum(struct balls *b, const ball *x, const ball *y)
{
    ball *sum = b_fresh(b);
    b->arb.acb_add(sum, x, y, EXACT_BITS);
    b->arb.acb_get_mid(sum, sum);
    return sum;
}

double log2_size(const struct balls *b, const ball *x)
{
    const struct arb *a = &b->arb;
    return larger((double)a->arf_abs_bound_lt_2exp_si(a->arb_mid_ptr(a->acb_real_ptr(x))),
                  (double)a->arf_abs_bound_lt_2exp_si(a->arb_mid_ptr(a->acb_imag_ptr(x))));
}

double log2_radius(const struct balls *b, const ball *x)
{
    const struct arb *a = &b->arb;
    if (!a->acb_is_finite(x))
        return INFINITY;
    double blur = larger(a->mag_get_d_log2_approx(a->arb_rad_ptr(a->acb_real_ptr(x))),
                         a->mag_get_d_log2_approx(a->arb_rad_ptr(a->acb_imag_ptr(x))));
    return blur < -0x1p60 ? -INFINITY : blur;
}

struct wide ball_rounded(struct balls *b, const ball *x)
{
    const struct arb *a = &b->arb;
    double size = log2_size(b, x), twos = fabs(size) < 200 || fabs(size) > 0x1p60 ? 0 : size;
    const ball *scaled = twos == 0 ? x : b_ldexp(b, x, -twos);
    return (struct wide){{CMPLX(a->arf_get_d(a->arb_mid_ptr(a->acb_real_ptr(scaled)), ARB_ROUND_NEAREST),
                                a->arf_get_d(a->arb_mid_ptr(a->acb_imag_ptr(scaled)), ARB_ROUND_NEAREST)),
                          0},
                         twos};
}
