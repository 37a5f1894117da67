/* Subspace iteration with B = A⁻¹A′, whose largest eigenvalues are −1/d for the shortest steps d. */
#include "roots/matrix/nearest.h"

#include <lapacke.h>
#include <stdlib.h>

#define SPARE_VECTORS 3 /* so that convergence does not hang on the next root being far off */
#define MOST_VECTORS (MOST_NEAREST + SPARE_VECTORS)
#define MOST_ROUNDS 60
#define SETTLED 1e-9     /* the relative change in a step at which it is better than the linear problem is */
#define ROUNDS_TO_STAY 2 /* the first removes the far roots' vectors, and the second measures the step */
#define ROUNDS_TO_FIND 4

/* Fills a vector with numbers that have no pattern, and are the same in every run. */
static void scatter(double complex *v, size_t count)
{
    uint64_t state = 1;
    for (size_t i = 0; i < count; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U; /* Knuth's generator */
        v[i] = CMPLX((double)(state >> 48) - 0x1p15, (double)(state >> 32 & 0xFFFF) - 0x1p15);
    }
}

static double complex inner_product(const double complex *u, const double complex *v, size_t n)
{
    double complex sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += times(conj(u[i]), v[i]);
    return sum;
}

/* Gram and Schmidt's process, twice over, since the vectors may be parallel but for rounding. */
static void orthonormalise(double complex *v, size_t n, size_t count)
{
    for (double complex *own = v; own < v + n * count; own += n) {
        for (int pass = 0; pass < 2; pass++)
            for (const double complex *other = v; other < own; other += n) {
                double complex along = inner_product(other, own, n);
                for (size_t i = 0; i < n; i++)
                    own[i] -= times(along, other[i]);
            }
        double length = sqrt(creal(inner_product(own, own, n)));
        for (size_t i = 0; i < n; i++)
            own[i] = length > 0 ? own[i] / length : 0;
    }
}

/* Makes v orthonormal, replaces it with Bv, and sets the projection v*Bv. `room` is as large as v. */
static void iterate(const struct pencil *p, const struct dense *dense, double complex *v, int count,
                    double complex *room, double complex *projection)
{
    int size = p->factors.n;
    size_t n = (size_t)size, all = n * (size_t)count;
    orthonormalise(v, n, (size_t)count);
    memset(room, 0, all * sizeof *room);
    dense_add_product(dense, size, size, count, (struct block){p->slope.a, size}, (struct block){v, size},
                      (struct block){room, size});
    dense_solve(dense, size, p->factors.a, p->pivot, count, room);
    for (size_t j = 0; j < all; j += n)
        for (size_t i = 0; i < all; i += n)
            *projection++ = inner_product(v + i, room + j, n);
    memcpy(v, room, all * sizeof *v);
}

static int by_falling_size(const void *first, const void *second)
{
    double a = norm2(*(const double complex *)first), b = norm2(*(const double complex *)second);
    return (a < b) - (a > b);
}

static bool eigenvalues(double complex *projection, int count, double complex *values)
{
    double complex work[2 * MOST_VECTORS], total = 0;
    double real_work[2 * MOST_VECTORS];
    for (int i = 0; i < count * count; i++)
        total += projection[i];
    if (!is_finite(total) || LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'N', 'N', count, projection, count, values,
                                                NULL, 1, NULL, 1, work, 2 * MOST_VECTORS, real_work))
        return false;
    qsort(values, (size_t)count, sizeof *values, by_falling_size);
    return true;
}

bool pencil_nearest(const struct pencil *p, const struct dense *dense, int count, double reach,
                    double complex *steps)
{
    int size = p->factors.n, vectors = count + SPARE_VECTORS < size ? count + SPARE_VECTORS : size;
    size_t all = (size_t)size * (size_t)vectors;
    double complex values[MOST_VECTORS], last_sum = NAN;
    double complex *v = malloc((2 * all + (size_t)vectors * (size_t)vectors + 1) * sizeof *v);
    bool sound = v && count <= size && count <= MOST_NEAREST, settled = false;
    if (sound)
        scatter(v, all);
    for (int round = 0; round < MOST_ROUNDS && sound && !settled; round++) {
        double complex sum = 0;
        iterate(p, dense, v, vectors, v + all, v + 2 * all);
        sound = eigenvalues(v + 2 * all, vectors, values);
        double longest = 0;
        for (int i = 0; i < count && sound; i++) {
            steps[i] = -reciprocal(values[i]);
            if (i == 0 || !(magnitude(steps[i]) > reach)) {
                sum += steps[i];
                longest = magnitude(steps[i]);
            }
        }
        settled = magnitude(sum - last_sum) <= SETTLED * longest;
        last_sum = sum;
    }
    free(v);
    return sound && is_finite(last_sum);
}

double complex pencil_vector(const struct pencil *p, const struct dense *dense, double complex *v)
{
    size_t n = (size_t)p->factors.n;
    double complex *room = malloc((n + 1) * sizeof *room), value = NAN;
    bool afresh = inner_product(v, v, n) == 0;
    if (afresh)
        scatter(v, n);
    for (int round = 0; room && round < (afresh ? ROUNDS_TO_FIND : ROUNDS_TO_STAY); round++)
        iterate(p, dense, v, 1, room, &value);
    orthonormalise(v, n, 1);
    free(room);
    return -reciprocal(value);
}
