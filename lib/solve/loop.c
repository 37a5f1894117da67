#include "solve/loop.h"

#include "solve/nodes.h"

/* Evaluates the integrand at n points of the unit circle, stretched to the ellipse. */
static bool sample(struct loop *loop, size_t n, const double complex *unit, struct node *out)
{
    struct search *search = loop->search;
    double complex x[MAX_BATCH], value[MAX_BATCH], logarithm[MAX_BATCH];
    double a = creal(loop->half), b = cimag(loop->half), per_radius = 1 / loop_radius(loop);
    for (size_t i = 0; i < n; i++)
        x[i] = loop->centre + CMPLX(a * creal(unit[i]), b * cimag(unit[i]));
    if (!search_integrand(search, n, x, value, logarithm))
        return false;
    if (search->derivative_free && loop->count == 0)
        loop->log_unit = logarithm[0];
    for (size_t i = 0; i < n && search->derivative_free; i++)
        value[i] = cexp(loop->log_unit - logarithm[i] + known_log_ratio(search, x[i], loop->centre + a));
    if (!search->derivative_free)
        deflate_slopes(search, n, x, value);
    for (size_t i = 0; i < n; i++) /* the last factor is dx/(2πi) per turn */
        out[i] = (struct node){CMPLX(a * creal(unit[i]), b * cimag(unit[i])) * per_radius,
                               value[i] * CMPLX(b * creal(unit[i]), a * cimag(unit[i]))};
    return true;
}

bool loop_double(struct loop *loop)
{
    int old = loop->count, total = old ? 2 * old : FIRST_NODES, stride = old ? 2 : 1;
    for (int j = old - 1; j > 0; j--)
        loop->node[2 * (size_t)j] = loop->node[j];
    for (int first = stride - 1; first < total; first += stride * FIRST_NODES) {
        double complex unit[FIRST_NODES];
        struct node fresh[FIRST_NODES];
        for (int i = 0; i < FIRST_NODES; i++)
            unit[i] = root_of_unity(first + stride * i, total);
        if (!sample(loop, FIRST_NODES, unit, fresh))
            return false;
        for (int i = 0; i < FIRST_NODES; i++)
            loop->node[first + stride * i] = fresh[i];
    }
    loop->count = total;
    loop->adaptive = false;
    return true;
}

/* Five evenly spaced nodes: enough for Simpson's rule at two spacings. */
struct interval {
    double start, width; /* in turns */
    int node[5];
};

static bool halve(struct loop *loop, struct interval whole, struct interval *halves)
{
    double complex unit[4];
    int fresh = loop->count, *old = whole.node;
    for (int i = 0; i < 4; i++)
        unit[i] = cexp(2 * PI * I * (whole.start + whole.width * (2 * i + 1) / 8));
    if (fresh + 4 > MOST_NODES || !sample(loop, 4, unit, loop->node + fresh))
        return false;
    for (int i = 0; i < 4; i++)
        loop->weight[loop->count++] = 0;
    double width = whole.width / 2;
    halves[0] = (struct interval){whole.start, width, {old[0], fresh, old[1], fresh + 1, old[2]}};
    halves[1] = (struct interval){whole.start + width, width, {old[2], fresh + 2, old[3], fresh + 3, old[4]}};
    return true;
}

bool loop_adapt(struct loop *loop, double tolerance)
{
    static const double difference[5] = {1, -4, 6, -4, 1};    /* coarse less fine Simpson, times 12 */
    static const double extrapolated[5] = {7, 32, 12, 32, 7}; /* their Richardson limit, times 90 */
    struct interval pending[(MOST_NODES + 4) / 4];
    int waiting = 0, n = loop->count;
    for (int j = 0; j < n; j++)
        loop->weight[j] = 0;
    for (int j = 0; j < n; j += 4)
        pending[waiting++] = (struct interval){(double)j / n, 4.0 / n, {j, j + 1, j + 2, j + 3, (j + 4) % n}};
    loop->adaptive = true;
    while (waiting > 0) {
        struct interval v = pending[--waiting];
        double complex change = 0;
        for (int i = 0; i < 5; i++)
            change += difference[i] * loop->node[v.node[i]].value;
        if (magnitude(change) * v.width / 12 <= 15 * tolerance) {
            for (int i = 0; i < 5; i++)
                loop->weight[v.node[i]] += extrapolated[i] * v.width / 90;
        } else if (halve(loop, v, pending + waiting)) {
            waiting += 2;
        } else {
            return false;
        }
    }
    return true;
}

void loop_moments(const struct loop *loop, int count, double complex *s, double *size)
{
    double even = 1.0 / loop->count, total = 0;
    for (int k = 0; k < count; k++)
        s[k] = 0;
    for (int j = 0; j < loop->count; j++) {
        double complex term = loop->node[j].value * (loop->adaptive ? loop->weight[j] : even);
        total += size ? magnitude(term) : 0;
        s[0] += term;
        for (int k = 1; k < count; k++)
            s[k] += term *= loop->node[j].at;
    }
    if (size)
        *size = total;
}
