#include "guide/holey/relation/graf.h"

#include "special/bessel_table.h"

#include <stdlib.h>

static int widest(const struct translation *t)
{
    return t->from.orders.highest + t->to.orders.highest + 1;
}

/* A wave is I·factor or K/factor, so its amplitude is divided or multiplied by the factor. */
static struct scaled wave_factor(const struct expansion *e, int m)
{
    return e->kind == REGULAR ? e->face->factor[abs(m)] : scaled_inverse(e->face->factor[abs(m)]);
}

bool translation_new(struct translation *t, struct expansion from, struct expansion to)
{
    *t = (struct translation){
        from, to, .sum = calloc((size_t)(from.orders.count + 1) * (size_t)to.orders.count, sizeof *t->sum)};
    t->table = malloc((3 * (size_t)widest(t) + 3) * sizeof *t->table);
    t->twos = malloc((size_t)to.orders.count * sizeof *t->twos);
    for (int n = 0; n < to.orders.count && t->twos; n++)
        t->twos[n] = -wave_factor(&to, order_at(to.orders, n)).twos;
    return t->sum && t->table && t->twos;
}

void translation_free(struct translation *t)
{
    free(t->sum);
    free(t->table);
    free(t->twos);
}

/* Returns the table of Z_j(wd)·e^{ijθ}, which may be indexed by a negative j too. */
static const struct scaled *fill_table(struct translation *t, double complex apart)
{
    const struct waves *waves = t->from.face->waves;
    int n = widest(t);
    bool beside = t->from.kind != t->to.kind;
    struct scaled *middle = t->table + n, *spare = middle + n + 1;
    double distance = magnitude(apart);
    if (distance == 0) {
        for (int j = -n; j <= n; j++)
            middle[j] = scaled_of(j == 0, 0);
        return middle;
    }
    double complex log_x = waves->log_w + log(distance), unit = apart / distance, turn = 1;
    if (beside)
        bessel_table(n, waves->w * distance, log_x, fabs(cimag(log_x)) > PI / 2 ? spare : NULL, middle);
    else
        bessel_table(n, waves->w * distance, log_x, middle, NULL);
    for (int j = 1; j <= n; j++) {
        turn = times(turn, t->to.kind == OUTGOING ? -unit : unit);
        middle[-j] = (struct scaled){times(middle[j].mantissa, conj(turn)), middle[j].twos};
        middle[j].mantissa = times(middle[j].mantissa, turn);
    }
    return middle;
}

void translation_add(struct translation *t, double complex apart, const double complex *phase)
{
    const struct scaled *table = fill_table(t, apart);
    struct orders from = t->from.orders, to = t->to.orders;
    for (int i = 0; i < from.count; i++) {
        int m = order_at(from, i),
            twos = (t->from.kind == REGULAR ? 1 : -1) * t->from.face->factor[abs(m)].twos;
        const struct scaled *entry = table + m - to.first;
        double complex *column = t->sum + (size_t)i * (size_t)to.count, own = phase ? phase[i] : 1;
        for (int n = 0; n < to.count; n++, entry -= to.stride)
            column[n] += times(entry->mantissa, own) * two_to(entry->twos + twos + t->twos[n]);
    }
}

void translation_write(const struct translation *t, int helicity, double sign, struct block out)
{
    const struct waves *waves = t->from.face->waves;
    size_t rows = (size_t)t->to.orders.count;
    double complex *row = t->sum + rows * (size_t)t->from.orders.count;
    for (size_t i = 0; i < rows; i++) {
        int n = order_at(t->to.orders, (int)i);
        row[i] =
            (t->from.kind != t->to.kind && n % 2 ? -sign : sign) *
            reciprocal(times(wave_factor(&t->to, n).mantissa, wave_weight(waves, t->to.kind, helicity, n)));
    }
    for (size_t j = 0; j < (size_t)t->from.orders.count; j++) {
        int m = order_at(t->from.orders, (int)j);
        double complex column =
            times(wave_factor(&t->from, m).mantissa, wave_weight(waves, t->from.kind, helicity, m));
        for (size_t i = 0; i < rows; i++)
            out.at[i + j * (size_t)out.stride] = times(times(t->sum[i + j * rows], row[i]), column);
    }
}
