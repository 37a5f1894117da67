#include "guide/holey/structure/cores.h"

#include "guide/holey/structure/nest.h"

#define FEWEST_HOLES 5 /* fewer are no lattice */
#define SMALL_HOLE \
    0.4 /* of the holes' mean radius: a smaller one is a feature of a core, and no part of the lattice */

/* A vacancy lies midway between two holes that are at most this many times as far apart as neighbours. */
#define ACROSS_VACANCY 2.2
#define AS_WIDE 0.85 /* of the widest vacancy: a narrower one is only a gap between holes */

/* κR of the fundamental mode of an empty disc. It is less than a pipe's 2.405, since the field reaches
 * between the circles. */
#define CORE_PHASE 2.15
#define BOUNDING_CIRCLES 6

static double density_of(const struct holey *h, int medium)
{
    return creal(holey_density(h, medium));
}

/* A set of circles. */
struct lattice {
    int count;
    const struct holey_circle *hole[MAX_CIRCLES];
};

static double gap_to(const struct holey_circle *circle, double complex point)
{
    return fabs(magnitude(point - circle->centre) - circle->radius);
}

static double clearance(const struct lattice *l, double complex point)
{
    double least = INFINITY;
    for (int i = 0; i < l->count; i++)
        least = smaller(gap_to(l->hole[i], point), least);
    return least;
}

static void add_disc(struct holey *h, double complex centre, double radius)
{
    h->core[h->cores++] = (struct holey_circle){
        centre, radius, holey_medium_at(h, centre + radius * (1 - SMALL_HOLE)), true, 0, 0};
}

/* The single circles of a lighter dielectric, but for very small ones. */
static void find_holes(const struct holey *h, struct lattice *l)
{
    double total = 0;
    int count = 0;
    for (int i = 0; i < h->inclusions; i++) {
        const struct holey_circle *c = outer_circle(h, i);
        if (c == inner_circle(h, i) && !has_children(h, i) &&
            density_of(h, c->medium) < density_of(h, h->inclusion[i].host)) {
            l->hole[count++] = c;
            total += c->radius;
        }
    }
    l->count = 0;
    for (int i = 0; i < count; i++)
        if (l->hole[i]->radius >= SMALL_HOLE * total / count)
            l->hole[l->count++] = l->hole[i];
}

/* Adds the disc at a point if it is at least this wide, lies within the fiber and meets no core. Returns its
 * radius. */
static double try_vacancy(struct holey *h, const struct lattice *l, double complex point, double least)
{
    double radius = clearance(l, point);
    bool clear = h->cores < MAX_CIRCLES;
    if (magnitude(point - h->centre) + radius > h->radius)
        return 0;
    for (int i = 0; i < h->cores; i++)
        clear &= magnitude(point - h->core[i].centre) >= radius + h->core[i].radius;
    if (clear && radius >= least)
        add_disc(h, point, radius);
    return radius;
}

/* Tries the centre, and the points between holes. Returns the widest radius. */
static double try_vacancies(struct holey *h, const struct lattice *l, double least)
{
    double pitch = INFINITY, widest = try_vacancy(h, l, h->centre, least);
    for (int j = 0; j < l->count; j++)
        for (int i = 0; i < j; i++)
            pitch = smaller(magnitude(l->hole[i]->centre - l->hole[j]->centre), pitch);
    for (int j = 0; j < l->count; j++)
        for (int i = 0; i < j; i++)
            if (magnitude(l->hole[i]->centre - l->hole[j]->centre) <= ACROSS_VACANCY * pitch)
                widest =
                    larger(try_vacancy(h, l, (l->hole[i]->centre + l->hole[j]->centre) / 2, least), widest);
    return widest;
}

/*
 * Whether a circle is denser than the medium round it, and than all inside it, which must be concentric. The
 * wall of a tube in a hollow jacket is no core.
 */
static bool is_raised(const struct holey *h, int inclusion, int circle)
{
    const struct holey_circle *own = &h->interface[circle],
                              *last = inner_circle(h, h->inclusion[inclusion].end - 1);
    int parent = h->inclusion[inclusion].parent;
    bool raised = density_of(h, own->medium) > density_of(h, medium_outside(h, inclusion, circle));
    for (const struct holey_circle *c = own + 1; c <= last; c++)
        raised &= are_concentric(c, own) && density_of(h, c->medium) < density_of(h, own->medium);
    return raised && (own == last || parent == NO_INCLUSION ||
                      density_of(h, h->inclusion[inclusion].host) >=
                          density_of(h, medium_outside(h, parent, h->inclusion[parent].last)));
}

/* They are kept in the order of the file's rows. */
static void add_raised(struct holey *h)
{
    for (int i = 0; i < h->inclusions; i++)
        for (int c = h->inclusion[i].first; c <= h->inclusion[i].last; c++)
            if (is_raised(h, i, c)) {
                int place = h->cores++;
                for (; place > 0 && h->core[place - 1].line > h->interface[c].line; place--)
                    h->core[place] = h->core[place - 1];
                h->core[place] = h->interface[c];
            }
}

void holey_find_cores(struct holey *h)
{
    struct lattice lattice;
    h->cores = 0;
    for (const struct holey_circle *c = h->circle; c < h->circle + h->circles; c++)
        if (c->is_core)
            h->core[h->cores++] = *c;
    find_holes(h, &lattice);
    if (!h->cores && lattice.count >= FEWEST_HOLES)
        try_vacancies(h, &lattice, AS_WIDE * try_vacancies(h, &lattice, INFINITY) + DBL_MIN);
    if (!h->cores)
        add_raised(h);
    for (lattice.count = 0; lattice.count < h->interfaces; lattice.count++)
        lattice.hole[lattice.count] = &h->interface[lattice.count];
    if (!h->cores && clearance(&lattice, h->centre) > 0)
        add_disc(h, h->centre, clearance(&lattice, h->centre));
}

/* The mean distance to the circles that bound a core, which may be far from round. */
static double mean_radius(const struct holey *h, const struct holey_circle *core)
{
    double total = core->radius, count = 1, last = core->radius * (1 - FLT_EPSILON);
    while (count < BOUNDING_CIRCLES) {
        double next = 2 * core->radius, equal = 0;
        for (int i = 0; i < h->inclusions; i++)
            if (gap_to(outer_circle(h, i), core->centre) > last)
                next = smaller(gap_to(outer_circle(h, i), core->centre), next);
        for (int i = 0; i < h->inclusions; i++)
            equal += gap_to(outer_circle(h, i), core->centre) == next;
        if (equal == 0)
            break;
        total += equal * next;
        count += equal;
        last = next;
    }
    return total / count;
}

/* For a step-index core, u = (1 + √2)V/(1 + (4 + V⁴)^¼) (Gloge, Appl. Opt. 10, 2252). */
double holey_core_level(const struct holey *h)
{
    const struct holey_circle *core = h->core;
    double inside = density_of(h, core->medium), across = CORE_PHASE / mean_radius(h, core);
    for (int i = 0; i < h->inclusions; i++)
        for (int c = h->inclusion[i].first; c <= h->inclusion[i].last; c++) {
            double v = h->k * core->radius * sqrt(inside - density_of(h, medium_outside(h, i, c)));
            if (h->interface[c].centre == core->centre && h->interface[c].radius == core->radius && v > 0)
                across = (1 + sqrt(2)) * v / (1 + sqrt(sqrt(4 + v * v * v * v))) / core->radius;
        }
    return larger(inside - across * across / (h->k * h->k), 0);
}
