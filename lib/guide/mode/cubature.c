/*
 * In polar coordinates about the disc's centre. A ray is divided where it crosses a circle, and the angles
 * where a ray touches one. Each panel gets Fejér's second rule, whose nodes are doubled until the result
 * settles. Two rules may give one wrong integral by chance, so they must also agree on a moment of the
 * integrand, with the weight t(1 + t)/4.
 */
#include "guide/mode/cubature.h"

#include <stdlib.h>
#include <string.h>

#define FEWEST_PARTS 8 /* the rule with n parts has n − 1 nodes */
#define MOST_PARTS 32
#define RULES 4 /* with 4, 8, 16 and 32 parts */
#define MOST_HALVINGS 12
#define MOST_POINTS 4000000

/*
 * A panel that is longer than LONGEST_PANEL decay lengths, and comes within TAIL of a circle, is halved. The
 * field round that circle could otherwise fall between its nodes.
 */
#define LONGEST_PANEL 12
#define TAIL 10
#define SAME_ANGLE 1e-9
#define RAY_SHARE 0.25 /* of the tolerance: rays must be better than the sum over them is asked to be */

struct values {
    double complex of[MOST_INTEGRALS];
};

struct integration {
    const struct cubature *c;
    double tolerance, weight[RULES][MOST_PARTS];
    double *radii;      /* room for the places at which a ray is divided */
    double complex ray; /* the unit vector of the ray in hand */
    size_t points;
    bool failed;
};

enum variable { RADIUS, ANGLE };

static void set_weights(struct integration *s)
{
    for (int rule = 0, parts = FEWEST_PARTS / 2; rule < RULES; rule++, parts *= 2)
        for (int node = 1; node < parts; node++) {
            double angle = PI * node / parts, sum = 0;
            for (int j = 1; j < parts; j += 2)
                sum += sin(j * angle) / j;
            s->weight[rule][node * MOST_PARTS / parts] = 4 * sin(angle) * sum / parts;
        }
}

static void add(const struct integration *s, struct values *sum, double weight, const struct values *term)
{
    for (int i = 0; i < s->c->count; i++)
        sum->of[i] += weight * term->of[i];
}

static void integrate_ray(struct integration *s, double angle, struct values *sum);

/* The integrand at t from −1 to 1. Where a ray touches a circle it has a square root, which the cubic
 * smooths. */
static struct values sample(struct integration *s, enum variable variable, double from, double to, double t)
{
    struct values own = {0}, weighted = {0};
    double half = (to - from) / 2, at = from + half * (1 + (variable == ANGLE ? t * (3 - t * t) / 2 : t));
    if (variable == ANGLE)
        integrate_ray(s, at, &own);
    else if (!(s->failed |= ++s->points > MOST_POINTS))
        s->c->integrand(s->c->context, s->c->disc.centre + at * s->ray, own.of);
    add(s, &weighted, half * (variable == ANGLE ? 3 * (1 - t * t) / 2 : at), &own);
    return weighted;
}

static bool agree(const struct integration *s, enum variable variable, const struct values *a,
                  const struct values *b)
{
    double allowed = s->tolerance / (variable == ANGLE ? s->c->sectors : 2 * PI / RAY_SHARE);
    for (int i = 0; i < s->c->count; i++)
        if (magnitude(a->of[i] - b->of[i]) > allowed * s->c->size[i])
            return false;
    return true;
}

static bool is_too_long(const struct integration *s, enum variable variable, double from, double to)
{
    const struct cubature *c = s->c;
    double middle = (from + to) / 2, half = (to - from) / 2;
    double complex along = variable == ANGLE ? CMPLX(cos(middle), sin(middle)) : s->ray;
    for (const struct outline *jump = c->jumps; jump < c->jumps + c->jump_count; jump++) {
        double complex seen = (jump->centre - c->disc.centre) * conj(along);
        double reach = variable == ANGLE ? half * magnitude(seen) : half;
        if (2 * reach * c->rate <= LONGEST_PANEL)
            continue;
        double gap = variable == ANGLE ? magnitude(seen - larger(creal(seen), 0)) - jump->radius
                                       : fabs(magnitude(seen - middle) - jump->radius);
        if ((gap - reach) * c->rate < TAIL)
            return true;
    }
    return false;
}

static void integrate_panel(struct integration *s, enum variable variable, double from, double to, int depth,
                            struct values *sum)
{
    struct values samples[MOST_PARTS], before = {0}, moment_before = {0};
    bool too_long = depth < MOST_HALVINGS && is_too_long(s, variable, from, to);
    for (int rule = 0, stride = 2 * MOST_PARTS / FEWEST_PARTS; rule < RULES && !too_long;
         rule++, stride /= 2) {
        struct values total = {0}, moment = {0};
        for (int node = stride; node < MOST_PARTS; node += stride) {
            double t = cos(PI * node / MOST_PARTS);
            if (rule == 0 || node / stride % 2)
                samples[node] = sample(s, variable, from, to, t);
            add(s, &total, s->weight[rule][node], &samples[node]);
            add(s, &moment, s->weight[rule][node] * t * (1 + t) / 4, &samples[node]);
        }
        bool settled =
            rule > 0 && agree(s, variable, &total, &before) && agree(s, variable, &moment, &moment_before);
        s->failed |= rule == RULES - 1 && depth == MOST_HALVINGS && !settled;
        if (s->failed || settled) {
            add(s, sum, 1, &total);
            return;
        }
        before = total;
        moment_before = moment;
    }
    integrate_panel(s, variable, from, (from + to) / 2, depth + 1, sum);
    integrate_panel(s, variable, (from + to) / 2, to, depth + 1, sum);
}

static void integrate_ray(struct integration *s, double angle, struct values *sum)
{
    const struct cubature *c = s->c;
    double end = larger(c->disc.radius, c->beyond), from = 0;
    size_t count = 0;
    s->ray = CMPLX(cos(angle), sin(angle));
    for (const struct outline *jump = c->jumps; jump < c->jumps + c->jump_count; jump++) {
        double complex seen = (jump->centre - c->disc.centre) * conj(s->ray);
        double chord = sqrt((jump->radius - cimag(seen)) * (jump->radius + cimag(seen)));
        for (int side = -1; side <= 1; side += 2)
            if (creal(seen) + side * chord > 0 && creal(seen) + side * chord < end)
                s->radii[count++] = creal(seen) + side * chord;
    }
    s->radii[count++] = end;
    qsort(s->radii, count, sizeof *s->radii, compare_doubles);
    for (size_t i = 0; i < count; i++)
        while (from < s->radii[i]) {
            double to = smaller(2 * larger(from, c->disc.radius), s->radii[i]);
            if (to - from > 4 * DBL_EPSILON * to)
                integrate_panel(s, RADIUS, from, to, 0, sum);
            from = to;
        }
}

/* Sets the angles in the first sector at which a ray touches a circle, and the sector's end. Returns how
 * many. */
static size_t tangent_angles(const struct cubature *c, double *angles)
{
    double sector = 2 * PI / c->sectors;
    size_t count = 0;
    for (const struct outline *jump = c->jumps; jump < c->jumps + c->jump_count; jump++) {
        double complex seen = jump->centre - c->disc.centre;
        double distance = magnitude(seen);
        bool reached =
            distance >= jump->radius && distance - jump->radius < larger(c->disc.radius, c->beyond);
        for (int side = -1; side <= 1 && reached; side += 2) {
            double angle = fmod(carg(seen) + side * asin(jump->radius / distance) + 2 * PI, 2 * PI);
            angles[count] = angle;
            count += angle < sector;
        }
    }
    angles[count++] = sector;
    qsort(angles, count, sizeof *angles, compare_doubles);
    return count;
}

static void integrate_disc(struct integration *s, double *angles, double complex *integrals)
{
    struct values sum = {0};
    double from = 0;
    for (size_t i = 0, count = tangent_angles(s->c, angles); i < count; i++)
        if (angles[i] - from > SAME_ANGLE || (i + 1 == count && angles[i] > from)) {
            integrate_panel(s, ANGLE, from, angles[i], 0, &sum);
            from = angles[i];
        }
    for (int i = 0; i < s->c->count; i++)
        integrals[i] = sum.of[i] * s->c->sectors;
}

bool cubature_run(struct cubature *c, double complex *integrals)
{
    size_t room = 2 * c->jump_count + 1;
    struct integration s = {c, INFINITY, .radii = malloc(2 * room * sizeof *s.radii)};
    bool sized = true;
    if (!s.radii)
        return false;
    set_weights(&s);
    for (int i = 0; i < c->count; i++)
        sized &= c->size[i] != 0;
    if (!sized)
        integrate_disc(&s, s.radii + room, integrals);
    for (int i = 0; i < c->count; i++)
        c->size[i] = c->size[i] != 0 ? c->size[i] : magnitude(integrals[i]) + DBL_MIN;
    s.tolerance = c->tolerance;
    integrate_disc(&s, s.radii + room, integrals);
    free(s.radii);
    return !s.failed;
}
