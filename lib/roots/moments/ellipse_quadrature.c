#include "roots/moments/ellipse_quadrature.h"

#include "roots/moments/nodes.h"

/* Evaluates the integrand at n points of the unit circle, stretched to the ellipse. */
static bool sample(struct ellipse_rule *rule, size_t n, const double complex *unit, struct ellipse_node *out)
{
    struct search *search = rule->search;
    double complex x[MAX_BATCH], value[MAX_BATCH], logarithm[MAX_BATCH];
    double a = creal(rule->half), b = cimag(rule->half), per_radius = 1 / ellipse_radius(rule);
    for (size_t i = 0; i < n; i++)
        x[i] = rule->centre + CMPLX(a * creal(unit[i]), b * cimag(unit[i]));
    if (!search_integrand(search, n, x, value, logarithm))
        return false;
    if (search->derivative_free && rule->count == 0)
        rule->log_unit = logarithm[0];
    for (size_t i = 0; i < n && search->derivative_free; i++)
        value[i] = cexp(rule->log_unit - logarithm[i] + known_log_ratio(search, x[i], rule->centre + a));
    if (!search->derivative_free)
        deflate_slopes(search, n, x, value);
    for (size_t i = 0; i < n; i++) /* the last factor is dx/(2πi) per turn */
        out[i] = (struct ellipse_node){CMPLX(a * creal(unit[i]), b * cimag(unit[i])) * per_radius,
                                       value[i] * CMPLX(b * creal(unit[i]), a * cimag(unit[i]))};
    return true;
}

bool ellipse_double(struct ellipse_rule *rule)
{
    int old = rule->count, total = old ? 2 * old : FIRST_NODES, stride = old ? 2 : 1;
    for (int j = old - 1; j > 0; j--)
        rule->node[2 * (size_t)j] = rule->node[j];
    for (int first = stride - 1; first < total; first += stride * FIRST_NODES) {
        double complex unit[FIRST_NODES];
        struct ellipse_node fresh[FIRST_NODES];
        for (int i = 0; i < FIRST_NODES; i++)
            unit[i] = root_of_unity(first + stride * i, total);
        if (!sample(rule, FIRST_NODES, unit, fresh))
            return false;
        for (int i = 0; i < FIRST_NODES; i++)
            rule->node[first + stride * i] = fresh[i];
    }
    rule->count = total;
    rule->adaptive = false;
    return true;
}

/* Five evenly spaced nodes: enough for Simpson's rule at two spacings. */
struct interval {
    double start, width; /* in turns */
    int node[5];
};

static bool halve(struct ellipse_rule *rule, struct interval whole, struct interval *halves)
{
    double complex unit[4];
    int fresh = rule->count, *old = whole.node;
    for (int i = 0; i < 4; i++)
        unit[i] = cexp(2 * PI * I * (whole.start + whole.width * (2 * i + 1) / 8));
    if (fresh + 4 > MOST_NODES || !sample(rule, 4, unit, rule->node + fresh))
        return false;
    for (int i = 0; i < 4; i++)
        rule->weight[rule->count++] = 0;
    double width = whole.width / 2;
    halves[0] = (struct interval){whole.start, width, {old[0], fresh, old[1], fresh + 1, old[2]}};
    halves[1] = (struct interval){whole.start + width, width, {old[2], fresh + 2, old[3], fresh + 3, old[4]}};
    return true;
}

bool ellipse_adapt(struct ellipse_rule *rule, double tolerance)
{
    static const double difference[5] = {1, -4, 6, -4, 1};    /* coarse less fine Simpson, times 12 */
    static const double extrapolated[5] = {7, 32, 12, 32, 7}; /* their Richardson limit, times 90 */
    struct interval pending[(MOST_NODES + 4) / 4];
    int waiting = 0, n = rule->count;
    for (int j = 0; j < n; j++)
        rule->weight[j] = 0;
    for (int j = 0; j < n; j += 4)
        pending[waiting++] = (struct interval){(double)j / n, 4.0 / n, {j, j + 1, j + 2, j + 3, (j + 4) % n}};
    rule->adaptive = true;
    while (waiting > 0) {
        struct interval v = pending[--waiting];
        double complex change = 0;
        for (int i = 0; i < 5; i++)
            change += difference[i] * rule->node[v.node[i]].value;
        if (magnitude(change) * v.width / 12 <= 15 * tolerance) {
            for (int i = 0; i < 5; i++)
                rule->weight[v.node[i]] += extrapolated[i] * v.width / 90;
        } else if (halve(rule, v, pending + waiting)) {
            waiting += 2;
        } else {
            return false;
        }
    }
    return true;
}

void ellipse_moments(const struct ellipse_rule *rule, int count, double complex *s, double *size)
{
    double even = 1.0 / rule->count, total = 0;
    for (int k = 0; k < count; k++)
        s[k] = 0;
    for (int j = 0; j < rule->count; j++) {
        double complex term = rule->node[j].value * (rule->adaptive ? rule->weight[j] : even);
        total += size ? magnitude(term) : 0;
        s[0] += term;
        for (int k = 1; k < count; k++)
            s[k] += term *= rule->node[j].at;
    }
    if (size)
        *size = total;
}
