#include "guide/holey/modes/flux.h"

#define TOLERANCE 3e-6   /* for a panel; the integrals then have about seven digits */
#define DECAY_LENGTHS 14 /* outside the fiber, after which the power has fallen to 1e-12 */
#define FARTHEST 1e60    /* times the fiber's radius: a field that reaches farther is not integrated */

/*
 * The rim is this many radii of the fiber, and radians of the outgoing wave, from the centre. There the near
 * field has died away, in whose rounding the radiated power would be lost.
 */
#define RIM_RADII 2
#define RIM_RADIANS 4
#define SPARE_HARMONICS 40 /* beyond κR; they fall as 1/RIM_RADII^m */

/* A field that decays into a circle lies at the ends of panels, where nodes are about this many times denser.
 */
#define RIM_GAIN 8

enum { ALONG_AXIS, ABSORBED, INTENSITY, INTENSITY_SQUARED, INTEGRALS };

static void densities(void *context, double complex point, double complex *values)
{
    const struct solution *s = context;
    double complex f[FIELD_COMPONENTS];
    int medium = solution_field(s, point, f);
    values[ALONG_AXIS] = axial_flux(f);
    values[ABSORBED] = s->tables.k * cimag(holey_density(fiber_of(s), medium)) * intensity(f) / 2;
    values[INTENSITY] = intensity(f);
    values[INTENSITY_SQUARED] = intensity(f) * intensity(f);
}

bool solution_decays(const struct solution *s)
{
    return root_in_half_plane(&s->root);
}

bool solution_domain(const struct solution *s, struct outline *jumps, struct cubature *c)
{
    const struct holey *h = fiber_of(s);
    *c = (struct cubature){.jumps = jumps,
                           .jump_count = (size_t)h->interfaces,
                           .disc = {h->centre, h->radius},
                           .sectors = h->turns ? h->turns : 1,
                           .tolerance = TOLERANCE};
    for (int i = 0; i < h->interfaces; i++)
        jumps[i] = (struct outline){h->interface[i].centre, h->interface[i].radius};
    for (int i = 0; i < h->inclusions; i++)
        c->rate =
            larger(larger(s->tables.k * creal(s->tables.inner[h->inclusion[i].host].w),
                          s->tables.k * creal(s->tables.inner[inner_circle(h, i)->medium].w) / RIM_GAIN),
                   c->rate);
    if (solution_decays(s))
        c->beyond = h->radius + DECAY_LENGTHS / (s->tables.k * creal(cexp(s->tables.waves->log_w)));
    return c->beyond < FARTHEST * h->radius;
}

static bool integrate(const struct solution *s, struct cubature c, int count, double complex *integrals)
{
    struct solution context = *s;
    context.precision = CUBATURE_PRECISION;
    c.integrand = densities;
    c.context = &context;
    c.count = count;
    return cubature_run(&c, integrals);
}

struct power solution_power(const struct solution *s, double *core_fractions)
{
    const struct holey *h = fiber_of(s);
    struct outline jumps[MAX_CIRCLES];
    struct cubature whole;
    double complex total[INTEGRALS], core[INTEGRALS];
    struct power power = NO_POWER;
    for (int i = 0; i < h->cores; i++)
        core_fractions[i] = NAN;
    if (!solution_domain(s, jumps, &whole))
        return power;
    whole.size[ABSORBED] = INFINITY;
    bool finished = integrate(s, whole, INTEGRALS, total);
    power = (struct power){
        creal(total[ALONG_AXIS]), h->cores ? 0 : NAN,
        creal(total[INTENSITY]) / creal(total[INTENSITY_SQUARED]) * creal(total[INTENSITY]), NAN, true};
    for (int i = 0; i < h->cores && finished; i++) {
        struct cubature own = whole;
        own.disc = (struct outline){h->core[i].centre, h->core[i].radius};
        own.sectors = own.disc.centre == h->centre ? whole.sectors : 1;
        own.beyond = 0;
        own.size[ALONG_AXIS] = fabs(power.total);
        finished = integrate(s, own, ALONG_AXIS + 1, core);
        power.core_fraction += core_fractions[i] = creal(core[ALONG_AXIS]) / power.total;
    }
    return finished ? power : (struct power){NAN, NAN, NAN, NAN, false};
}

/* The power that leaves through a circle about the centre, by the trapezoidal rule in one sector. */
static double radiated(const struct solution *s, const struct cubature *c, double wavenumber)
{
    int points = (int)(2 * (wavenumber * c->disc.radius + SPARE_HARMONICS)) / c->sectors + 1;
    double sum = 0;
    for (int i = 0; i < points; i++) {
        double complex unit = direction(2 * PI * i / (points * c->sectors)), f[FIELD_COMPONENTS];
        solution_field(s, c->disc.centre + c->beyond * unit, f);
        sum += creal(unit) * creal(f[E_PHI] * conj(f[H_Z]) - f[E_Z] * conj(f[H_PHI])) +
               cimag(unit) * creal(f[E_Z] * conj(f[H_R]) - f[E_R] * conj(f[H_Z]));
    }
    return PI * c->beyond * sum / points;
}

double solution_imaginary_part(const struct solution *s)
{
    struct outline jumps[MAX_CIRCLES];
    struct cubature c;
    double complex total[INTEGRALS];
    double wavenumber = sqrt(magnitude(s->root.offset));
    if (!solution_domain(s, jumps, &c))
        return NAN;
    if (!solution_decays(s))
        c.beyond = RIM_RADII * c.disc.radius + RIM_RADIANS / wavenumber;
    c.size[ABSORBED] = holey_loss(fiber_of(s)) == LOSSLESS ? INFINITY : 0;
    if (!integrate(s, c, ABSORBED + 1, total))
        return NAN;
    double lost = creal(total[ABSORBED]) + (solution_decays(s) ? 0 : radiated(s, &c, wavenumber));
    return s->tables.k * creal(s->tables.beta) * lost / creal(total[ALONG_AXIS]);
}
