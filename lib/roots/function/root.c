#include "roots/function/root.h"

#include <stdlib.h>

/* Closer to the branch point than exp(−24) of the function's own scale, F is smoother in the logarithm. */
#define LOGARITHMIC_BELOW (-24.0)

/* Within this share of `span` of the branch point, a flat chart would leave z − branch under four digits. */
#define FEW_DIGITS 1e-12
#define RIGHT_ANGLE_SLACK 1e-9 /* radians; within this, theta may have rounded to the wrong side of π/2 */

struct root root_at(const struct function *function, double complex z)
{
    struct root root = {.z = z, .offset = z - function->domain.cut.branch};
    if (function->domain.cut.exists)
        root.log_offset = log_near(root.offset, function->domain.cut.angle + PI);
    return root;
}

struct root root_at_log(const struct function *function, double complex t)
{
    double complex offset = exp(creal(t)) * direction(cimag(t));
    return (struct root){.z = function->domain.cut.branch + offset, .offset = offset, .log_offset = t};
}

struct chart root_chart(const struct function *function, const struct root *root)
{
    if (!unfolds(function))
        return flat_chart(function, root->z, function->domain.cut.angle + PI);
    double above = creal(root->log_offset) - LOGARITHMIC_BELOW;
    if ((above < function->domain.log_scale && above < log(function->span + DBL_MIN)) ||
        magnitude(root->offset) < FEW_DIGITS * function->span)
        return logarithmic_chart(function);
    return flat_chart(function, root->z, PI * rint(cimag(root->log_offset) / PI));
}

double complex root_coordinate(const struct function *function, const struct chart *chart,
                               const struct root *root)
{
    if (chart->logarithmic)
        return root->log_offset;
    return (chart->origin == function->domain.cut.branch ? root->offset : root->z - chart->origin) *
           conj(chart->turn);
}

bool root_in_half_plane(const struct root *root)
{
    if (root->log_offset == 0) /* there is no branch point */
        return creal(root->offset) > 0;
    /* Far from the branch point the angle may round to π/2, while Re(z − branch) still has the right sign. */
    double beyond = fabs(cimag(root->log_offset)) - PI / 2;
    return fabs(beyond) < RIGHT_ANGLE_SLACK && root->offset != 0 ? creal(root->offset) > 0 : beyond < 0;
}

bool root_is_true(const struct function *function, const struct root *root)
{
    if (function->type->is_root)
        return function->type->is_root(function, root);
    struct chart chart = root_chart(function, root);
    double complex x = root_coordinate(function, &chart, root);
    struct sample sample;
    function->type->evaluate(function, &chart, 1, &x, WANT_SLOPE, &sample);
    double step =
        magnitude(quotient(sample.f, sample.df)) * (chart.logarithmic ? magnitude(root->offset) : 1);
    return sample.f == 0 || step <= ROOT_TOLERANCE * (magnitude(root->z) + function->span) + root->error;
}

int root_compare(const struct root *a, const struct root *b, bool falling)
{
    /* Real parts that differ only by rounding, as in a conjugate pair, are equal. */
    double apart = creal(a->z) - creal(b->z), blur = a->error + b->error;
    if (!(fabs(apart) > blur)) {
        double above = cimag(a->z) - cimag(b->z);
        if (fabs(above) > blur)
            return above > 0 ? 1 : -1;
        apart = apart != 0 ? apart : creal(a->log_offset) - creal(b->log_offset);
    }
    return ((apart > 0) - (apart < 0)) * (falling ? -1 : 1);
}

static int by_rising(const void *a, const void *b)
{
    return root_compare(a, b, false);
}

static int by_falling(const void *a, const void *b)
{
    return root_compare(a, b, true);
}

void roots_sort(struct root *roots, size_t count, bool falling)
{
    if (count > 1)
        qsort(roots, count, sizeof *roots, falling ? by_falling : by_rising);
}
