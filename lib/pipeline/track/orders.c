#include "pipeline/track/orders.h"

#include "guide/mode/quantities.h"
#include "pipeline/filter/rows.h"

#include <stdlib.h>

void frame_take_names(struct frame *frame, size_t first, struct job *job)
{
    const struct problem *p = &job->problem;
    struct describer describer;
    describer_init(&describer, p->function, &p->glass, p->micrometres, ASK_RANK | ASK_RINGS,
                   job_lowest_root(job));
    for (size_t i = first; i < frame->count; i++) {
        struct mark *m = &frame->mark[i];
        struct quantities q;
        if (!describe_name(&describer, &m->root, job_guided_place(job, job->parsed[m->row].row), &q))
            quit(EXIT_SYSTEM, "out of memory");
        m->name = q.name;
    }
    describer_free(&describer);
}

/* The frame's only mark with this name, or NULL. A guided and a leaky mode may share one. */
static const struct mark *mark_named(const struct frame *frame, struct name name)
{
    const struct mark *found = NULL;
    for (const struct mark *m = frame->mark; m != frame->mark + frame->count && name.radial; m++)
        if (m->name.family == name.family && m->name.radial == name.radial) {
            if (found)
                return NULL;
            found = m;
        }
    return found;
}

/* A copy of the marks that their names do not single out, each with its index in the whole as its row. */
static struct frame nameless(const struct frame *frame)
{
    struct frame rest = {.mark = allocate(frame->count, sizeof *rest.mark)};
    for (size_t i = 0; i < frame->count; i++)
        if (!mark_named(frame, frame->mark[i].name)) {
            rest.mark[rest.count] = frame->mark[i];
            rest.mark[rest.count++].row = i;
        }
    return rest;
}

enum doubt orders_follow(const struct step_of_sweep *step, struct frame *from, struct frame *to)
{
    struct frame before = nameless(from), after = nameless(to);
    bool guessed = false;
    for (struct mark *m = to->mark; m != to->mark + to->count; m++) {
        const struct mark *namesake = mark_named(to, m->name) ? mark_named(from, m->name) : NULL;
        m->curve = namesake ? namesake->curve : NO_CURVE;
    }
    step_follow(&(struct step_of_sweep){step->job, step->from, step->to, NULL}, &before, &after);
    for (const struct mark *m = after.mark; m != after.mark + after.count; m++) {
        to->mark[m->row].curve = m->curve;
        to->mark[m->row].rate = m->rate;
        guessed |= m->curve != NO_CURVE;
    }
    free(before.mark);
    free(after.mark);
    return guessed ? MAY_BE_SWAPPED : NO_DOUBT;
}
