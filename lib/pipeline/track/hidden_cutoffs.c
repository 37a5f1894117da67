#include "pipeline/track/hidden_cutoffs.h"

static bool is_gone_at(struct crossing_writer *w, const struct curve_point *point, double along)
{
    return inner_follow(w->cases, segment_begin(w, point).step,
                        &(struct root_on_sweep){point->along, point->root},
                        &(struct root_on_sweep){.along = along}) == ROOT_GONE;
}

/* At the stream's upper end if `way` is 1, and its lower one if it is −1. */
static void hint_at_end(struct crossing_writer *w, int way)
{
    const struct curve_point *points = w->curves->point, *end = points + w->curves->count;
    double edge = points->along, inside = NAN;
    for (const struct curve_point *p = points; p < end; p++)
        edge = way * (p->along - edge) > 0 ? p->along : edge;
    for (const struct curve_point *p = points; p < end; p++)
        inside = p->along != edge && !(way * (p->along - inside) < 0) ? p->along : inside;
    double beyond = edge + (edge - inside);
    if (!is_finite(beyond))
        return;
    beyond = edge > 0 ? larger(beyond, edge / 2) : beyond; /* a length must stay positive */
    for (const struct curve_point *p = points; p < end; p++)
        if (p->along == edge && !is_gone_at(w, p, beyond))
            return;
    struct complaint text;
    complain(
        &text,
        "the last roots vanish just %s %s = %.6g, and cases with no roots leave no rows, so their cutoffs "
        "are not given; modeinfo --columns cutoff_wavelength has them",
        way > 0 ? "above" : "below", w->job->binding.layout.header->name[w->cases->series->column], edge);
    hint(text.text);
}

void hint_at_hidden_cutoffs(struct crossing_writer *writer)
{
    hint_at_end(writer, -1);
    hint_at_end(writer, 1);
}
