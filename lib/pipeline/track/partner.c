#include "pipeline/track/partner.h"

#define SAME_PLACE (4 * DBL_EPSILON) /* relative; a diameter and twice a radius may differ so much */

static bool follow_from(struct partner *p, const struct curve_point *point)
{
    p->segment = segment_begin(p->writer, point);
    return inner_follow(p->writer->cases, p->segment.step, &(struct root_on_sweep){point->along, point->root},
                        &p->at) <= ROOT_GUESSED;
}

/* The last point at or before `along`, but never the curve's last, unless that is its only one. */
static const struct curve_point *point_before(const struct partner *p, double along)
{
    const struct curve_point *low = p->first, *high = p->last;
    while (high - low > 1) {
        const struct curve_point *middle = low + (high - low) / 2;
        *(middle->along <= along ? &low : &high) = middle;
    }
    return low;
}

double partner_case_between(const struct partner *p, double from, double to)
{
    const struct curve_point *point = point_before(p, from);
    while (point < p->last && point->along - from <= SAME_PLACE * fabs(from))
        point++;
    return point->along - from > SAME_PLACE * fabs(from) && to - point->along > SAME_PLACE * fabs(to)
               ? point->along
               : NAN;
}

bool partner_move(struct partner *p, double along)
{
    const struct curve_point *low = point_before(p, along), *high = low + (low < p->last);
    const struct curve_point *nearer = fabs(along - low->along) <= fabs(along - high->along) ? low : high;
    const struct inner_cases *cases = p->writer->cases;
    p->at.along = along;
    p->point = fabs(along - nearer->along) <= SAME_PLACE * fabs(along) ? nearer : NULL;
    if (p->point)
        return true;
    if (along > low->along && along < high->along) {
        p->solved = follow_from(p, nearer) || follow_from(p, nearer == low ? high : low);
        return true;
    }
    /* Past its last case, a curve may go on to a cutoff that lies before the next. */
    double next = inner_next_place(cases, &cases->series->step[nearer->step], along > nearer->along ? 1 : -1);
    return p->solved = (along - nearer->along) * (next - along) > SAME_PLACE * along * along &&
                       follow_from(p, nearer);
}

void partner_values(struct partner *p, const struct wanted_columns *wanted, double complex *values)
{
    if (p->point)
        point_values(p->writer, p->point, wanted, values);
    else
        crossing_row_values(p->writer, &p->segment, p->at.along, p->solved ? &p->at.root : NULL, wanted,
                            values);
}

void partner_write(struct partner *p, struct buffer *out)
{
    struct job *job = p->writer->job;
    if (p->point)
        point_write(p->writer, p->point);
    else
        crossing_row_write(p->writer, &p->segment, p->at.along, p->solved ? &p->at.root : NULL, -1, NAN);
    require_memory(!out->failed && !job->out.failed);
    out->bytes[out->length - 1] = ',';
    buffer_add(out, job->out.bytes, job->out.length);
    job->out.length = 0;
    store_deliver(job);
}
