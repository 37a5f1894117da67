/*
 * A mode's amplitudes. Carried one way only, they would be lost wherever they decay across a thick layer. So
 * the solutions of both ends are carried through the whole stack, and joined at the station where they agree
 * best, which is where the mode is large. From there the amplitudes are worked back towards each end.
 */
#include "guide/layered/engine/amplitudes.h"

#include "guide/layered/engine/axis.h"
#include "guide/layered/engine/march.h"
#include "guide/layered/stack/bend.h"

#include <stdlib.h>

/*
 * At β = 0 the tangential fields of one polarisation vanish, being multiples of β. So β is taken to be at
 * least this times k.
 */
#define LEAST_BETA 1e-30

#define FAINT_FIELD 20.0 /* nepers by which a bend's field has fallen where it is cut off */

#define STATION_PHASE 3.0
#define MOST_STATIONS 1000000

/* One end's orthonormal solutions at a station, and how they came from those at the last. */
struct record {
    double complex solution[MOST_SOLUTIONS][MOST_TANGENTS], overlap, log_growth;
    double length[MOST_SOLUTIONS], weight[MOST_TANGENTS];
};

double complex mode_wave(const struct layered_mode *mode, struct wave *wave)
{
    const struct stack *stack = &mode->stack;
    wave_at(wave, &(struct query){stack, &mode->chart, NULL, WANT_VALUE | WANT_ANY_PHASE}, c_all(mode->x),
            d_all(0));
    double least = LEAST_BETA * magnitude(stack->k);
    return wave->length * (magnitude(stack->beta) > least ? stack->beta : least);
}

static void record_side(const struct layered_mode *mode, const struct wave *wave, double beta2,
                        enum side side, struct record *records)
{
    const struct equations *equations = equations_of(&mode->stack);
    struct basis basis;
    for (size_t step = 0, before = 0; step < mode->stations; step++) {
        size_t at = side == INNER ? step : mode->stations - 1 - step;
        double r = mode->station[at].radius / wave->length;
        struct triangle factors;
        vreal weight[MOST_TANGENTS];
        basis.scale = d_all(0);
        int medium = mode->station[at].medium;
        if (step > 0 && side == OUTER && mode->station[before].medium > medium)
            pass_interface(wave, medium, -1, &basis);
        if (step == 0)
            equations->start(wave, side, v_all(r), &basis);
        else
            equations->cross(wave, mode->station[side == INNER ? before : at].medium,
                             v_all(mode->station[before].radius / wave->length), v_all(r), &basis);
        if (side == INNER && medium > (step ? mode->station[before].medium : 0))
            pass_interface(wave, medium - 1, 1, &basis);
        equations->weigh(v_all(beta2), r, weight);
        orthonormalise(equations->solutions, weight, &basis, &factors);
        records[at] =
            (struct record){.overlap = c_get(factors.overlap, 0), .log_growth = c_get(basis.scale.v, 0)};
        for (int s = 0; s < equations->solutions; s++) {
            records[at].length[s] = factors.length[s][0];
            for (int c = 0; c < 2 * equations->solutions; c++) {
                records[at].solution[s][c] = c_get(basis.solution[s][c].v, 0);
                records[at].weight[c] = weight[c][0];
            }
        }
        before = at;
    }
}

static double complex inner_product(const double *weight, const double complex *a, const double complex *b)
{
    double complex sum = 0;
    for (int c = 0; c < MOST_TANGENTS; c++)
        sum += weight[c] * conj(a[c]) * b[c];
    return sum;
}

/* The mixtures of each side's solutions that are most nearly one field. Returns their squared distance. */
static double best_match(int solutions, const struct record *in, const struct record *out,
                         double complex share[2][MOST_SOLUTIONS])
{
    double complex rest[MOST_SOLUTIONS][MOST_TANGENTS], along[MOST_SOLUTIONS][MOST_SOLUTIONS];
    double size[MOST_SOLUTIONS];
    for (int s = 0; s < MOST_SOLUTIONS; s++) {
        for (int t = 0; t < MOST_SOLUTIONS; t++)
            along[s][t] = inner_product(in->weight, out->solution[t], in->solution[s]);
        for (int c = 0; c < MOST_TANGENTS; c++)
            rest[s][c] =
                in->solution[s][c] - along[s][0] * out->solution[0][c] - along[s][1] * out->solution[1][c];
        size[s] = creal(inner_product(in->weight, rest[s], rest[s]));
    }
    int near = solutions > 1 && size[1] < size[0], far = !near;
    share[INNER][near] = 1;
    share[INNER][far] = size[far] > 0 ? -inner_product(in->weight, rest[far], rest[near]) / size[far] : 0;
    for (int t = 0; t < MOST_SOLUTIONS; t++)
        share[OUTER][t] = along[near][t] + share[INNER][far] * along[far][t];
    if (share[OUTER][0] == 0 && share[OUTER][1] == 0)
        return INFINITY; /* a solution has cancelled to exactly nothing across a barrier */
    for (int c = 0; c < MOST_TANGENTS; c++)
        rest[near][c] += share[INNER][far] * rest[far][c];
    return creal(inner_product(in->weight, rest[near], rest[near])) / (1 + norm2(share[INNER][far]));
}

/* From the joint to one end: back-substitution with each station's triangle. */
static void work_back(struct layered_mode *mode, enum side side, const struct record *records,
                      const double complex *at_joint)
{
    double complex share[MOST_SOLUTIONS] = {at_joint[0], at_joint[1]}, log_size = 0;
    for (size_t at = mode->joint; at < mode->stations; at = side == INNER ? at - 1 : at + 1) {
        const struct record *r = &records[at];
        for (int c = 0; c < MOST_TANGENTS; c++)
            mode->station[at].tangent[c] = share[0] * r->solution[0][c] + share[1] * r->solution[1][c];
        mode->station[at].log_size = log_size;
        share[1] = share[1] == 0 ? 0 : share[1] / r->length[1];
        share[0] = (share[0] - r->overlap * share[1]) / r->length[0];
        double size = magnitude(share[0]) + magnitude(share[1]);
        share[0] /= size;
        share[1] /= size;
        log_size += log(size) - r->log_growth;
    }
    memcpy(mode->end[side].share, share, sizeof share);
    mode->end[side].log_size = log_size;
}

static bool add_station(struct layered_mode *mode, double radius, int medium)
{
    struct station *station = grow(mode->station, &mode->capacity, mode->stations + 1, sizeof *station);
    if (station) {
        mode->station = station;
        station[mode->stations++] = (struct station){.radius = radius, .medium = medium};
    }
    return station && mode->stations < MOST_STATIONS;
}

/*
 * Puts a station at each interface. In a stepped layer a field may rise and fall again, so there the stations
 * are only STATION_PHASE radians apart.
 */
static bool place_stations(struct layered_mode *mode, double first_radius)
{
    const struct stack *stack = &mode->stack;
    double r = first_radius;
    mode->stations = 0;
    for (int i = 0; i < stack->layers; i++) {
        const struct layer *layer = &stack->layer[i];
        while (stack_is_stepped(stack, i) && r < layer->radius) {
            if (!add_station(mode, r, i))
                return false;
            double step =
                STATION_PHASE / (magnitude(mode->gamma[i]) +
                                 (stack->geometry->flat ? 1 / layer->thickness : (abs(stack->m) + 4) / r));
            r = smaller(r + step, stack_smooth_until(stack, i, r));
        }
        r = layer->radius;
        if (!stack_is_stepped(stack, i + 1) && !add_station(mode, r, i + 1))
            return false;
    }
    return mode->stations > 0;
}

static void note_interfaces(struct layered_mode *mode, const struct wave *wave, double complex beta)
{
    int i = 0;
    for (const struct station *s = mode->station; s < mode->station + mode->stations; s++) {
        struct basis basis;
        vcomplex f[FIELD_COMPONENTS];
        if (s->medium == i)
            continue;
        double complex size = s->log_size == 0 ? 1 : cexp(s->log_size);
        for (int c = 0; c < MOST_SOLUTIONS * MOST_TANGENTS; c++)
            basis.solution[c / MOST_TANGENTS][c % MOST_TANGENTS] =
                d_all(size * s->tangent[c % MOST_TANGENTS]);
        pass_interface(wave, i, -1, &basis);
        equations_of(&mode->stack)
            ->field(wave, i, v_all(s->radius / wave->length), beta, basis.solution[0], f);
        for (int c = 0; c < FIELD_COMPONENTS; c++)
            mode->interface[i][c] = c_get(f[c], 0);
        i++;
    }
}

/* Sets the decay rate of each medium, and how far a bend's field reaches. */
static void note_rates(struct layered_mode *mode, const struct wave *wave)
{
    const struct stack *stack = &mode->stack;
    double complex beta2 = stack->beta * stack->beta, ratio = 1;
    for (enum side side = INNER; side <= OUTER && stack->bend > 0; side++)
        mode->extent[side] = bend_field_end(stack, side, FAINT_FIELD);
    for (int i = 0; i <= stack->layers; i++) {
        struct vmedium medium;
        wave_medium(wave, i, &medium);
        ratio = medium.anisotropic ? csqrt(c_get(medium.ratio.v, 0)) : 1;
        double complex gamma = i == stack->layers ? ratio * c_get(wave->outer_decay, 0)
                               : i == 0 && stack_has_open_substrate(stack)
                                   ? ratio * c_get(wave->inner_decay.v, 0)
                                   : csqrt(c_get(axial_decay2(&medium).v, 0));
        mode->gamma[i] = gamma / wave->length;
        if (stack->bend > 0)
            mode->gamma[i] =
                stack_fastest_rate(stack, i, i ? stack->layer[i - 1].radius : mode->extent[INNER],
                                   i < stack->layers ? stack->layer[i].radius : mode->extent[OUTER], beta2);
        else if (stack_is_stepped(stack, i))
            mode->gamma[i] = stack_fastest_rate(stack, i, 0, 0, beta2);
    }
    mode->log_gamma = wave->has_log ? c_get(wave->log_decay, 0) - wave->log_length + clog(ratio)
                                    : log_near(mode->gamma[stack->layers], 0);
}

bool amplitudes_solve(struct layered_mode *mode)
{
    struct wave wave;
    double complex beta = mode_wave(mode, &wave);
    double beta2 = norm2(beta), nearest = INFINITY;
    note_rates(mode, &wave);
    mode->scale = 1;
    struct record *records = place_stations(mode, first_radius_of(&wave) * wave.length)
                                 ? malloc(2 * mode->stations * sizeof *records)
                                 : NULL;
    if (!records)
        return false;
    struct record *of[2] = {records, records + mode->stations};
    record_side(mode, &wave, beta2, INNER, of[INNER]);
    record_side(mode, &wave, beta2, OUTER, of[OUTER]);
    double complex share[2][MOST_SOLUTIONS], best[2][MOST_SOLUTIONS];
    for (size_t at = 0; at < mode->stations; at++) {
        double distance =
            best_match(equations_of(&mode->stack)->solutions, &of[INNER][at], &of[OUTER][at], share);
        if (distance < nearest) {
            nearest = distance;
            mode->joint = at;
            memcpy(best, share, sizeof best);
        }
    }
    for (enum side side = INNER; side <= OUTER && isfinite(nearest); side++)
        work_back(mode, side, of[side], best[side]);
    free(records);
    if (isfinite(nearest))
        note_interfaces(mode, &wave, beta);
    return isfinite(nearest);
}
