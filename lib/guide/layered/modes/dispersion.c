/*
 * With k = k₀(1 + s), dz/ds = −(∂F/∂s)/(∂F/∂z) comes from the relation's own derivatives. The second
 * derivative is a central difference of that at two spacings, whose disagreement is its error.
 */
#include "guide/layered/modes/dispersion.h"

#include <string.h>

/*
 * The longest and shortest steps in s. At the longest, truncation and rounding are both near 1e-12. Shorter
 * ones are needed beside a cutoff or an avoided crossing.
 */
#define FIRST_STEP 1e-4
#define LAST_STEP 1e-11
#define LONGER_STEPS 2

#define GOOD_ENOUGH 1e-9 /* a disagreement, relative to z and its derivatives, that needs no shorter step */
#define NEWTON_STEPS 8
#define SHIFTS 4

void materials_turn_over(struct guide_materials *made_of, int layers)
{
    struct guide_materials was = *made_of;
    was.layer[layers] = was.background;
    for (int i = 0; i <= layers; i++) {
        *(i < layers ? &made_of->layer[i] : &made_of->background) = was.layer[layers - i];
        made_of->axial[i] = was.axial[layers - i];
        made_of->follows[i] = was.follows[layers - i];
        made_of->change[i] = was.change[layers - i];
        memcpy(made_of->change[i].sheet, was.change[i < layers ? layers - 1 - i : i].sheet,
               sizeof was.change->sheet);
    }
}

void spectrum_init(struct spectrum *spectrum, const struct function *function,
                   const struct guide_materials *made_of)
{
    int layers = stack_of(function)->layers;
    spectrum->function = function;
    spectrum->made_of = made_of;
    spectrum->has_centre = false;
    for (int i = 0; i <= layers; i++) {
        const struct material *material = i < layers ? made_of->layer[i] : made_of->background;
        int same = 0;
        while (same < i && spectrum->medium[same].material != material)
            same++;
        spectrum->medium[i] =
            same < i ? spectrum->medium[same] : material_localise(material, made_of->wavelength);
    }
    spectrum->path.k = stack_of(function)->k;
    spectrum->path.beta2 = 0;
    for (int i = 0; i <= layers; i++) {
        const double complex *change = spectrum->medium[made_of->core_follows ? 1 : i].change;
        spectrum->path.magnetic[i] = 0;
        spectrum->path.rate[i] =
            made_of->by_formula ? made_of->change[i] : (struct rates){.normal = {change[0], change[1]}};
    }
}

/* The size of a step from x that is only rounding. */
static double rounding_at(const struct spectrum *spectrum, const struct chart *chart, double complex x)
{
    return 4 * DBL_EPSILON * (magnitude(x) + (chart->logarithmic ? 1 : spectrum->function->span));
}

/*
 * Takes one of Newton's steps. Returns true once the steps have stopped shrinking. If they never came down to
 * rounding, `noise` is left infinite.
 */
static bool advance(struct sample_at *at, const struct relation_value in[2], double rounding)
{
    double complex step = quotient(in[0].f.v, in[0].f.d), before = at->slope;
    double last = at->last_step;
    at->x -= step;
    at->rate = -quotient(in[1].f.d, in[0].f.d);
    at->z = in[0].beta2.v - in[0].beta2.d * step;
    at->slope = in[1].beta2.d + in[0].beta2.d * at->rate;
    at->last_step = magnitude(step);
    if (last > rounding && !(at->last_step > last / 4)) {
        at->x += at->last_step <= rounding ? rounding / 4 : 0; /* a second point, to show the noise */
        return false;
    }
    if (at->last_step <= 1e8 * rounding)
        at->noise = magnitude(at->slope - before) +
                    4 * DBL_EPSILON * (magnitude(at->slope) + magnitude(in[1].beta2.d));
    return true;
}

/* Finds the root at n frequencies at once, from each sample's s and x. */
static void follow(const struct spectrum *spectrum, const struct chart *chart, size_t n,
                   struct sample_at *samples)
{
    const struct query query = {stack_of(spectrum->function), chart, &spectrum->path, WANT_SLOPE};
    bool done[SHIFTS] = {false}, all = false;
    for (size_t i = 0; i < n; i++)
        samples[i].noise = samples[i].last_step = INFINITY;
    for (int round = 0; round < NEWTON_STEPS && !all; round++) {
        struct place places[2 * SHIFTS];
        struct relation_value values[2 * SHIFTS];
        for (size_t i = 0; i < 2 * n; i++)
            places[i] = (struct place){samples[i / 2].x, samples[i / 2].s, i % 2};
        best_engine()->relation(&query, 2 * n, places, values);
        all = true;
        for (size_t i = 0; i < n; i++) {
            done[i] =
                done[i] || advance(&samples[i], &values[2 * i], rounding_at(spectrum, chart, samples[i].x));
            all &= done[i];
        }
    }
}

static struct chart chart_for(const struct function *function, const struct root *root)
{
    bool centred = unfolds(function) && magnitude(root->offset) < 2 * magnitude(root->z);
    return (struct chart){centred && magnitude(root->offset) < 1e-3 * function->span,
                          centred ? function->domain.cut.branch : 0, 1, cimag(root->log_offset)};
}

/* A polished root needs only the two points that show the noise, so they go in one call. */
bool spectrum_is_polished(struct spectrum *spectrum, const struct root *root)
{
    struct chart chart = chart_for(spectrum->function, root);
    double complex x = root_coordinate(spectrum->function, &chart, root);
    double rounding = rounding_at(spectrum, &chart, x);
    double complex beside = x + rounding / 4;
    const struct place places[] = {{x, 0, false}, {x, 0, true}, {beside, 0, false}, {beside, 0, true}};
    struct relation_value values[COUNT(places)];
    best_engine()->relation(
        &(struct query){stack_of(spectrum->function), &chart, &spectrum->path, WANT_SLOPE}, COUNT(places),
        places, values);
    spectrum->root = *root;
    spectrum->centre = (struct sample_at){.x = x, .noise = INFINITY, .last_step = INFINITY};
    advance(&spectrum->centre, values, rounding);
    spectrum->has_centre = spectrum->centre.last_step <= rounding;
    spectrum->centre.x = beside;
    advance(&spectrum->centre, values + 2, rounding);
    return spectrum->has_centre;
}

/* d²z/ds² from the slopes at ±step and ±2·step. Returns its error. */
static double difference(const struct spectrum *spectrum, struct chart chart, const struct sample_at *centre,
                         double step, double complex *bend)
{
    static const double shifts[SHIFTS] = {1, -1, 2, -2};
    struct sample_at samples[SHIFTS];
    double complex estimate[2];
    double error = 0;
    for (int i = 0; i < SHIFTS; i++)
        samples[i] =
            (struct sample_at){.s = shifts[i] * step, .x = centre->x + shifts[i] * step * centre->rate};
    follow(spectrum, &chart, SHIFTS, samples);
    for (size_t i = 0; i < 2; i++) {
        const struct sample_at *up = &samples[2 * i], *down = up + 1;
        double h = up->s;
        estimate[i] = (up->slope - down->slope) / (2 * h);
        /* Had a step landed on another root, the slopes would not add up to the rise. */
        double complex rise = (up->slope + 4 * centre->slope + down->slope) * (h / 3);
        double rounding = 64 * DBL_EPSILON * (magnitude(centre->z) + spectrum->function->span);
        error += (up->noise + down->noise + larger(magnitude(up->z - down->z - rise) - rounding, 0) / h) / h;
    }
    *bend = estimate[0] + (estimate[0] - estimate[1]) / 3;
    return error + magnitude(estimate[0] - estimate[1]) / 3;
}

static double second_derivative(const struct spectrum *spectrum, struct chart chart,
                                const struct sample_at *centre, double complex *bend)
{
    double best = INFINITY, step = FIRST_STEP, size = magnitude(centre->z) + magnitude(centre->slope);
    *bend = NAN;
    while (step > LAST_STEP && !(best < GOOD_ENOUGH * (size + magnitude(*bend)))) {
        double complex value;
        double error = difference(spectrum, chart, centre, step, &value);
        if (error < best) {
            best = error;
            *bend = value;
        } else if (best < 1e-6 * size) {
            break; /* rounding has taken over */
        }
        step /= 8;
    }
    for (int i = 1; i <= LONGER_STEPS && !(best < 1e-8 * size);
         i++) { /* where the slopes are noisy, as in a bend */
        double complex value;
        double error = difference(spectrum, chart, centre, ldexp(FIRST_STEP, 3 * i), &value);
        if (!(error < best))
            break;
        best = error;
        *bend = value;
    }
    return best;
}

/*
 * Each error in the derivatives of the tables of medium i's ε or ε_z, times the change in β that a change in
 * its n or k makes.
 */
static void add_table_errors(const struct spectrum *spectrum, const struct chart *chart, double complex x,
                             double complex beta, int i, bool axial, struct dispersion *result)
{
    const struct stack *stack = stack_of(spectrum->function);
    const struct guide_materials *made_of = spectrum->made_of;
    if (axial ? !made_of->axial[i] : !spectrum->medium[i].tabulated)
        return;
    struct local_material medium =
        axial ? material_localise(made_of->axial[i], made_of->wavelength) : spectrum->medium[i];
    struct path path = {0};
    double complex moved;
    for (int j = 0; j <= stack->layers; j++) { /* a formula is taken to follow a material one for one */
        bool follows = made_of->core_follows || made_of->follows[j];
        path.rate[j].normal[0] = follows || (j == i && !axial) ? 2 * medium.index : 0;
        path.rate[j].axial[0] = follows || (j == i && axial) ? 2 * medium.index : 0;
    }
    root_rate(stack, chart, x, &path, &moved);
    double complex per_index = moved / (2 * beta);
    for (int part = 0; part < 2; part++) {
        double weight = fabs(part ? cimag(per_index) : creal(per_index)), L = medium.wavelength,
               k = creal(stack->k);
        const double *error = medium.trend[part].error;
        if (weight > 0) {
            result->table_error[0] += weight * L * error[0] / k;
            result->table_error[1] += weight * L * (L * error[1] + 2 * error[0]) / (k * k);
        }
    }
}

struct dispersion layered_dispersion(const struct spectrum *spectrum, const struct root *root, int orders)
{
    const struct function *function = spectrum->function;
    struct chart chart = chart_for(function, root);
    struct sample_at at = {.x = root_coordinate(function, &chart, root)};
    if (spectrum->has_centre && spectrum->root.z == root->z && spectrum->root.log_offset == root->log_offset)
        at = spectrum->centre;
    else
        follow(spectrum, &chart, 1, &at);

    /* From z = β²: z′ = 2ββ′ and z″ = 2β′² + 2ββ″. Near z = 0 the rounding of z itself counts. */
    double complex beta = square_root(at.z + CMPLX(0, 0)), bend = NAN;
    beta = creal(beta * conj(square_root(root->z + CMPLX(0, 0)))) < 0 ? -beta : beta;
    double complex slope = at.slope / (2 * beta);
    double k = creal(stack_of(function)->k), blur = DBL_EPSILON * function->span / magnitude(at.z);
    double slope_error = at.noise / magnitude(2 * beta) + blur * magnitude(slope);
    double bend_error = orders > 1 ? second_derivative(spectrum, chart, &at, &bend) : INFINITY;
    struct dispersion result = {
        {slope / k, (bend / 2 - slope * slope) / (beta * k * k)},
        {slope_error / k, (bend_error / 2 + 2 * magnitude(slope) * slope_error) / (magnitude(beta) * k * k)},
        {0, 0}};
    for (int i = 0, media = stack_of(function)->layers + 1; i < 2 * media; i++)
        add_table_errors(spectrum, &chart, at.x, beta, i / 2, i % 2, &result);
    return result;
}
