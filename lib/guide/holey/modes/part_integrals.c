#include "guide/holey/modes/part_integrals.h"

#include "guide/holey/modes/flux.h"

struct part_sums {
    struct standing *mode;
    int parts;
    int first; /* the medium of the first of MOST_INTEGRALS powers */
    const double *kerr;
    int sectors;
};

/* Among the guide's media the background is the last, and among the parts the first. */
static int medium_at_point(const struct part_sums *s, double complex point)
{
    return (holey_part_at(fiber_of(&s->mode->own), point) + s->parts - 1) % s->parts;
}

static void powers(void *context, double complex point, double complex *values)
{
    const struct part_sums *s = context;
    double complex f[FIELD_COMPONENTS];
    int medium = medium_at_point(s, point) - s->first;
    solution_field(&s->mode->own, point, f);
    for (int i = 0; i < MOST_INTEGRALS && s->first + i < s->parts; i++)
        values[i] = i == medium ? axial_flux(f) : 0;
}

/* The mean over a point's images in the sectors. A turn by θ turns the two patterns into each other by pθ. */
static void kerr_and_power(void *context, double complex point, double complex *values)
{
    const struct part_sums *s = context;
    const struct holey *h = fiber_of(&s->mode->own);
    struct symmetry_class class = s->mode->own.multipole->series.class;
    int images = is_paired(h, class) ? s->sectors : 1;
    double complex both[PATTERNS][FIELD_COMPONENTS], f[FIELD_COMPONENTS];
    standing_patterns(s->mode, point, both);
    values[0] = values[1] = 0;
    for (int i = 0; i < images; i++) {
        double complex mixing = direction(2 * PI * class.p * i / images);
        for (int c = 0; c < FIELD_COMPONENTS; c++)
            f[c] = creal(mixing) * both[0][c] - cimag(mixing) * both[1][c];
        values[0] += kerr_density(f) / images;
        values[1] += axial_flux(f) / images;
    }
    values[0] *=
        s->kerr[medium_at_point(s, point)] * medium_kerr_weight(&h->medium[holey_medium_at(h, point)].medium);
}

/* Whether two parts have one medium. They may then have less symmetry than the media do. */
static bool has_equal_parts(const struct holey *h, int parts)
{
    return parts > h->media;
}

void set_part_integrals(struct standing *mode, double power, const struct mode_request *request,
                        struct quantities *q)
{
    const struct holey *h = fiber_of(&mode->own);
    struct outline jumps[MAX_CIRCLES];
    struct part_sums sums = {mode, holey_parts(h), 0, .kerr = request->kerr};
    struct cubature whole;
    double complex values[MOST_INTEGRALS];
    if (!solution_domain(&mode->own, jumps, &whole) || isnan(power))
        return;
    whole.context = &sums;
    if (has_equal_parts(h, sums.parts)) {
        whole.sectors = 1;
        whole.jump_count = (size_t)h->circles;
        for (int i = 0; i < h->circles; i++)
            jumps[i] = (struct outline){h->circle[i].centre, h->circle[i].radius};
    }
    for (; q->fractions && sums.first < sums.parts; sums.first += MOST_INTEGRALS) {
        struct cubature c = whole;
        c.integrand = powers;
        c.count = sums.parts - sums.first < MOST_INTEGRALS ? sums.parts - sums.first : MOST_INTEGRALS;
        for (int i = 0; i < c.count; i++)
            c.size[i] = fabs(power);
        bool finished = cubature_run(&c, values);
        for (int i = 0; i < c.count && finished; i++)
            q->fractions[sums.first + i] = creal(values[i]) / power;
    }
    whole.integrand = kerr_and_power;
    whole.count = 2;
    sums.sectors = whole.sectors;
    if (request->asked & ASK_KERR && cubature_run(&whole, values))
        q->kerr_coefficient = kerr_coefficient(h->k, creal(values[0]), creal(values[1]));
}
