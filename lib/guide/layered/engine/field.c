#include "guide/layered/engine/field.h"

#include "guide/layered/engine/amplitudes.h"
#include "guide/layered/engine/rough_rod.h"

/* Leaves the mode's tangential fields in the first solution, and their size in the scale. */
static void sample_end(const struct layered_mode *mode, const struct wave *wave, enum side side, vreal r,
                       struct basis *basis)
{
    const struct equations *equations = equations_of(&mode->stack);
    equations->start(wave, side, r, basis);
    for (int c = 0; c < 2 * equations->solutions; c++) {
        vdual sum = d_all(0);
        for (int s = 0; s < equations->solutions; s++)
            sum = d_add(sum, d_times(mode->end[side].share[s], basis->solution[s][c]));
        basis->solution[0][c] = sum;
    }
    basis->scale.v = c_add(basis->scale.v, c_all(mode->end[side].log_size));
}

/*
 * How many stations lie inside the radius r of this medium. The station at the medium's inner edge always
 * counts.
 */
static size_t stations_within(const struct layered_mode *mode, int medium, double r)
{
    size_t low = 0, high = mode->stations;
    while (low < high) {
        size_t at = (low + high) / 2;
        const struct station *s = &mode->station[at];
        bool begins = medium > 0 && s->radius == mode->stack.layer[medium - 1].radius;
        if (s->medium < medium || (s->medium == medium && (s->radius < r || begins)))
            low = at + 1;
        else
            high = at;
    }
    return low;
}

/*
 * The tangential fields between two stations. They are carried from the station that is farther from the
 * joint, so that they grow on the way.
 */
static void sample_layer(const struct layered_mode *mode, const struct wave *wave, size_t within, vreal r,
                         struct basis *basis)
{
    const struct station *from = &mode->station[within - (within <= mode->joint)];
    int medium = mode->station[within - 1].medium;
    for (int s = 0; s < MOST_SOLUTIONS; s++)
        for (int c = 0; c < MOST_TANGENTS; c++)
            basis->solution[s][c] = d_all(from->tangent[c]);
    basis->scale = d_all(from->log_size);
    if (from->medium > medium)
        pass_interface(wave, medium, -1, basis);
    equations_of(&mode->stack)->cross(wave, medium, v_all(from->radius / wave->length), r, basis);
}

/* What the samples of one mode share. A rough rod needs none of it. */
struct sampler {
    const struct layered_mode *mode;
    struct wave wave;
    double complex beta;
};

static void sampler_init(struct sampler *s, const struct layered_mode *mode, unsigned want)
{
    s->mode = mode;
    if (mode->is_rough_rod)
        return;
    s->beta = mode_wave(mode, &s->wave);
    s->wave.want |= want;
}

/* n radii, of which the last fills any spare lanes. On the axis the field is taken as a limit. */
VECTOR vreal load_radii(const struct stack *stack, size_t n, const double *r)
{
    vreal at = v_load(r, n), least = v_all(1e-30 * stack->layer[0].radius);
    return stack->geometry->flat ? at : v_pick(at > least, at, least);
}

/* The field at as many of the n radii as can share a register. Returns how many that is. */
static size_t sample_register(const struct sampler *s, int medium, size_t n, const double *r, vcomplex *f)
{
    const struct layered_mode *mode = s->mode;
    const struct wave *wave = &s->wave;
    size_t most = n < LANES ? n : LANES;
    if (mode->is_rough_rod) {
        rough_rod_field(mode, medium, load_radii(&mode->stack, most, r), f);
        return most;
    }
    struct basis basis;
    size_t within = stations_within(mode, medium, r[0]),
           count = stack_is_stepped(&mode->stack, medium) ? 1 : most;
    while (count < most && stations_within(mode, medium, r[count]) == within)
        count++;
    vreal at = load_radii(&mode->stack, count, r) / wave->length;
    if (within == 0 || within == mode->stations)
        sample_end(mode, wave, within ? OUTER : INNER, at, &basis);
    else
        sample_layer(mode, wave, within, at, &basis);
    equations_of(&mode->stack)->field(wave, medium, at, s->beta, basis.solution[0], f);
    vcomplex size = c_mul(c_all(mode->scale), c_exp(basis.scale.v));
    for (int c = 0; c < FIELD_COMPONENTS; c++)
        f[c] = c_mul(size, f[c]);
    return count;
}

void field_sample(const struct layered_mode *mode, int medium, size_t n, const double *r,
                  double complex (*field)[FIELD_COMPONENTS])
{
    struct sampler sampler;
    sampler_init(&sampler, mode, 0);
    for (size_t done = 0, count; done < n; done += count) {
        vcomplex f[FIELD_COMPONENTS];
        count = sample_register(&sampler, medium, n - done, r + done, f);
        for (int c = 0; c < FIELD_COMPONENTS; c++)
            for (int i = 0; i < (int)count; i++)
                field[done + (size_t)i][c] = c_get(f[c], i);
    }
}

void field_integrate(const struct layered_mode *mode, int medium, size_t n, const double *r,
                     const double *area, struct integrals *sums)
{
    const struct layer *layer = &mode->stack.layer[medium];
    struct sampler sampler;
    /* The two waves of a uniaxial core keep their relative size only if they are worked out as the amplitudes
     * were. */
    sampler_init(&sampler, mode, medium_is_anisotropic(&layer->medium) ? 0 : WANT_ROUGH);
    vreal flux = v_all(0), flux_size = flux, square = flux, fourth = flux, handedness = flux, absorbed = flux;
    vreal transverse = flux, divergence = flux, curl = flux, reactive = flux, imbalance = flux;
    for (size_t done = 0, count; done < n; done += count) {
        vcomplex f[FIELD_COMPONENTS];
        vcomplex eps = c_all(layer->medium.eps), eps_z = c_all(medium_axial(&layer->medium));
        count = sample_register(&sampler, medium, n - done, r + done, f);
        vreal weight = v_pick(v_first_lanes(count), v_load(area + done, count), v_all(0));
        for (size_t i = 0; i < count && layer->medium.grading; i++) {
            struct medium here = medium_at(&layer->medium, r[done + i]);
            c_set(&eps, (int)i, here.eps);
            c_set(&eps_z, (int)i, medium_axial(&here));
        }
        vreal electric = c_norm2(f[E_R]) + c_norm2(f[E_PHI]) + c_norm2(f[E_Z]);
        vreal magnetic = c_norm2(f[H_R]) + c_norm2(f[H_PHI]) + c_norm2(f[H_Z]);
        vcomplex poynting = c_sub(c_mul(f[E_R], c_conj(f[H_PHI])), c_mul(f[E_PHI], c_conj(f[H_R])));
        flux += weight * poynting.re;
        reactive += weight * poynting.im;
        flux_size += weight * v_sqrt(electric * magnetic);
        square += weight * electric;
        fourth += weight * electric * electric;
        handedness += weight * c_mul(c_conj(f[E_Z]), f[H_Z]).im;
        transverse += weight * (c_norm2(f[H_R]) + c_norm2(f[H_PHI]));
        divergence += weight * c_norm2(f[H_Z]);
        curl += weight * c_norm2(eps_z) * c_norm2(f[E_Z]);
        vreal across = eps.im * (c_norm2(f[E_R]) + c_norm2(f[E_PHI])), along = eps_z.im * c_norm2(f[E_Z]);
        absorbed += weight * (across + along + cimag(layer->medium.mu) * magnetic);
        imbalance += weight * (across - along + cimag(layer->medium.mu) * (2 * c_norm2(f[H_Z]) - magnetic));
    }
    sums->reactive += v_sum(reactive) / 2;
    sums->flux += v_sum(flux) / 2;
    sums->flux_size += v_sum(flux_size);
    sums->square += v_sum(square);
    sums->fourth += v_sum(fourth);
    sums->handedness += v_sum(handedness);
    sums->transverse += v_sum(transverse);
    /* |∇H_t|² integrates as the squares of its divergence, −iβH_z, and its curl, −ikε_zE_z. */
    sums->gradient += norm2(mode->stack.beta) * v_sum(divergence) + norm2(mode->stack.k) * v_sum(curl);
    sums->absorbed += v_sum(absorbed) * creal(mode->stack.k) / 2;
    sums->imbalance += v_sum(imbalance) * creal(mode->stack.k) / 2;
}
