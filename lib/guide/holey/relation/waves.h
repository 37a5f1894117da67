/*
 * The cylindrical waves of the multipole method (White and others, J. Opt. Soc. Am. B 19, 2322). Lengths are
 * in units of 1/k, so that β is the effective index.
 *
 * In a medium of index n, the helical fields F_σ = nE + iσH with σ = ±1 obey curl F = σnF, and do not mix.
 * With w² = β² − n², a wave of order m has
 *
 *     F_z = Z_m(wr) e^{imφ},    F_x + iF_y = −iηw Z_{m+1} e^{i(m+1)φ}/γ,    F_x − iF_y = iηw Z_{m−1}
 * e^{i(m−1)φ}/δ
 *
 * where γ = σn + β and δ = σn − β. Z is I with η = 1 for a regular wave, and K with η = −1 for an outgoing
 * one.
 *
 * We multiply a regular wave by g/w^|m|, and an outgoing one by γδ·w^|m|/g, where g is δ for m > 0, 1 for m =
 * 0, and −γ for m < 0. The waves then stay finite and independent on a light line, where w = 0, so the
 * determinant has no false root or pole there.
 */
#pragma once

#include "base/scaled.h"

#define HELICITIES 2 /* index 0 is σ = 1, and index 1 is σ = −1 */

enum wave_kind { REGULAR, OUTGOING };

/* One medium, at one value of β. */
struct waves {
    double complex density, n, w, log_w;
    double complex per_gamma[HELICITIES], per_delta[HELICITIES];
    double complex weight[2][HELICITIES][3]; /* g and γδ/g, by the kind of wave, for m < 0, m = 0 and m > 0 */
};

/* log_w picks the sheet. It may be far below the range of doubles. */
struct waves waves_in(double complex density, double complex beta, double complex log_w);

static inline double complex wave_weight(const struct waves *waves, enum wave_kind kind, int helicity, int m)
{
    return waves->weight[kind][helicity][(m >= 0) + (m > 0)];
}

/*
 * One side of a circle. Its waves have a further factor 2^twos if they are regular, and 2^−twos if they are
 * outgoing, which makes them about 1 in size there. Each array is indexed by |m|.
 */
struct face {
    const struct waves *waves;
    double radius;
    struct scaled *i, *k;  /* I_m and K_m at the radius, up to one past the highest order */
    struct scaled *factor; /* 2^twos/w^|m| */
    int *twos;
};

/* Bytes for the arrays of a face with this highest order. */
size_t face_bytes(int highest);
struct face face_at(const struct waves *waves, double radius, int highest, void *room);

/* The amplitudes of one order's waves, by kind and helicity. */
struct amplitudes {
    double complex of[2][HELICITIES];
};

/* Takes `count` sets of amplitudes from one face of a circle to the other, by continuity of tangential E and
 * H. */
void cross_circle(const struct face *from, const struct face *to, int m, struct amplitudes *sets, int count);
