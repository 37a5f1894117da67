/*
 * Solves for every layer's amplitudes at once. Carrying them outwards, as the dispersion relation does, would
 * lose a field that decays across a thick layer.
 */
#include "optics/mode.h"

#include "solve/retrieve.h"
#include "special/bessel.h"

#include <stdlib.h>

enum { REGULAR, SINGULAR };

/* The continuous components: E_z, H_z/i, E_φ and H_φ/i. */
enum { TANGENTS = 4 };

/* exp(scale)·psi solves Bessel's equation, and r ψ′ = ±m ψ + γ² r² ρ with + for the regular one. */
struct wave {
    double complex psi, rho, scale;
};

static struct wave wave_at(const struct layer_field *layer, int m, int kind, double r)
{
    double complex w = layer->gamma * r;
    if (kind == REGULAR) {
        struct j_chain c = bessel_j_chain(m, -w * w);
        return (struct wave){c.j[0], c.j[1], c.scale + m * log(r)};
    }
    struct k_pair k = bessel_k_pair(m ? m : 1, w, layer->log_gamma + log(r));
    if (m == 0)
        return (struct wave){layer->gamma * layer->gamma * k.ratio, -1 / (r * r), k.log};
    return (struct wave){1, -k.ratio, k.log - m * log(r)};
}

/* The two vector solutions built on one wave, without its scale. */
static void solutions(const struct mode *mode, int i, int kind, struct wave f, double r,
                      double complex out[2][TANGENTS])
{
    const struct fiber *fiber = &mode->fiber;
    double m = abs(fiber->m), sign = kind == REGULAR ? 1 : -1;
    double complex beta = fiber->beta, ke = fiber->k * fiber->layer[i].eps,
                   km = fiber->k * fiber->layer[i].mu;
    double complex kappa2 = -mode->layer[i].gamma * mode->layer[i].gamma, twist = m * f.psi / r,
                   rho = r * f.rho;
    double complex slope = sign * twist - kappa2 * rho;
    const double complex choices[5][TANGENTS] = {{f.psi, 0, 0, -ke * rho}, /* m = 0: TM */
                                                 {0, f.psi, -km * rho, 0}, /* and TE */
                                                 {kappa2 * f.psi, 0, -beta * twist, ke * slope}, /* no H_z */
                                                 {0, kappa2 * f.psi, km * slope, -beta * twist}, /* no E_z */
                                                 {km * f.psi, sign * beta * f.psi, -sign * beta * km * rho,
                                                  sign * twist - ke * km * rho}}; /* their mixture */
    /* As γ → 0 the third and fourth become parallel; as β → 0 the third and fifth do. */
    int second = m == 0 ? 1 : magnitude(kappa2) > norm2(beta) ? 3 : 4;
    for (int c = 0; c < TANGENTS; c++) {
        out[0][c] = choices[m == 0 ? 0 : 2][c];
        out[1][c] = choices[second][c];
    }
}

static bool has_kind(const struct mode *mode, int layer, int kind)
{
    return kind == REGULAR ? layer < mode->fiber.layers : layer > 0;
}

static void scaled_solutions(const struct mode *mode, int i, int kind, double r,
                             double complex out[2][TANGENTS])
{
    struct wave f = wave_at(&mode->layer[i], abs(mode->fiber.m), kind, r);
    double complex factor = cexp(f.scale - mode->layer[i].reference[kind]);
    solutions(mode, i, kind, (struct wave){f.psi * factor, f.rho * factor, 0}, r, out);
}

void mode_field_in(const struct mode *mode, int i, double r, double complex *field)
{
    const struct fiber *fiber = &mode->fiber;
    double complex t[TANGENTS] = {0}, basis[2][TANGENTS];
    double m = abs(fiber->m), mirror = fiber->m < 0 ? -1 : 1;
    r = larger(r, 1e-30 * fiber->layer[0].radius); /* on the axis, take the limit */
    for (int kind = REGULAR; kind <= SINGULAR; kind++) {
        if (!has_kind(mode, i, kind))
            continue;
        scaled_solutions(mode, i, kind, r, basis);
        for (int s = 0; s < 2; s++)
            for (int c = 0; c < TANGENTS; c++)
                t[c] += mode->layer[i].amplitude[2 * kind + s] * basis[s][c];
    }
    /* The radial components follow from the two curl equations. Reversing m reflects the mode in φ = 0. */
    field[E_R] = I * (fiber->beta * t[3] - m * t[1] / r) / (fiber->k * fiber->layer[i].eps);
    field[E_PHI] = mirror * t[2];
    field[E_Z] = t[0];
    field[H_R] = mirror * (m * t[0] / r - fiber->beta * t[2]) / (fiber->k * fiber->layer[i].mu);
    field[H_PHI] = I * t[3];
    field[H_Z] = mirror * I * t[1];
}

void mode_field(const struct mode *mode, double r, double complex *field)
{
    int i = 0;
    while (i < mode->fiber.layers && r > mode->fiber.layer[i].radius)
        i++;
    mode_field_in(mode, i, r, field);
}

void mode_scale(struct mode *mode, double complex factor)
{
    for (int i = 0; i <= mode->fiber.layers; i++)
        for (int s = 0; s < 4; s++)
            mode->layer[i].amplitude[s] *= factor;
}

/* Puts the root in its place, and returns log w for the background. */
static double complex fill_in_root(struct fiber *fiber, const struct root *root)
{
    if (fiber->unknown == BETA_SQUARED) {
        fiber->beta = csqrt(root->z + CMPLX(0, 0));
        return log(fiber->layer[fiber->layers - 1].radius) + root->log_offset / 2;
    }
    *(fiber->unknown == WAVENUMBER ? &fiber->k : &fiber->layer[0].eps) = root->z;
    return fiber->unknown == WAVENUMBER ? fiber_k_log_w(fiber, root->log_offset) : fiber_outgoing(fiber);
}

static void set_up_layers(struct mode *mode, double complex log_w)
{
    const struct fiber *fiber = &mode->fiber;
    const struct layer *outside = &fiber->layer[fiber->layers];
    double complex log_gamma = log_w - log(outside[-1].radius), outer = cexp(2 * log_gamma);
    for (int i = 0; i <= fiber->layers; i++) {
        const struct layer *layer = &fiber->layer[i];
        struct layer_field *f = &mode->layer[i];
        double complex gamma2 =
            outer - fiber->k * fiber->k * (layer->eps * layer->mu - outside->eps * outside->mu);
        if (layer < outside && magnitude(outer) > 2 * norm2(fiber->beta)) /* β² would be lost in that */
            gamma2 = fiber->beta * fiber->beta - fiber->k * fiber->k * (layer->eps * layer->mu);
        *f =
            (struct layer_field){.log_gamma = layer == outside || gamma2 == 0 ? log_gamma : clog(gamma2) / 2};
        f->gamma = cexp(f->log_gamma);
        for (int kind = REGULAR; kind <= SINGULAR; kind++)
            if (has_kind(mode, i, kind))
                f->reference[kind] = creal(wave_at(f, abs(fiber->m), kind, layer[-kind].radius).scale);
    }
}

/* Column 4i − 2 + 2·kind + s holds solution s of that kind in layer i; rows 4j to 4j + 3 are interface j. */
static int column_of(const struct mode *mode, int layer, int kind)
{
    return layer == 0 ? 0 : layer == mode->fiber.layers ? 4 * layer - 2 : 4 * layer - 2 + 2 * kind;
}

static void fill_matrix(const struct mode *mode, size_t n, double complex *matrix, double *length)
{
    for (int j = 0; j < mode->fiber.layers; j++)
        for (int part = 0; part < 4; part++) {
            int i = j + part / 2, kind = part % 2;
            double complex basis[2][TANGENTS];
            if (!has_kind(mode, i, kind))
                continue;
            scaled_solutions(mode, i, kind, mode->fiber.layer[j].radius, basis);
            for (size_t e = 0; e < 2 * (size_t)TANGENTS; e++) {
                size_t column = (size_t)column_of(mode, i, kind) + e / TANGENTS;
                double complex entry = (i == j ? 1 : -1) * basis[e / TANGENTS][e % TANGENTS];
                matrix[column * n + (size_t)j * TANGENTS + e % TANGENTS] = entry;
                length[column] = larger(magnitude(entry), length[column]);
            }
        }
    for (size_t e = 0; e < n * n; e++)
        matrix[e] /= length[e / n];
}

static bool find_amplitudes(struct mode *mode)
{
    size_t n = TANGENTS * (size_t)mode->fiber.layers;
    double complex *matrix = calloc(n * n, sizeof *matrix), vector[TANGENTS * MAX_LAYERS];
    double length[TANGENTS * MAX_LAYERS] = {0}, share[2] = {0, 0};
    if (matrix)
        fill_matrix(mode, n, matrix, length);
    bool found = matrix && null_vector((int)n, matrix, vector);
    free(matrix);
    if (!found)
        return false;
    for (size_t c = 0; c < n; c++)
        share[c % 2] += norm2(vector[c]);
    for (int i = 0; i <= mode->fiber.layers; i++)
        for (int s = 0; s < 4; s++) {
            /* With m = 0 a mode is TM or TE, however close the other one lies. */
            bool other = mode->fiber.m == 0 && s % 2 != (share[1] > share[0]);
            int c = column_of(mode, i, s / 2) + s % 2;
            mode->layer[i].amplitude[s] = has_kind(mode, i, s / 2) && !other ? vector[c] / length[c] : 0;
        }
    return true;
}

bool mode_open(struct mode *mode, const struct function *function, const struct root *root)
{
    fiber_copy(&mode->fiber, function->fiber);
    set_up_layers(mode, fill_in_root(&mode->fiber, root));
    if (!find_amplitudes(mode))
        return false;
    double peak = 0;
    double complex phase = 1, f[FIELD_COMPONENTS];
    for (int i = 0; i < mode->fiber.layers; i++) {
        mode_field_in(mode, i, mode->fiber.layer[i].radius, f);
        if (intensity(f) > peak) {
            peak = intensity(f);
            phase = magnitude(f[E_Z]) > 1e-6 * magnitude(f[H_Z]) ? f[E_Z] : -I * f[H_Z];
        }
    }
    double complex factor = direction(-carg(phase)) / sqrt(peak);
    mode_scale(mode, factor);
    return is_finite(factor) && factor != 0;
}
