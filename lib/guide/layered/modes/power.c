#include "guide/layered/modes/power.h"

#include <stdlib.h>

/* A field that reaches exp(150) radii out has no power in the core, and an area that would overflow. */
#define WIDEST_LOG_W (-150.0)

/* A mode leaks slowly if outgoing_square() is under this share of ∫|E|², and its field grows by less in a
 * radian. */
#define SLOW_LEAK 1e-2

/* With β = 0 a TE mode has no H_t, but for rounding. Its ∫|H_t|² is then below this share of ∫|E|². */
#define NO_FIELD 1e-26

double integration_end(const struct layered_mode *mode)
{
    const struct stack *stack = &mode->stack;
    if (mode_decays_in(mode, OUTER))
        return INFINITY;
    return larger(stack_radius(stack),
                  stack->geometry->flat ? 0 : (abs(stack->m) + 1) / magnitude(mode->gamma[stack->layers]));
}

double outgoing_square(const struct layered_mode *mode)
{
    double sum = 0;
    for (enum side side = INNER; side <= OUTER; side++) {
        int i = side == OUTER ? mode->stack.layers : 0;
        double r = side == OUTER ? integration_end(mode) : 0;
        double complex f[FIELD_COMPONENTS];
        if (mode_decays_in(mode, side))
            continue;
        mode_field_in(mode, i, r, f);
        sum += intensity(f) * (mode->stack.geometry->flat ? 1 : 2 * PI * r) / magnitude(mode->gamma[i]);
    }
    return sum;
}

/* Whether the field decays, or on each side where it does not, barely grows. */
static bool may_be_confined(const struct layered_mode *mode)
{
    bool confined = mode->stack.geometry->has_axis;
    for (enum side side = INNER; side <= OUTER; side++) {
        double complex gamma = mode->gamma[side == OUTER ? mode->stack.layers : 0];
        confined &= mode_decays_in(mode, side) ||
                    (mode->stack.bend == 0 && -creal(gamma) < SLOW_LEAK * magnitude(gamma));
    }
    return confined;
}

static bool is_too_wide(const struct layered_mode *mode)
{
    return !mode->stack.conductor[OUTER] && mode->stack.bend == 0 &&
           creal(mode->log_gamma) + log(stack_length(&mode->stack)) < WIDEST_LOG_W;
}

/* The sums over all media, and each one's power in the order of the stack. */
struct media_sums {
    struct integrals all;
    double flux[MAX_MEDIA], power; /* the power is NaN if the mode carries none */
    bool finished;                 /* false if the integrals were given up */
};

/* False if there are no sums: the mode leaks fast, its field is too wide, or the integrals are not finished.
 */
static bool integrate_media(const struct layered_mode *mode, const struct field_sum *own,
                            struct media_sums *sums)
{
    sums->all = (struct integrals){0};
    sums->finished = true;
    if (!may_be_confined(mode) || is_too_wide(mode))
        return false;
    for (int i = 0; i <= mode->stack.layers && sums->finished; i++) {
        double before = sums->all.flux;
        sums->all.flux = 0; /* so that a faint share keeps its digits */
        sums->finished = integrate_medium_with(mode, i, integration_end(mode), own, &sums->all);
        sums->flux[i] = sums->all.flux;
        sums->all.flux += before;
    }
    /* A mode that carries nothing, like one of a complex pair, has only rounding for its power. */
    sums->power = fabs(sums->all.flux) > 1e-8 * sums->all.flux_size ? sums->all.flux : NAN;
    return sums->finished && outgoing_square(mode) <= SLOW_LEAK * sums->all.square;
}

struct power layered_power(const struct layered_mode *mode)
{
    struct media_sums sums;
    struct power power = NO_POWER;
    bool slab = mode->stack.geometry->flat;
    if (!integrate_media(mode, NULL, &sums)) {
        power.finished = sums.finished;
        power.core_fraction = mode_decays(mode) && is_too_wide(mode) ? 0 : NAN;
        return power;
    }
    double core = slab ? 0 : sums.flux[0];
    for (int film = 1; film < mode->stack.layers && slab; film++)
        core += sums.flux[film];
    power.total = mode_decays(mode) ? sums.power : NAN;
    power.core_fraction = core / sums.power;
    power.area = sums.all.square * (sums.all.square / sums.all.fourth);
    bool has_diameter = mode->stack.bend == 0 && sums.all.transverse > NO_FIELD * sums.all.square;
    power.diameter = has_diameter ? 2 * sqrt((slab ? 1 : 2) * sums.all.transverse / sums.all.gradient) : NAN;
    return power;
}

struct kerr_sum {
    const struct stack *stack;
    const double *kerr;
    double sum;
};

/*
 * The standing mode has E_r and E_z as √2 cos mφ, and E_φ as i√2 sin mφ. The integrand then has harmonics up
 * to 4mφ, so its mean is that of three angles.
 */
static void add_kerr(void *context, int medium, double r, double area, const double complex *f)
{
    struct kerr_sum *s = context;
    struct medium here = medium_at(&s->stack->layer[medium].medium, r);
    double mean = 0;
    for (int i = 0; i < 3; i++) {
        double complex turn = sqrt(2) * direction(PI * i / 3);
        double complex standing[] = {f[E_R] * creal(turn), f[E_PHI] * I * cimag(turn), f[E_Z] * creal(turn)};
        mean += kerr_density(s->stack->m ? standing : f) / 3;
    }
    s->sum += area * s->kerr[medium] * medium_kerr_weight(&here) * mean;
}

void set_media_integrals(const struct layered_mode *mode, const struct mode_request *request,
                         struct quantities *q)
{
    const struct stack *stack = &mode->stack;
    bool kerr = request->asked & ASK_KERR && stack->unknown == BETA_SQUARED && !stack->geometry->flat;
    struct kerr_sum sum = {stack, request->kerr, 0};
    struct media_sums sums;
    if (request->asked & ASK_KERR && !kerr)
        quantities_warn(q, "gamma_per_w_km is only for the modes of fiber-beta and holey-beta");
    if (!kerr && !q->fractions)
        return;
    if (!integrate_media(mode, kerr ? &(struct field_sum){add_kerr, &sum} : NULL, &sums))
        return;
    for (int i = 0; i <= stack->layers && q->fractions; i++)
        q->fractions[stack->turned ? stack->layers - i : i] = sums.flux[i] / sums.power + 0;
    q->kerr_coefficient = kerr ? kerr_coefficient(creal(stack->k), sum.sum, sums.power) : NAN;
}
