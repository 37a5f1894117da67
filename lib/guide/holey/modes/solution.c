#include "guide/holey/modes/solution.h"

#include "guide/holey/relation/assemble.h"
#include "roots/matrix/nearest.h"
#include "special/bessel_table.h"

#include <stdlib.h>

#define FULL_PRECISION 64 /* bits */

/* Of the fiber's radius: a point nearer to a circle's centre is moved this far off. */
#define ON_CENTRE 1e-18

static bool find_vector(struct solution *s, const struct chart *chart, double complex x)
{
    const struct determinant *determinant = &s->multipole->determinant;
    size_t size = (size_t)determinant->size;
    struct pencil pencil;
    s->vector = calloc(size, sizeof *s->vector);
    s->twos = malloc(size * sizeof *s->twos);
    bool sound = pencil_at(&pencil, determinant, chart, x, true) && s->vector && s->twos &&
                 is_finite(pencil_vector(&pencil, &determinant->dense, s->vector));
    if (sound)
        memcpy(s->twos, pencil.factors.column_twos, size * sizeof *s->twos);
    pencil_free(&pencil);
    return sound;
}

/* All the unknowns, in the scale of the assembled matrix's columns. */
static void unfold(const struct solution *s, const struct matrix *assembled, double complex *unknowns)
{
    const struct series *series = &s->multipole->series;
    const struct holey *h = series->holey;
    for (int i = 0, kept = 0; i < h->inclusions; i++) {
        int count =
            h->inclusion[i].original != i ? 0 : series->part[i].orders.count * (series->class.parity ? 1 : 2);
        for (int index = 0; index < count; index++, kept++) {
            double complex ratio = 1;
            int own = series->part[i].start + index,
                partner = series->class.parity ? mirror_partner(series, i, index, &ratio) : own;
            unknowns[own] = s->vector[kept] * two_to(assembled->column_twos[own] - s->twos[kept]);
            unknowns[partner] =
                ratio * s->vector[kept] * two_to(assembled->column_twos[partner] - s->twos[kept]);
        }
    }
}

/* Stores one order of an original's circle, for the original and for each of its images. */
static void store(struct solution *s, int original, int circle, enum wave_kind kind, int index,
                  const struct amplitudes *amplitudes, int twos)
{
    const struct series *series = &s->multipole->series;
    const struct holey *h = series->holey;
    const struct face *face = &s->tables.face[circle][kind == REGULAR ? INSIDE : OUTSIDE];
    int m = order_at(series->part[original].orders, index);
    struct scaled factor = kind == REGULAR ? face->factor[abs(m)] : scaled_inverse(face->factor[abs(m)]);
    int strength =
        scaled_of(larger(larger_part(amplitudes->of[kind][0]), larger_part(amplitudes->of[kind][1])), twos)
            .twos;
    for (int i = original; i < h->inclusions; i++)
        if (h->inclusion[i].original == original) {
            struct wave_sum *sum =
                &s->sum[h->inclusion[i].first + circle - h->inclusion[original].first][kind];
            sum->waves = face->waves;
            sum->strongest = strength > sum->strongest ? strength : sum->strongest;
            sum->strength[abs(m)] = strength > sum->strength[abs(m)] ? strength : sum->strength[abs(m)];
            sum->twos[index] = factor.twos + twos;
            for (int helicity = 0; helicity < HELICITIES; helicity++)
                sum->coefficient[index][helicity] = amplitudes->of[kind][helicity] * factor.mantissa *
                                                    wave_weight(face->waves, kind, helicity, m) *
                                                    image_phase(series, i, m);
        }
}

/* Carries one order's amplitudes from the inside of an original inclusion to its outside. */
static void spread(struct solution *s, const struct assembly *assembly, const double complex *unknowns, int i,
                   int index)
{
    const struct holey *h = fiber_of(s);
    const struct series_part *part = &s->multipole->series.part[i];
    size_t count = (size_t)part->orders.count, rows = HELICITIES * count;
    const double complex *own = unknowns + part->start;
    struct amplitudes a = {0};
    int m = order_at(part->orders, index);
    int twos = -assembly->matrix->column_twos[part->start + index] - inner_face(&s->tables, i)->twos[abs(m)];
    for (size_t helicity = 0; helicity < HELICITIES; helicity++) {
        size_t row = helicity * count + (size_t)index;
        a.of[REGULAR][helicity] = own[row];
        for (size_t column = 0; column < (size_t)(part->end - part->start) - rows; column++)
            a.of[OUTGOING][helicity] += assembly->source[i].inner[row + column * rows] * own[rows + column];
    }
    for (int circle = h->inclusion[i].last; circle >= h->inclusion[i].first; circle--) {
        struct amplitudes outside = a;
        store(s, i, circle, REGULAR, index, &a, twos);
        cross_circle(&s->tables.face[circle][INSIDE], &s->tables.face[circle][OUTSIDE], m, &outside, 1);
        store(s, i, circle, OUTGOING, index, &outside, twos);
        twos += carry_outwards(&s->tables, i, circle, m, &a, 1);
    }
}

static bool make_room(struct solution *s)
{
    const struct holey *h = fiber_of(s);
    const struct series_part *part = s->multipole->series.part;
    size_t orders = 1, strengths = 0, highest = 0;
    for (int i = 0; i < h->inclusions; i++) {
        size_t sums = 2 * (size_t)(h->inclusion[i].last - h->inclusion[i].first + 1);
        orders += sums * (size_t)part[i].orders.count;
        strengths += sums * (size_t)(part[i].orders.highest + 1);
        highest = (size_t)part[i].orders.highest > highest ? (size_t)part[i].orders.highest : highest;
    }
    s->sum = calloc((size_t)h->interfaces, sizeof *s->sum);
    s->bessel = malloc(2 * (highest + 2) * sizeof *s->bessel);
    s->room = malloc(orders * (sizeof(double complex[HELICITIES]) + sizeof(int)) + strengths * sizeof(int));
    s->outgoing = calloc(1, sizeof *s->outgoing);
    if (!s->sum || !s->bessel || !s->outgoing || !s->room)
        return false;
    double complex(*coefficient)[HELICITIES] = s->room;
    int *twos = (int *)(coefficient + orders), *strength = twos + orders;
    for (size_t i = 0; i < strengths; i++)
        strength[i] = ZERO_TWOS;
    for (int i = 0; i < h->inclusions; i++)
        for (int c = h->inclusion[i].first; c <= h->inclusion[i].last; c++)
            for (int kind = REGULAR; kind <= OUTGOING; kind++) {
                s->sum[c][kind] =
                    (struct wave_sum){NULL, outer_circle(h, i)->centre, part[i].orders, coefficient,
                                      twos, h->interface[c].radius,     strength,       ZERO_TWOS};
                strength += part[i].orders.highest + 1;
                coefficient += part[i].orders.count;
                twos += part[i].orders.count;
            }
    return true;
}

bool solution_find(struct solution *s, struct multipole *multipole, const struct root *root)
{
    *s = (struct solution){multipole, .root = *root, .precision = FULL_PRECISION};
    if (!multipole)
        return false;
    const struct series *series = &multipole->series;
    struct chart chart = root_chart(&multipole->determinant.function, root);
    double complex x = root_coordinate(&multipole->determinant.function, &chart, root);
    double complex *unknowns = calloc((size_t)series->unknowns, sizeof *unknowns);
    struct assembly assembly = {0};
    struct matrix matrix = {0};
    bool sound = unknowns && find_vector(s, &chart, x) && tables_at(&s->tables, series, &chart, x, 0) &&
                 matrix_new(&matrix, series->unknowns) &&
                 assemble(&assembly, &s->tables, &multipole->determinant.dense, &matrix) && make_room(s);
    if (sound)
        unfold(s, &matrix, unknowns);
    for (int i = 0; i < series->unknowns && sound; i++)
        s->weight = hypot(s->weight, magnitude(unknowns[i]));
    for (int i = 0; i < series->holey->inclusions && sound; i++)
        for (int index = 0; index < series->part[i].orders.count && series->holey->inclusion[i].original == i;
             index++)
            spread(s, &assembly, unknowns, i, index);
    assembly_free(&assembly);
    matrix_free(&matrix);
    free(unknowns);
    return sound && isfinite(s->weight) && s->weight > 0;
}

void solution_free(struct solution *s)
{
    tables_free(&s->tables);
    free(s->multipole);
    free(s->vector);
    free(s->twos);
    free(s->sum);
    free(s->room);
    free(s->bessel);
    free(s->outgoing);
    *s = (struct solution){0};
}

/* F_x − iF_y, F_z and F_x + iF_y, for each helicity. */
struct helical {
    double complex of[HELICITIES][3];
};

/* The bits by which outgoing waves decay exponentially, from their circle to a point. */
static double bits_of_decay(const struct solution *s, const struct wave_sum *sum, double complex point)
{
    double rate = sum->waves && fabs(cimag(sum->waves->log_w)) < PI / 2 ? creal(sum->waves->w) : 0;
    return rate > 0 ? rate * s->tables.k / LOG_2 * (magnitude(point - sum->centre) - sum->radius) : 0;
}

/*
 * The highest order that is stronger than `least` at the distance r. Beyond |w|r, a wave falls away from its
 * circle as the mth power.
 */
static int highest_needed(const struct solution *s, const struct wave_sum *sum, double r, double least)
{
    double bits = fabs(log2(r / sum->radius)),
           turning = magnitude(sum->waves->w) * s->tables.k * larger(r, sum->radius);
    int m = sum->orders.highest;
    while (m > 1 && sum->strength[m] - larger(m - 1 - turning, 0) * bits < least)
        m--;
    return m;
}

/* Waves whose strength on their circle is below `least` are left out. */
static void add_waves(const struct solution *s, int circle, enum wave_kind kind, double complex point,
                      double least, struct helical *total)
{
    const struct wave_sum *sum = &s->sum[circle][kind];
    const struct waves *waves = sum->waves;
    double complex seen = point - sum->centre;
    double r = larger(magnitude(seen), ON_CENTRE * fiber_of(s)->radius), kr = s->tables.k * r;
    double complex unit = magnitude(seen) < r ? 1 : seen / r, stride = power(unit, sum->orders.stride);
    int n = highest_needed(s, sum, r, least) + 1, first = 0;
    while (first < sum->orders.count && order_at(sum->orders, first) <= -n)
        first++;
    double complex turn = power(unit, order_at(sum->orders, first)), part[HELICITIES][3] = {{0}};
    struct scaled *table = s->bessel;
    if (kind == REGULAR)
        bessel_table(n, waves->w * kr, waves->log_w + log(kr), table, NULL);
    else
        k_cache_table(s->outgoing, n, waves->w * kr, waves->log_w + log(kr), table + n + 1, table);
    for (int index = first; index < sum->orders.count && order_at(sum->orders, index) < n;
         index++, turn = times(turn, stride))
        for (int c = 0, m = order_at(sum->orders, index); c < 3; c++) {
            double complex wave =
                scaled_product(table[abs(m + c - 1)], (struct scaled){turn, sum->twos[index]});
            for (int helicity = 0; helicity < HELICITIES; helicity++)
                part[helicity][c] += times(sum->coefficient[index][helicity], wave);
        }
    double complex across = (kind == REGULAR ? I : -I) * waves->w;
    for (int helicity = 0; helicity < HELICITIES; helicity++) {
        total->of[helicity][0] += part[helicity][0] * conj(unit) * (across * waves->per_delta[helicity]);
        total->of[helicity][1] += part[helicity][1];
        total->of[helicity][2] -= part[helicity][2] * unit * (across * waves->per_gamma[helicity]);
    }
}

/* Adds the outgoing waves of the inclusions that lie directly in this one. */
static void add_children(const struct solution *s, int inclusion, double complex point, struct helical *total)
{
    const struct holey *h = fiber_of(s);
    double strongest = -INFINITY;
    for (int j = inclusion + 1; j < children_end(h, inclusion); j = h->inclusion[j].end) {
        const struct wave_sum *sum = &s->sum[h->inclusion[j].first][OUTGOING];
        strongest = larger(sum->strongest - bits_of_decay(s, sum, point), strongest);
    }
    for (int j = inclusion + 1; j < children_end(h, inclusion); j = h->inclusion[j].end) {
        const struct wave_sum *sum = &s->sum[h->inclusion[j].first][OUTGOING];
        double least = strongest - s->precision + bits_of_decay(s, sum, point);
        if (sum->strongest >= least)
            add_waves(s, h->inclusion[j].first, OUTGOING, point, least, total);
    }
}

/* Returns the smallest circle round a point, or −1, and sets its inclusion. */
static int circle_round(const struct holey *h, double complex point, int *inclusion)
{
    int circle = -1;
    *inclusion = NO_INCLUSION;
    for (int i = 0; i < children_end(h, *inclusion);) {
        double distance2 = norm2(point - outer_circle(h, i)->centre);
        for (int c = h->inclusion[i].first;
             c <= h->inclusion[i].last && distance2 < h->interface[c].radius * h->interface[c].radius; c++) {
            circle = c;
            *inclusion = i;
        }
        i = *inclusion == i ? i + 1 : h->inclusion[i].end;
    }
    return circle;
}

int solution_field(const struct solution *s, double complex point, double complex *field)
{
    const struct holey *h = fiber_of(s);
    struct helical f = {0};
    int inclusion, circle = circle_round(h, point, &inclusion);
    if (circle >= 0)
        add_waves(s, circle, REGULAR, point, s->sum[circle][REGULAR].strongest - s->precision, &f);
    if (circle >= 0 && circle < h->inclusion[inclusion].last)
        add_waves(s, circle + 1, OUTGOING, point, s->sum[circle + 1][OUTGOING].strongest - s->precision, &f);
    else
        add_children(s, inclusion, point, &f);
    int medium = circle < 0 ? 0 : h->interface[circle].medium;
    for (int magnetic = 0; magnetic < 2; magnetic++) {
        double complex scale = (magnetic ? -I : reciprocal(s->tables.inner[medium].n)) / (2 * s->weight),
                       part[3];
        for (int c = 0; c < 3; c++)
            part[c] = scale * (f.of[0][c] + (magnetic ? -f.of[1][c] : f.of[1][c]));
        double complex *out = field + (magnetic ? H_R : E_R);
        out[0] = (part[2] + part[0]) / 2;
        out[1] = (part[2] - part[0]) * (-I / 2);
        out[2] = part[1];
    }
    return medium;
}
