#include "guide/layered/engine/series.h"

/*
 * The most that γ·step and m·step/r may be. Longer steps save little, and terms of size exp(PHASE) cost
 * digits.
 */
#define PHASE 3.0
#define MOST_HALVINGS 40
#define MOST_STEPS 1000000 /* in one crossing; a region so far out is left unresolved */

/*
 * k times the channel `first` of a grading, which is ε or ε_z. The grading's own derivatives in the frequency
 * are in the channels from `rate` on. `change` is added to it, and `apart` times its share.
 */
static void expand_channel(const struct wave *wave, const struct grading *grading,
                           const struct segment *segment, const struct step *step, enum channel first,
                           vdual change, vdual apart, vdual *out)
{
    double complex c[4][MAX_DEGREE + 1];
    enum channel rate = first == CHANNEL_EPS ? CHANNEL_RATE : CHANNEL_AXIAL_RATE;
    const enum channel channels[] = {first, CHANNEL_SHARE, rate, rate + 1};
    for (size_t i = 0; i < (wave->fixed ? 1 : COUNT(channels)); i++)
        grading_expand(grading, segment, channels[i], step->r * wave->length, step->h * wave->length, c[i]);
    for (int j = 0; j <= segment->degree && wave->fixed; j++)
        out[j] = d_all(c_get(wave->k.v, 0) * c[0][j]);
    vdual s = wave->path && wave->path->k != 0 ? wave->s : d_all(0);
    for (int j = 0; j <= segment->degree && !wave->fixed; j++) {
        vdual eps = d_add(d_all(c[0][j]), d_times(c[1][j], apart));
        eps = d_add(eps, d_mul(s, d_add(d_all(c[2][j]), d_times(c[3][j] / 2, s))));
        out[j] = d_mul(wave->k, j ? eps : d_add(eps, change));
    }
}

static bool is_negligible(const vdual *terms, int j)
{
    return norm2(c_get(terms[j].v, 0)) < 1e-35 * norm2(c_get(terms[0].v, 0));
}

/* `segment` is NULL in a uniform medium. */
static void expand_medium(const struct wave *wave, int i, const struct vmedium *own,
                          const struct segment *segment, struct step *step)
{
    const struct medium *medium = &wave->stack->layer[i].medium;
    vdual change = d_sub(own->eps, d_all(medium->eps)), apart = d_all(0);
    step->degree = segment ? segment->degree : 0;
    step->ke[0] = d_mul(wave->k, own->eps);
    if (segment && !wave->fixed) {
        struct vmedium next;
        wave_medium(wave, i + 1, &next);
        apart = d_sub(d_sub(next.eps, d_all(wave->stack->layer[i + 1].medium.eps)), change);
    }
    if (segment)
        expand_channel(wave, medium->grading, segment, step, CHANNEL_EPS, change, apart, step->ke);
    if (segment && grading_has_axial(medium->grading))
        expand_channel(wave, medium->grading, segment, step, CHANNEL_AXIAL,
                       d_sub(own->eps_z, d_all(medium->eps_z)), d_all(0), step->kz);
    else
        for (int j = 0; j <= step->degree; j++)
            step->kz[j] = !own->anisotropic ? step->ke[j] : j ? d_all(0) : d_mul(wave->k, own->eps_z);
    while (wave->fixed && step->degree > 0 && is_negligible(step->ke, step->degree) &&
           is_negligible(step->kz, step->degree))
        step->degree--;
    step->per_ke =
        d_reciprocal(segment && segment->deficit != 0 ? d_sub(step->ke[0], d_times(segment->deficit, wave->k))
                                                      : step->ke[0]);
}

double series_rate(const struct wave *wave, int i)
{
    struct vmedium own;
    wave_medium(wave, i, &own);
    const struct layer *layer = &wave->stack->layer[i];
    double largest = 0, inner = i ? stack_stretch(wave->stack, layer[-1].radius) : 1;
    for (int corner = 0; corner < 4; corner++) {
        const struct grading *g = layer->medium.grading;
        vcomplex eps = g ? c_all(corner & 1 ? g->range->hi : g->range->lo) : own.eps.v;
        vcomplex decay2 = c_sub(c_times(corner & 2 ? 1 : 1 / (inner * inner), wave->beta2.v),
                                c_mul(c_mul(c_mul(wave->k.v, wave->k.v), own.mu.v), eps));
        largest = larger(v_largest(c_norm2(decay2)), largest);
    }
    return sqrt(sqrt(largest) * larger(medium_anisotropy(&layer->medium).most, 1));
}

/* The series about r cannot reach past the axis, or the centre of a bend. */
static double longest_step(const struct wave *wave, double r, double rate, bool outwards)
{
    const struct stack *stack = wave->stack;
    double radius = !stack->geometry->flat ? r
                    : stack->bend > 0 ? stack->bend * stack_stretch(stack, r * wave->length) / wave->length
                                      : INFINITY;
    return smaller(PHASE / hypot(rate, wave->order / radius), radius * (outwards ? 0.75 : 0.3));
}

/* Sets layer i's medium, and what all its steps share. */
static void begin_steps(const struct wave *wave, int i, struct vmedium *medium, struct step *step)
{
    bool real = cimag(wave->stack->k) == 0 && medium_loss(&wave->stack->layer[i].medium) == LOSSLESS;
    wave_medium(wave, i, medium);
    step->km = d_mul(wave->k, medium->mu);
    step->per_km = d_reciprocal(step->km);
    step->coefficients = !wave->fixed ? VARYING : real ? REAL_CONSTANTS : CONSTANTS;
}

void series_step_from_axis(const struct wave *wave, vreal r, struct step *step)
{
    struct vmedium medium;
    begin_steps(wave, 0, &medium, step);
    step->r = 0;
    step->h = v_largest(r);
    step->share = r / step->h;
    expand_medium(wave, 0, &medium, wave->stack->layer[0].medium.grading->segment, step);
}

bool series_cross(const struct wave *wave, int i, double from, vreal to, step_taker *take,
                  struct basis *basis)
{
    const struct grading *grading = wave->stack->layer[i].medium.grading;
    struct vmedium medium;
    struct step step;
    begin_steps(wave, i, &medium, &step);
    double sign = v_any(to > from) ? 1 : -1, end = sign > 0 ? v_largest(to) : v_smallest(to);
    double rate = series_rate(wave, i);
    bool sound = rate * fabs(end - from) < PHASE * MOST_STEPS;
    for (step.r = from; sound && step.r != end;) {
        const struct segment *segment =
            grading ? grading_segment(grading, step.r * wave->length, sign > 0) : NULL;
        double edge = segment ? (sign > 0 ? segment->to : segment->from) / wave->length : end;
        edge = sign * (edge - step.r) > 0 && sign * (end - edge) > 0 ? edge : end;
        double count = ceil(fabs(edge - step.r) / longest_step(wave, step.r, rate, sign > 0)),
               next = count > 1 ? step.r + (edge - step.r) / count : edge;
        sound = false;
        for (int halvings = 0; halvings < MOST_HALVINGS && !sound && next != step.r; halvings++) {
            step.h = next - step.r;
            step.share = (to - step.r) / step.h;
            step.share = v_pick(step.share > 1, v_all(1), v_pick(step.share > 0, step.share, v_all(0)));
            expand_medium(wave, i, &medium, segment, &step);
            sound = take(wave, &step, basis);
            next = sound ? next : step.r + step.h / 2;
        }
        step.r = next;
    }
    return sound;
}
