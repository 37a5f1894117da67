#include "guide/medium/grading.h"

#include <stdlib.h>
#include <string.h>

#define SHORTEST_GENTLE 1e-6   /* of the outer radius; ε that is steep over less than this has a jump */
#define NODES (MAX_DEGREE + 4) /* so that three coefficients past the last show the error */
#define TOLERANCE 2e-15        /* of |ε| */
#define PROBES 4096            /* evenly across the layer, lest a narrow feature fall between the nodes */
#define DEEPEST 52             /* halvings; a jump is fitted well enough before that, and a pole never */
#define MOST_FITTED 20000      /* segments */
#define WIDEST_RANGE 1e5       /* of |ε|: rounding at its largest must not hide its least */

static char coordinate(const struct grading *g)
{
    return g->flat ? 'x' : 'r';
}

/* Widens the range of ε, or of ε_z, to hold a value. */
static bool admit(struct grading *g, bool axial, double r, double complex eps, struct complaint *complaint)
{
    if (!is_finite(eps))
        return complain(complaint, "it is not finite at %c = %.6g", coordinate(g), r);
    if (!(creal(eps) > 0))
        return complain(
            complaint,
            "Re eps is %.6g at %c = %.6g, but a graded medium needs it positive; give a metal as a layer",
            creal(eps), coordinate(g), r);
    struct box *range = &g->range[axial], point = {eps, eps};
    *range = range->hi == 0 ? point : box_union(*range, point);
    return true;
}

/* Each channel's coefficients are `stride` after those of the one before. */
static bool append_channels(struct grading *g, struct segment segment, const double complex *powers,
                            size_t stride)
{
    size_t each = (size_t)segment.degree + 1;
    struct segment *segments = grow(g->segment, &g->segment_capacity, g->segments + 1, sizeof *segments);
    g->segment = segments ? segments : g->segment;
    double complex *all =
        grow(g->coefficient, &g->coefficient_capacity, g->coefficients + CHANNELS * each, sizeof *all);
    g->coefficient = all ? all : g->coefficient;
    if (!segments || !all)
        return false;
    segment.first = g->coefficients;
    segments[g->segments++] = segment;
    for (int c = 0; c < g->channels; c++, g->coefficients += each, powers += stride)
        memcpy(all + g->coefficients, powers, each * sizeof *all);
    return true;
}

bool grading_append(struct grading *grading, struct segment segment, const double complex *powers)
{
    return append_channels(grading, segment, powers, 0);
}

static bool append(struct grading *g, struct segment segment, double complex powers[][NODES],
                   struct complaint *complaint)
{
    return append_channels(g, segment, (const double complex *)powers, NODES) ||
           complain_of_memory(complaint);
}

bool grading_add_line(struct grading *g, double from, double to, const double complex ends[2], bool of_index,
                      struct complaint *complaint)
{
    double complex mean = (ends[0] + ends[1]) / 2, half = (ends[1] - ends[0]) / 2;
    double complex powers[CHANNELS][NODES] = {
        {of_index ? mean * mean : mean, of_index ? 2 * mean * half : half, half * half}};
    return admit(g, false, from, of_index ? ends[0] * ends[0] : ends[0], complaint) &&
           admit(g, false, to, of_index ? ends[1] * ends[1] : ends[1], complaint) &&
           append(g, (struct segment){from, to, half == 0 ? 0 : 1 + of_index, .first = 0}, powers, complaint);
}

/* From Chebyshev coefficients to those of powers, by T_{n+1} = 2t T_n − T_{n−1}. */
static void to_powers(double complex *c, int degree)
{
    double complex powers[NODES] = {0};
    double own[NODES + 1] = {1}, before[NODES + 1] = {0};
    for (int n = 0; n <= degree; n++)
        for (int j = n + 1; j >= 0; j--) {
            double next = (j ? (n ? 2 : 1) * own[j - 1] : 0) - before[j];
            powers[j] += c[n] * own[j];
            before[j] = own[j];
            own[j] = next;
        }
    memcpy(c, powers, sizeof powers);
}

struct fit {
    struct grading *grading;
    grading_source *source;
    const void *context;
    double from, width;
    struct complaint *complaint;
};

/*
 * The least |ε| in the rectangle that holds ε. With gain, the lower corner is not the point nearest to zero.
 */
static double least_magnitude(const struct grading *g)
{
    return magnitude(box_nearest(g->range[false], 0));
}

static bool admit_sample(const struct fit *f, double r, const double complex value[CHANNELS])
{
    double complex eps = value[CHANNEL_EPS];
    if (!admit(f->grading, false, r, eps, f->complaint) ||
        (grading_has_axial(f->grading) && !admit(f->grading, true, r, value[CHANNEL_AXIAL], f->complaint)))
        return false;
    double complex low = f->grading->range[false].lo, high = f->grading->range[false].hi;
    double least = least_magnitude(f->grading);
    double most = magnitude(CMPLX(creal(high), larger(cimag(high), -cimag(low))));
    if (most <= WIDEST_RANGE * least)
        return true;
    return complain(
        f->complaint,
        "|eps| is %.3g at %c = %.6g and %.3g elsewhere, but may vary only by a factor of %g in a layer",
        magnitude(eps), coordinate(f->grading), r, magnitude(eps) > most / 2 ? least : most, WIDEST_RANGE);
}

/* The Chebyshev coefficients of each channel's interpolant. */
static bool interpolate(const struct fit *f, double from, double to, double complex c[][NODES])
{
    double complex middle[CHANNELS] = {0}; /* taken off, so that rounding scales with the variation */
    f->source(f->context, (from + to) / 2, middle);
    for (int i = 0; i < NODES; i++) {
        double t = cos(PI * (i + 0.5) / NODES), r = (from + to) / 2 + t * (to - from) / 2, own = 1,
               before = t;
        double complex value[CHANNELS] = {0};
        f->source(f->context, r, value);
        if (!admit_sample(f, r, value))
            return false;
        for (int n = 0; n < NODES; n++) {
            double next = 2 * t * own - before;
            for (int channel = 0; channel < f->grading->channels; channel++)
                c[channel][n] += (value[channel] - middle[channel]) * (own * (n ? 2.0 : 1.0) / NODES);
            before = own;
            own = next;
        }
    }
    for (int channel = 0; channel < CHANNELS; channel++)
        c[channel][0] += middle[channel];
    return admit_sample(f, (from + to) / 2, middle);
}

/* `limit` is the share of ε, and of ε_z, by which the polynomials may miss. */
static bool agrees_with_probes(const struct fit *f, const struct segment *s, double complex powers[][NODES],
                               double limit)
{
    for (int i = (int)ceil((s->from - f->from) / f->width * PROBES - 0.5); i < PROBES; i++) {
        double r = f->from + (i + 0.5) * f->width / PROBES, t = (2 * r - s->from - s->to) / (s->to - s->from);
        double complex value[CHANNELS];
        if (r > s->to)
            break;
        f->source(f->context, r, value);
        for (int c = CHANNEL_EPS; c < f->grading->channels; c += CHANNEL_AXIAL)
            if (!(magnitude(horner(powers[c], s->degree, t) - value[c]) <= limit * magnitude(powers[c][0])))
                return false;
    }
    return true;
}

/* A narrow segment moves a root in proportion to its width, so it may be that much less exact. */
static bool fit_between(const struct fit *f, double from, double to, int depth)
{
    double complex c[CHANNELS][NODES] = {{0}};
    if (!interpolate(f, from, to, c))
        return false;
    double size = magnitude(c[CHANNEL_EPS][0]), limit = TOLERANCE * larger(f->width / (to - from) / 16, 1);
    struct segment segment = {from, to, NODES - 1, .first = 0};
    while (segment.degree > 0 &&
           magnitude(c[CHANNEL_EPS][segment.degree]) <=
               limit * smaller(size, least_magnitude(f->grading) * 16) &&
           magnitude(c[CHANNEL_SHARE][segment.degree]) <= 100 * limit &&
           magnitude(c[CHANNEL_RATE][segment.degree]) <= 1e3 * limit * size &&
           magnitude(c[CHANNEL_AXIAL][segment.degree]) <= limit * magnitude(c[CHANNEL_AXIAL][0]) &&
           magnitude(c[CHANNEL_AXIAL_RATE][segment.degree]) <= 1e3 * limit * magnitude(c[CHANNEL_AXIAL][0]))
        segment.degree--;
    for (int channel = 0; channel < f->grading->channels && segment.degree <= MAX_DEGREE; channel++)
        to_powers(c[channel], segment.degree);
    if (segment.degree <= MAX_DEGREE &&
        (f->grading->plain || agrees_with_probes(f, &segment, c, 100 * limit)))
        return append(f->grading, segment, c, f->complaint);
    if (depth == DEEPEST || f->grading->segments > MOST_FITTED)
        return complain(f->complaint, "it is not finite, or varies too fast, near %c = %.6g",
                        coordinate(f->grading), from);
    return fit_between(f, from, (from + to) / 2, depth + 1) && fit_between(f, (from + to) / 2, to, depth + 1);
}

bool grading_fit(struct grading *grading, grading_source *source, const void *context, double from, double to,
                 struct complaint *complaint)
{
    struct fit f = {grading, source, context, from, to - from, complaint};
    /* The ends are not nodes. A formula may be 0/0 there, but must not grow without bound. */
    for (int end = 0; end < 2; end++) {
        double complex value[CHANNELS] = {0};
        double r = end ? to : from;
        source(context, r, value);
        if (!isnan(creal(value[CHANNEL_EPS] + value[CHANNEL_AXIAL])) && !admit_sample(&f, r, value))
            return false;
    }
    return fit_between(&f, from, to, 0);
}

/* Each polynomial is in the distance from its segment's centre, so its odd powers change sign. */
bool grading_mirror(struct grading *g, double thickness)
{
    if (!g->mirror && !(g->mirror = calloc(1, sizeof *g->mirror)))
        return false;
    struct grading *m = g->mirror;
    free(m->segment);
    free(m->coefficient);
    *m = *g;
    m->mirror = g;
    m->segment = malloc(g->segments * sizeof *m->segment);
    m->coefficient = malloc(g->coefficients * sizeof *m->coefficient);
    m->segments = 0;
    for (size_t i = g->segments; i-- > 0 && m->segment && m->coefficient;) {
        struct segment s = g->segment[i];
        size_t each = (size_t)s.degree + 1;
        for (size_t j = 0; j < each * (size_t)g->channels; j++)
            m->coefficient[s.first + j] = (j % each % 2 ? -1 : 1) * g->coefficient[s.first + j];
        if (thickness - s.to < thickness - s.from) /* or it is too narrow to survive the rounding */
            m->segment[m->segments++] =
                (struct segment){thickness - s.to, thickness - s.from, s.degree, s.first, s.deficit};
    }
    return m->segments > 0;
}

void grading_free(struct grading *grading)
{
    free(grading->segment);
    free(grading->coefficient);
    if (grading->mirror) {
        free(grading->mirror->segment);
        free(grading->mirror->coefficient);
    }
    free(grading->mirror);
}

const struct segment *grading_segment(const struct grading *grading, double r, bool outwards)
{
    size_t low = 0, high = grading->segments - 1;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (outwards ? r >= grading->segment[middle].to : r > grading->segment[middle].to)
            low = middle + 1;
        else
            high = middle;
    }
    return &grading->segment[low];
}

/* Taylor's shift by repeated synthetic division. */
void grading_expand(const struct grading *grading, const struct segment *s, enum channel channel, double r,
                    double step, double complex *c)
{
    double per_half = 2 / (s->to - s->from), t = (r - s->from) * per_half - 1, scale = 1;
    const double complex *own = grading->coefficient + s->first + channel * ((size_t)s->degree + 1);
    for (int j = 0; j <= s->degree; j++)
        c[j] = (int)channel < grading->channels ? own[j] : 0;
    for (int n = 0; n <= s->degree; n++) {
        for (int j = s->degree - 1; j >= n; j--)
            c[j] += t * c[j + 1];
        c[n] *= scale;
        scale *= step * per_half;
    }
}

double complex grading_value(const struct grading *grading, enum channel channel, double r)
{
    const struct segment *s = grading_segment(grading, r, true);
    return horner(grading->coefficient + s->first + channel * ((size_t)s->degree + 1), s->degree,
                  (2 * r - s->from - s->to) / (s->to - s->from));
}

static bool is_steep(const struct grading *grading, double from, double to)
{
    double complex first = grading_at(grading, from), last = grading_at(grading, nextafter(to, 0));
    return magnitude(last - first) > smaller(magnitude(first), magnitude(last)) / 2;
}

double grading_gentle_until(const struct grading *grading, double from, double to)
{
    double least = SHORTEST_GENTLE * grading->segment[grading->segments - 1].to;
    while (to - from > least && (is_steep(grading, from, to) || is_steep(grading, from, (from + to) / 2)))
        to = (from + to) / 2;
    return to;
}
