/* A guide's refractive index: over the cross-section if it is made of circles, and otherwise along r or x. */
#include "guide/mode/guide.h"
#include "pipeline/plot/axis.h"

#include <stdlib.h>

#define SAMPLES 800   /* of a profile, beside two at each interface */
#define MARGIN 0.12   /* round the guide, as a share of its size */
#define BESIDE 1e-7   /* of a radius: how far from an interface the medium on one side is taken */
#define ODD_ANGLE 0.4 /* radians; a direction in which circles seldom touch */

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

static double index_inside(const struct drawing *d, struct outline circle)
{
    return index_at(d, circle.centre + (1 - BESIDE) * circle.radius * direction(ODD_ANGLE));
}

static void draw_circles(const struct drawing *d)
{
    FILE *script = d->plot->script;
    struct outline circle;
    struct box box = {CMPLX(INFINITY, INFINITY), CMPLX(-INFINITY, -INFINITY)};
    double outside = index_at(d, 2 * d->guide->radius), low = outside, high = outside;
    for (int i = 0; d->guide->type->interface(d->function, i, &circle); i++) {
        box = box_union(box, box_around(circle.centre, circle.radius, circle.radius));
        low = smaller(index_inside(d, circle), low);
        high = larger(index_inside(d, circle), high);
    }
    double half = (1 + MARGIN) * larger(creal(box_half(box)), cimag(box_half(box)));
    double complex centre = box_centre(box);
    struct axis x = length_axis(d, AXIS_X, "x", creal(centre) - half, creal(centre) + half),
                y = length_axis(d, AXIS_Y, "y", cimag(centre) - half, cimag(centre) + half),
                color = plot_axis(d->plot, AXIS_COLOR, "refractive index", true, low, high);
    fprintf(script,
            "set object rectangle from graph 0,0 to graph 1,1 behind fc palette cb %.9g fs solid "
            "noborder\n$circles << END\n",
            on_axis(color, outside));
    for (int i = 0; d->guide->type->interface(d->function, i, &circle); i++)
        fprintf(script, "%.9g %.9g %.9g %.9g\n", on_axis(x, creal(circle.centre)),
                on_axis(y, cimag(circle.centre)), circle.radius / x.unit,
                on_axis(color, index_inside(d, circle)));
    fputs("END\nset size ratio -1\nset palette defined (0 '#ffffff', 1 '#8fb4dc', 2 '#2f5a9e')\n"
          "plot $circles using 1:2:3:4 with circles lc palette fs solid noborder, "
          "$circles using 1:2:3 with circles lc 'gray20' lw 0.4 fs empty\n",
          script);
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
