/*
 * Times e^x, K_0 and K_1 neither oscillate nor decay, so along a ray a short series in log x serves for a
 * piece on which |x| grows by exp(PIECE_WIDTH). A piece is fitted when it is first needed.
 */
#include "special/k_cache.h"

#include "special/bessel.h"
#include "special/bessel_table.h"

#define PIECE_WIDTH 0.5
#define LEAST_LOG_SIZE (-6.0)    /* for smaller x the power series is as quick */
#define MOST_LOG_SIZE 15.0       /* beyond this, taking e^x out of K loses digits for no gain */
#define WIDEST_ANGLE (0.75 * PI) /* of x; nearer to the cut, the series converge slowly */

static void fit(struct k_piece *piece, double complex middle)
{
    *piece = (struct k_piece){.filled = true, .middle = middle};
    for (int node = 0; node < K_CACHE_TERMS; node++) {
        double angle = PI * (node + 0.5) / K_CACHE_TERMS;
        double complex log_x = middle + PIECE_WIDTH / 2 * cos(angle), x = cexp(log_x);
        struct k_pair pair = bessel_k_right(1, x, log_x);
        double complex first = cexp(pair.log + x);
        for (int n = 0; n < K_CACHE_TERMS; n++) {
            double weight = (n ? 2.0 : 1.0) / K_CACHE_TERMS * cos(n * angle);
            piece->term[n][0] += weight * first * pair.ratio;
            piece->term[n][1] += weight * first;
        }
    }
}

/* The piece round log_x. Each ray has its own order of places, so two rays seldom want the same ones. */
static const struct k_piece *piece_for(struct k_cache *cache, double complex log_x)
{
    double number = rint(creal(log_x) / PIECE_WIDTH);
    double complex middle = CMPLX(number * PIECE_WIDTH, cimag(log_x));
    struct k_piece *piece =
        &cache->piece[(unsigned)(int)(number + 1e6 * cimag(log_x) + 1e7) % K_CACHE_PIECES];
    if (!piece->filled || piece->middle != middle)
        fit(piece, middle);
    return piece;
}

void k_cache_table(struct k_cache *cache, int n, double complex x, double complex log_x, struct scaled *spare,
                   struct scaled *k)
{
    /* Left of K_LEFT_LIMIT, which no point of a piece may be, K is not stable upwards in the order. */
    if (!(creal(log_x) > LEAST_LOG_SIZE && creal(log_x) < MOST_LOG_SIZE &&
          fabs(cimag(log_x)) < WIDEST_ANGLE && creal(x) > K_LEFT_LIMIT / 2)) {
        bessel_table(n, x, log_x, fabs(cimag(log_x)) > PI / 2 ? spare : NULL, k);
        return;
    }
    const struct k_piece *piece = piece_for(cache, log_x);
    double t = creal(log_x - piece->middle) * (2 / PIECE_WIDTH), before = t, chebyshev = 1;
    double complex sum[2] = {0, 0};
    for (int term = 0; term < K_CACHE_TERMS; term++) {
        double next = 2 * t * chebyshev - before;
        sum[0] += chebyshev * piece->term[term][0];
        sum[1] += chebyshev * piece->term[term][1];
        before = chebyshev;
        chebyshev = next;
    }
    bessel_table_from(n, x, scaled_times(scaled_exp(-x), sum[0]), quotient(sum[1], times(x, sum[0])), k);
}
