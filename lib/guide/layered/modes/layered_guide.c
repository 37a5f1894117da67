#include "guide/layered/modes/layered_guide.h"

#include "guide/layered/modes/bend_loss.h"
#include "guide/layered/modes/core_mode.h"
#include "guide/layered/modes/cutoff.h"
#include "guide/layered/modes/dispersion.h"
#include "guide/layered/modes/hollow.h"
#include "guide/layered/modes/label.h"
#include "guide/layered/modes/mode_volume.h"
#include "guide/layered/modes/spacing.h"
#include "guide/layered/modes/tabulate.h"
#include "guide/layered/stack/bend.h"
#include "guide/mode/quantities.h"

#include <stdlib.h>

struct workspace {
    struct mode mode;
    struct layered_mode fields;
    struct rankings rankings;
    struct spectrum spectrum; /* its function is NULL until it is needed */
};

/* The fields, with the caller's scale. */
static struct layered_mode *own(struct mode *mode)
{
    struct layered_mode *fields = &((struct workspace *)mode)->fields;
    fields->scale = mode->scale;
    return fields;
}

static bool solve(struct mode *mode, const struct root *root)
{
    struct layered_mode *fields = own(mode);
    const struct stack *stack = &fields->stack;
    bool for_integrals = mode->request->asked & ASK_POWER;
    bool solved = (for_integrals ? layered_open_roughly : layered_open)(fields, stack_of(mode->function),
                                                                        mode->function, root);
    double inner = stack->conductor[INNER] ? INFINITY : magnitude(fields->gamma[0]),
           outer = stack->conductor[OUTER] ? INFINITY : magnitude(fields->gamma[stack->layers]);
    /* Three decay lengths on the slower side, within reason. */
    mode->margin = smaller(larger(3 / smaller(inner, outer), stack_radius(stack) / 4),
                           10 * (stack_radius(stack) + 2 * PI / magnitude(stack->k)));
    if (stack->bend > 0) /* a mode may have moved off the films */
        mode->margin = larger(mode->margin, -bend_field_end(stack, INNER, 3));
    mode->scale = 1;
    return solved;
}

/*
 * Takes the components at φ = 0 to an angle. Order −m is the mirror image of order m in φ = 0, which reverses
 * E_φ, H_r and H_z.
 */
static void field_turn(double complex *field, int m, double phi, enum pattern pattern)
{
    double complex turn = direction(m * phi), even = turn, odd = turn;
    if (pattern != TURNING && m != 0) {
        even = sqrt(2) * (pattern == STANDING_X ? creal(turn) : cimag(turn) * (m < 0 ? -1 : 1));
        odd = sqrt(2) * I * (pattern == STANDING_X ? cimag(turn) : -creal(turn) * (m < 0 ? -1 : 1));
    }
    for (int c = 0; c < FIELD_COMPONENTS; c++)
        field[c] *= c == E_PHI || c == H_R || c == H_Z ? odd : even;
}

static void field(struct mode *mode, double x, double y, enum pattern pattern, double complex *f)
{
    bool flat = guide_of(mode->function)->geometry->flat;
    layered_field(own(mode), flat ? x : hypot(x, y), f);
    field_turn(f, guide_of(mode->function)->m, flat ? 0 : atan2(y, x), pattern);
}

static struct power integrals(struct mode *mode)
{
    return layered_power(own(mode));
}

static struct spectrum *spectrum_of(struct mode *mode)
{
    struct spectrum *spectrum = &((struct workspace *)mode)->spectrum;
    if (!spectrum->function)
        spectrum_init(spectrum, mode->function, mode->request->made_of);
    return spectrum;
}

static struct dispersion dispersion(struct mode *mode, const struct root *root, int orders)
{
    return layered_dispersion(spectrum_of(mode), root, orders);
}

static bool is_root(struct mode *mode, const struct root *root)
{
    bool needs_slope = is_of_beta(mode->function) && mode->request->asked & (ASK_GROUP | ASK_DISPERSION);
    return (needs_slope && spectrum_is_polished(spectrum_of(mode), root)) ||
           root_is_true(mode->function, root);
}

static bool give_name(struct mode *mode, const struct root *root, int place, struct mode_name *name)
{
    struct rankings *rankings = &((struct workspace *)mode)->rankings;
    rankings->incomplete = false;
    bool named = name_mode(rankings, mode->function, root, place, own(mode), name);
    if (mode->request->asked & ASK_RINGS && guide_of(mode->function)->unknown == WAVENUMBER && !name->radial)
        name->radial = core_mode_rank(own(mode), name->family);
    mode->place = rankings->place;
    mode->unranked = rankings->incomplete;
    return named;
}

static void set_normalised(const struct stack *stack, const struct root *root, struct quantities *q)
{
    int core = stack_densest_layer(stack);
    double contrast = norm2(stack->k) * (stack_densest(stack, core) - creal(stack_outer_density(stack)));
    if (contrast > 0) {
        q->v_number =
            (stack->geometry->has_substrate ? stack->layer[core].thickness : stack->layer[core].radius) *
            sqrt(contrast);
        q->b_normalised = stack->bend > 0 ? NAN : creal(root->offset) / contrast;
    }
}

static void set_cutoff_wavelength(struct mode *mode, const struct root *root, struct quantities *q)
{
    struct hollow hollow;
    double k = NAN;
    if (!q->name.family || !has_half_plane(mode->function) || !root_in_half_plane(root) ||
        (hollow_of(own(mode), &hollow) && !own(mode)->stack.conductor[OUTER]))
        return;
    enum cutoff_outcome outcome =
        cutoff_wavenumber(mode->function, root, q->name.family, mode->request->tuner, &k);
    if (outcome == CUTOFF_FOUND)
        q->cutoff_wavelength = 2 * PI / k;
    else if (outcome == CUTOFF_OUT_OF_RANGE)
        quantities_warn(
            q, "cutoff_wavelength is empty for a mode that is still guided where its materials' data end");
    else if (outcome == CUTOFF_UNRESOLVED)
        quantities_warn(
            q, "cutoff_wavelength is empty where the guided modes on the way to it cannot be counted");
}

static void describe(struct mode *mode, const struct root *root, struct quantities *q)
{
    const struct stack *stack = stack_of(mode->function);
    q->cutoff_v = mode->request->asked & ASK_CUTOFF ? cutoff_v(stack, q->name.family, q->name.radial) : NAN;
    if (stack->unknown == BETA_SQUARED)
        set_normalised(stack, root, q);
    if (stack->unknown == BETA_SQUARED && mode->request->asked & ASK_CUTOFF_WAVELENGTH)
        set_cutoff_wavelength(mode, root, q);
    unsigned asked = q->has_fields ? mode->request->asked : 0;
    if (asked & (ASK_FRACTIONS | ASK_KERR))
        set_media_integrals(own(mode), mode->request, q);
    if (asked & ASK_BEND)
        set_bend_law(own(mode), q);
    if (asked & ASK_VOLUME && stack->unknown == WAVENUMBER)
        set_mode_volume(own(mode), q);
    if (asked & ASK_SPACING && stack->unknown == WAVENUMBER)
        set_free_spectral_range(own(mode), stack, q);
}

static bool tabulate(struct mode *mode, struct field_table *table)
{
    return field_table_make(table, own(mode));
}

static void release(struct mode *mode)
{
    rankings_free(&((struct workspace *)mode)->rankings);
    layered_free(own(mode));
    free(mode);
}

/* The workspace has room for 200 layers, so only what must be is cleared. */
static struct mode *mode_new(const struct function *function, const struct mode_request *request)
{
    static const struct mode_type type = {solve,    field,    integrals, dispersion, give_name,
                                          describe, tabulate, release,   is_root};
    struct workspace *w = malloc(sizeof *w);
    if (!w)
        return NULL;
    w->mode = (struct mode){&type, function, request, .landmark = w->fields.interface,
                            .landmarks = stack_of(function)->layers};
    w->fields.station = NULL;
    w->fields.capacity = 0;
    w->rankings = (struct rankings){.lowest = request->lowest};
    w->spectrum.function = NULL;
    return &w->mode;
}

static bool interface(const struct function *function, int index, struct outline *out)
{
    const struct stack *stack = stack_of(function);
    if (index < stack->layers)
        *out = (struct outline){0, stack->turned ? stack_radius(stack) - stack->layer[index].radius
                                                 : stack->layer[index].radius};
    return index < stack->layers;
}

static double complex density(const struct function *function, double complex point)
{
    const struct stack *stack = stack_of(function);
    double r = !stack->geometry->flat ? magnitude(point)
               : stack->turned        ? stack_radius(stack) - creal(point)
                                      : creal(point);
    int i = 0;
    while (i < stack->layers && r >= stack->layer[i].radius)
        i++;
    struct medium here = medium_at(&stack->layer[i].medium, r);
    if (stack_is_conductor(stack, i))
        return INFINITY;
    return (stack->unknown == PERMITTIVITY || stack->unknown == PERMEABILITY) && i == stack->target
               ? NAN
               : medium_density(&here);
}

const struct guide_type layered_guide = {mode_new, interface, density, stack_factor};
