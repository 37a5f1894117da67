#include "guide/holey/modes/holey_guide.h"

#include "guide/holey/modes/core_name.h"
#include "guide/holey/modes/flux.h"
#include "guide/holey/modes/holey_function.h"
#include "guide/holey/modes/part_integrals.h"
#include "guide/holey/modes/tuning.h"
#include "guide/mode/quantities.h"

#include <stdlib.h>

#define LANDMARKS 4

struct workspace {
    struct mode mode;
    struct root root;
    double complex landmark[LANDMARKS][FIELD_COMPONENTS];
    bool integrated;
    struct power power;
    double core_fraction[MAX_CIRCLES];
};

/* The mode that was solved last. */
static struct standing *own(struct mode *mode)
{
    return holey_mode_at(mode->function, &((struct workspace *)mode)->root);
}

/* The landmarks lie off every line of symmetry: two in cores, and two in the first and the last circle. */
static bool solve(struct mode *mode, const struct root *root)
{
    struct workspace *w = (struct workspace *)mode;
    const struct holey *h = holey_of(mode->function);
    const struct holey_circle *first = h->interface, *last = first + h->interfaces - 1;
    const struct holey_circle *circles[LANDMARKS] = {h->cores ? h->core : last,
                                                     h->cores ? h->core + h->cores - 1 : last, first, last};
    w->root = *root;
    w->integrated = false;
    mode->scale = 1;
    const struct standing *standing = own(mode);
    for (int i = 0; i < LANDMARKS && standing; i++)
        solution_field(&standing->own,
                       circles[i]->centre +
                           circles[i]->radius * (i + 2) / (LANDMARKS + 4) * cexp(I * (i + 0.5)),
                       w->landmark[i]);
    return standing;
}

_Static_assert(MAX_CIRCLES < MOST_MEDIA, "each medium needs a place");

static void field(struct mode *mode, double x, double y, enum pattern pattern, double complex *f)
{
    double complex turn = direction(atan2(y, x));
    standing_field(own(mode), CMPLX(x, y), pattern, f);
    for (int c = 0; c < FIELD_COMPONENTS; c++)
        f[c] *= mode->scale;
    for (double complex *part = f; part < f + FIELD_COMPONENTS; part += H_R) {
        double complex radial = part[0] * creal(turn) + part[1] * cimag(turn);
        part[1] = part[1] * creal(turn) - part[0] * cimag(turn);
        part[0] = radial;
    }
}

static struct power integrals(struct mode *mode)
{
    struct workspace *w = (struct workspace *)mode;
    if (!w->integrated)
        w->power = solution_power(&own(mode)->own, w->core_fraction);
    w->integrated = true;
    struct power scaled = w->power;
    scaled.total *= norm2(mode->scale);
    return scaled;
}

static struct dispersion dispersion(struct mode *mode, const struct root *root, int orders)
{
    const struct standing *standing = holey_mode_at(mode->function, root);
    (void)orders;
    return solution_dispersion(&standing->own, standing->own.root.error);
}

static bool give_name(struct mode *mode, const struct root *root, int place, struct mode_name *name)
{
    (void)root;
    mode->place = place;
    double core_fraction = is_held_by_index(&own(mode)->own) ? 1 : integrals(mode).core_fraction;
    *name = core_mode_name(&own(mode)->own, core_fraction);
    return true;
}

static void describe(struct mode *mode, const struct root *root, struct quantities *q)
{
    struct workspace *w = (struct workspace *)mode;
    (void)root;
    q->core_fractions = w->core_fraction;
    q->cores = isnan(q->core_fraction) ? 0 : holey_of(mode->function)->cores;
    if (q->has_fields && mode->request->asked & (ASK_FRACTIONS | ASK_KERR))
        set_part_integrals(own(mode), integrals(mode).total, mode->request, q);
    if (mode->request->asked & ASK_BEND)
        quantities_warn(q, "bend_loss_db_per_m is only for fiber-beta");
}

static bool tabulate(struct mode *mode, struct field_table *table)
{
    return standing_tabulate(own(mode), table);
}

static void release(struct mode *mode)
{
    free(mode);
}

static struct mode *mode_new(const struct function *function, const struct mode_request *request)
{
    static const struct mode_type type = {solve,    field,    integrals, dispersion, give_name,
                                          describe, tabulate, release,   NULL};
    struct workspace *w = calloc(1, sizeof *w);
    if (w)
        w->mode = (struct mode){&type, function, request, .landmark = w->landmark, .landmarks = LANDMARKS};
    return (struct mode *)w;
}

static bool interface(const struct function *function, int index, struct outline *out)
{
    const struct holey *h = holey_of(function);
    if (index < h->interfaces)
        *out = (struct outline){h->interface[index].centre, h->interface[index].radius};
    return index < h->interfaces;
}

static double complex density(const struct function *function, double complex point)
{
    return holey_density(holey_of(function), holey_medium_at(holey_of(function), point));
}

const struct guide_type holey_guide = {mode_new, interface, density, NULL};
