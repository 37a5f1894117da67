#include "roots/moments/point.h"

#define WELL_BEYOND 16 /* below this many times `cancels_from`, the other terms cover its rounding */

#define ERROR_PER_RESOLUTION 16 /* roughly a polished root's error, over its resolution */

#define MOST_LOG_BLUR 1e-6 /* the most that rounding in z is taken to blur t = log(z − branch) */

bool root_in_chart(const struct search *search, const struct root *root, struct point *out)
{
    const struct chart *chart = &search->chart;
    *out = (struct point){root_coordinate(search->function, chart, root), root->order,
                          chart->logarithmic ? root->log_error : root->error, 0};
    return chart->logarithmic || !unfolds(search->function) ||
           fabs(cimag(root->log_offset) - chart->theta) <= PI;
}

struct root root_from_chart(const struct search *search, struct point point)
{
    const struct function *function = search->function;
    const struct chart *chart = &search->chart;
    if (chart->logarithmic) {
        struct root root = root_at_log(function, point.x);
        root.order = point.order;
        root.log_error = point.error;
        root.error = point.error * magnitude(root.offset);
        return root;
    }
    bool cut = function->domain.cut.exists;
    double complex offset =
        chart->origin - function->domain.cut.branch + (chart->turn == 1 ? point.x : chart->turn * point.x);
    return (struct root){.z = chart_z(chart, point.x),
                         .order = point.order,
                         .error = point.error,
                         .offset = offset,
                         .log_offset = cut ? log_near(offset, chart->theta) : 0,
                         .log_error = cut ? point.error / magnitude(offset) : 0};
}

double chart_span(const struct search *search)
{
    const struct function *function = search->function;
    return function->span + (has_remote_branch(function) ? magnitude(search->chart.origin) : 0);
}

double resolution(const struct search *search, double complex x)
{
    const struct function *function = search->function;
    double blur = DBL_EPSILON * chart_span(search), per_offset = function->offset_rounding;
    double size = function->cancels_from > 0 ? magnitude(chart_z(&search->chart, x)) : 0;
    blur += search->tolerance / ERROR_PER_RESOLUTION;
    if (size > WELL_BEYOND * function->cancels_from)
        blur +=
            DBL_EPSILON * size * smaller(sqrt(size / function->cancels_from), function->most_cancellation);
    if (!search->chart.logarithmic) {
        double offset =
            per_offset > 0 ? magnitude(has_remote_branch(function) ? x : from_branch(search, x)) : 0;
        return DBL_EPSILON * (magnitude(x) + per_offset * offset) + blur;
    }
    /* Close to the branch point the rounding in z is the same everywhere, so its effect on t is capped. */
    return DBL_EPSILON * (magnitude(x) + 1 + per_offset) + smaller(blur * exp(-creal(x)), MOST_LOG_BLUR);
}
