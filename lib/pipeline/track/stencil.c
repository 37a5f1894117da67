#include "pipeline/track/stencil.h"

#include "base/number.h"
#include "pipeline/filter/variant.h"
#include "roots/contour/shape.h"

/* Two rows that fit y = cx, c/x or x + c to this relative accuracy are taken to follow that law exactly. */
#define SAME_LAW 1e-12

/* The unbroken run of rows, round the wanted x, whose cells are numbers. */
struct nodes {
    int count, below; /* the wanted x lies between node `below` and the next, or beyond them at an end */
    double x[STENCIL_ROWS];
    double complex y[STENCIL_ROWS];
};

double complex cell_number(const struct binding *binding, struct row row, int column)
{
    double complex number;
    bool is_number = binding->operands[column].role != NO_ROLE
                         ? operand_number(binding, row, column, &number)
                         : parse_complex(row_cell(row, column), &number);
    return is_number ? number : NAN;
}

double complex cell_value(struct variant *variant, const struct binding *binding, struct row row, int column)
{
    double complex number = cell_number(binding, row, column);
    return is_finite(number) ? number : operand_worked_out(variant, binding, row, column);
}

int stencil_nearest(const struct stencil *s, double along)
{
    int nearest = 0;
    for (int i = 1; i < s->count; i++)
        nearest = fabs(s->along[i] - along) < fabs(s->along[nearest] - along) ? i : nearest;
    return nearest;
}

bool stencil_is_constant(const struct stencil *s, int column)
{
    for (int i = 1; i < s->count; i++)
        if (!spans_equal(row_cell(s->row[i], column), row_cell(s->row[0], column)))
            return false;
    return true;
}

static struct nodes nodes_of(const struct stencil *s, const struct binding *binding, int column, double along)
{
    struct nodes n = {0};
    int below = 0;
    while (below + 2 < s->count && s->along[below + 1] < along)
        below++;
    for (int i = 0; i < s->count; i++) {
        double complex y = cell_number(binding, s->row[i], column);
        if (!is_finite(y) && i >= below) {
            n.count = i > below + 1 ? n.count : 0;
            break;
        }
        n.below = i == below ? n.count : n.below;
        n.x[n.count] = s->along[i];
        n.y[n.count] = y;
        n.count = is_finite(y) ? n.count + 1 : 0;
    }
    return n;
}

/* Lagrange's polynomial through all the nodes except `left_out`, which may be −1. */
static double complex polynomial(const struct nodes *n, double x, int left_out)
{
    double complex sum = 0, base = n->y[n->below];
    for (int i = 0; i < n->count; i++) {
        double weight = i != left_out;
        for (int j = 0; j < n->count; j++)
            weight *= j == i || j == left_out ? 1 : (x - n->x[j]) / (n->x[i] - n->x[j]);
        sum += weight * (n->y[i] - base);
    }
    return base + sum;
}

/* The error is estimated as the change that leaving out the farthest node makes. */
static struct estimate fit(const struct nodes *n, double x)
{
    double complex value = polynomial(n, x, -1);
    int farthest = x - n->x[0] > n->x[n->count - 1] - x ? 0 : n->count - 1;
    bool shifted = magnitude(n->y[1] - n->y[0] - (n->x[1] - n->x[0])) <= SAME_LAW * fabs(n->x[1] - n->x[0]);
    double error = n->count > 2 ? magnitude(value - polynomial(n, x, farthest)) : shifted ? 0 : INFINITY;
    return (struct estimate){value, error, 0};
}

static struct estimate fit_logarithms(struct nodes n, double x)
{
    double sign = copysign(1, creal(n.y[0]));
    for (int i = 0; i < n.count; i++) {
        if (!(x > 0 && n.x[i] > 0 && sign * creal(n.y[i]) > 0) || cimag(n.y[i]) != 0)
            return (struct estimate){NAN, INFINITY, 0};
        n.x[i] = log(n.x[i]);
        n.y[i] = log(sign * creal(n.y[i]));
    }
    struct estimate e = fit(&n, log(x));
    if (n.count == 2 && fabs(fabs(creal(n.y[1] - n.y[0]) / (n.x[1] - n.x[0])) - 1) <= SAME_LAW)
        e.error = 0;
    e.value = sign * exp(creal(e.value));
    e.error *= magnitude(e.value);
    return e;
}

static struct estimate estimate_from(const struct nodes *n, double x)
{
    if (n->count < 2)
        return (struct estimate){NAN, INFINITY, 0};
    struct estimate plain = fit(n, x), logarithmic = fit_logarithms(*n, x);
    double size = larger(magnitude(n->y[n->below]), magnitude(n->y[n->below + 1])), change = 0;
    struct estimate best =
        plain.error > 64 * DBL_EPSILON * size && logarithmic.error < plain.error ? logarithmic : plain;
    for (int i = 0; i < n->count; i++)
        change = larger(magnitude(n->y[i] - n->y[n->below]), change);
    best.scale = smaller(size, change);
    return best;
}

struct estimate stencil_estimate(const struct stencil *s, const struct binding *binding, int column,
                                 double along)
{
    struct nodes n = nodes_of(s, binding, column, along);
    return estimate_from(&n, along);
}

struct estimate stencil_bounded(const struct stencil *s, const struct binding *binding, int column,
                                double along)
{
    struct nodes n = nodes_of(s, binding, column, along);
    if (n.count < 2 || along < n.x[0] || along > n.x[n.count - 1])
        return (struct estimate){NAN, INFINITY, 0};
    struct estimate e = estimate_from(&n, along);
    double complex held = box_nearest(box_between(n.y[n.below], n.y[n.below + 1]), e.value);
    e.error += magnitude(held - e.value);
    e.value = held;
    return e;
}
