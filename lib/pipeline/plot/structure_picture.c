/* A guide's refractive index: over the cross-section if it is made of circles, and otherwise along r or x. */
#include "guide/mode/guide.h"
#include "pipeline/plot/axis.h"

#include <stdlib.h>

#define SAMPLES 800      /* of a profile, beside two at each interface */
#define MARGIN 0.12      /* round the guide, as a share of its size */
#define BESIDE 1e-7      /* of a radius: how far from an interface the medium on one side is taken */
#define ODD_ANGLE 0.4    /* radians; a direction in which circles seldom touch */
#define MOST_COLOURS 256 /* more share their neighbours' colours */
#define MOST_KEYS 12

struct drawing {
    struct plot *plot;
    const struct function *function;
    const struct guide *guide;
    bool micrometres;
};

/* Re n. It is NaN in a perfect conductor, and in a medium that is the unknown. */
static double index_at(const struct drawing *d, double complex point)
{
    double complex density = d->guide->type->density(d->function, point);
    return is_finite(density) ? creal(csqrt(density)) : NAN;
}

static struct axis length_axis(const struct drawing *d, enum axis_name which, const char *name, double low,
                               double high)
{
    char label[128];
    return plot_axis(d->plot, which, label, column_label(name, d->micrometres, label), low, high);
}

/* The different media of a fiber, by rising Re ε. Each has a colour of its own, however near its neighbour
 * is. */
struct media {
    double complex density[MOST_COLOURS];
    size_t count;
};

static size_t place_among(const struct media *m, double complex density)
{
    size_t place = 0;
    while (place < m->count && m->density[place] != density && creal(m->density[place]) <= creal(density))
        place++;
    return place;
}

static void add_medium(struct media *m, double complex density)
{
    size_t place = place_among(m, density);
    if (m->count < MOST_COLOURS && (place == m->count || m->density[place] != density)) {
        memmove(m->density + place + 1, m->density + place, (m->count++ - place) * sizeof *m->density);
        m->density[place] = density;
    }
}

/* A metal is golden. The others run from white to deep blue. */
static unsigned color_of(const struct media *m, double complex density)
{
    static const double white[] = {255, 255, 255}, blue[] = {47, 90, 158}, gold[] = {224, 168, 48};
    size_t metals = place_among(m, 0), place = place_among(m, density);
    double share = place < metals
                       ? (double)(metals - place) / (double)metals
                       : smaller((double)(place - metals) / larger((double)(m->count - metals) - 1, 1), 1);
    unsigned color = 0;
    for (int c = 0; c < 3; c++)
        color =
            color << 8 | (unsigned)rint(white[c] + share * ((place < metals ? gold : blue)[c] - white[c]));
    return color;
}

static double complex density_inside(const struct drawing *d, struct outline circle)
{
    return d->guide->type->density(d->function,
                                   circle.centre + (1 - BESIDE) * circle.radius * direction(ODD_ANGLE));
}

static void write_key(const struct drawing *d, const struct media *m)
{
    for (size_t i = m->count, step = (m->count - 1) / MOST_KEYS + 1; i > 0; i -= step < i ? step : i) {
        double complex n = csqrt(m->density[i - 1]);
        fprintf(d->plot->script,
                ", keyentry with boxes fc rgb '#%06x' fs solid border lc 'gray20' title 'n = %.6g",
                color_of(m, m->density[i - 1]), creal(n));
        if (cimag(n) != 0)
            fprintf(d->plot->script, "%+.3gi", cimag(n));
        fputc('\'', d->plot->script);
    }
}

static void draw_circles(const struct drawing *d)
{
    FILE *script = d->plot->script;
    struct outline circle;
    struct box box = {CMPLX(INFINITY, INFINITY), CMPLX(-INFINITY, -INFINITY)};
    double complex outside = d->guide->type->density(d->function, 2 * d->guide->radius);
    struct media media = {{outside}, 1};
    for (int i = 0; d->guide->type->interface(d->function, i, &circle); i++) {
        box = box_union(box, box_around(circle.centre, circle.radius, circle.radius));
        add_medium(&media, density_inside(d, circle));
    }
    double half = (1 + MARGIN) * larger(creal(box_half(box)), cimag(box_half(box)));
    double complex centre = box_centre(box);
    struct axis x = length_axis(d, AXIS_X, "x", creal(centre) - half, creal(centre) + half),
                y = length_axis(d, AXIS_Y, "y", cimag(centre) - half, cimag(centre) + half);
    fprintf(script,
            "set object rectangle from graph 0,0 to graph 1,1 behind fc rgb '#%06x' fs solid "
            "noborder\n$circles << END\n",
            color_of(&media, outside));
    for (int i = 0; d->guide->type->interface(d->function, i, &circle); i++)
        fprintf(script, "%.9g %.9g %.9g %u\n", on_axis(x, creal(circle.centre)),
                on_axis(y, cimag(circle.centre)), circle.radius / x.unit,
                color_of(&media, density_inside(d, circle)));
    fputs("END\nset size ratio -1\nset key outside right top reverse Left samplen 1.5 spacing 1.3\n"
          "plot $circles using 1:2:3:4 with circles lc rgb variable fs solid noborder notitle, "
          "$circles using 1:2:3 with circles lc 'gray20' lw 0.4 fs empty notitle",
          script);
    write_key(d, &media);
    fputc('\n', script);
}

/* The places at which a profile is sampled, in order. */
static double *profile_places(const struct drawing *d, double from, double to, size_t *count)
{
    struct outline interface;
    double *places = allocate(SAMPLES + 2 * MAX_MEDIA, sizeof *places);
    for (*count = 0; *count < SAMPLES; ++*count)
        places[*count] = from + (to - from) * (double)*count / (SAMPLES - 1);
    for (int i = 0; i < MAX_MEDIA && d->guide->type->interface(d->function, i, &interface); i++)
        for (int side = -1; side <= 1; side += 2)
            places[(*count)++] = interface.radius + side * BESIDE * d->guide->radius;
    qsort(places, *count, sizeof *places, compare_doubles);
    return places;
}

static void draw_profile(const struct drawing *d)
{
    FILE *script = d->plot->script;
    bool flat = d->guide->geometry->flat;
    double size = d->guide->radius > 0 ? d->guide->radius : 1, margin = 2 * MARGIN * size;
    double from = flat ? -margin : 0, to = d->guide->radius + margin, low = INFINITY, high = 0;
    size_t count;
    double *places = profile_places(d, from, to, &count);
    for (size_t i = 0; i < count; i++) {
        low = smaller(index_at(d, places[i]), low);
        high = larger(index_at(d, places[i]), high);
    }
    low = smaller(low, high);
    double spare = MARGIN * (high > low ? high - low : 1);
    struct axis x = length_axis(d, AXIS_X, flat ? "x" : "r", from, to),
                y = plot_axis(d->plot, AXIS_Y, "refractive index", true, low - spare, high + spare);
    /* A medium that has no index is shaded. */
    for (size_t i = 0, first = 0; i < count; i++) {
        first = isnan(index_at(d, places[i])) ? first : i + 1;
        if (first <= i && (i + 1 == count || !isnan(index_at(d, places[i + 1]))))
            fprintf(script,
                    "set object rectangle from %.9g, graph 0 to %.9g, graph 1 behind fc 'gray85' fs solid "
                    "noborder\n",
                    on_axis(x, places[first]), on_axis(x, places[i]));
    }
    fputs("$profile << END\n", script);
    for (size_t i = 0; i < count; i++)
        fprintf(script, "%.9g %.9g\n", on_axis(x, places[i]), on_axis(y, index_at(d, places[i])));
    fputs("END\nplot $profile using 1:2 with lines lw 2 lc '#2f5a9e'\n", script);
    free(places);
}

static bool draw_case(struct plot *plot, struct job *job)
{
    if (!job->binding.opened || !job->binding.family.relation)
        return job_refuse_case(job, "only a fiber, a slab or a sphere has a structure to draw");
    if (!job_open_function(job))
        return false;
    struct drawing d = {plot, job->problem.function, guide_of(job->problem.function),
                        job->problem.micrometres};
    (d.guide->geometry->of_circles ? draw_circles : draw_profile)(&d);
    return plot->drawn = true;
}

const struct picture structure_picture = {"structure", draw_case, NULL};
