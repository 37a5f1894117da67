#include "pipeline/track/orders.h"

#include "guide/mode/quantities.h"
#include "pipeline/filter/rows.h"

#include <stdlib.h>

void frame_take_names(struct frame *frame, size_t first, struct job *job)
{
    const struct problem *p = &job->problem;
    struct describer describer;
    describer_init(&describer, p->function, &p->made_of, p->micrometres, ASK_RANK | ASK_RINGS,
                   job_lowest_root(job));
    for (size_t i = first; i < frame->count; i++) {
        struct tracked_root *m = &frame->tracked[i];
        struct quantities q;
        require_memory(
            describe_name(&describer, &m->root, job_guided_place(job, job->parsed[m->row].row), &q));
        m->name = q.name;
    }
    describer_free(&describer);
}

/* The frame's only root with this name, or NULL. A guided and a leaky mode may share a name. */
static const struct tracked_root *root_named(const struct frame *frame, struct mode_name name)
{
    const struct tracked_root *found = NULL;
    for (const struct tracked_root *m = frame->tracked; m != frame->tracked + frame->count && name.radial;
         m++)
        if (m->name.family == name.family && m->name.radial == name.radial) {
            if (found)
                return NULL;
            found = m;
        }
    return found;
}

/* A copy of the roots that have no name of their own. The `row` of each is its index in the whole frame. */
static struct frame nameless(const struct frame *frame)
{
    struct frame rest = {.tracked = allocate(frame->count, sizeof *rest.tracked)};
    for (size_t i = 0; i < frame->count; i++)
        if (!root_named(frame, frame->tracked[i].name)) {
            rest.tracked[rest.count] = frame->tracked[i];
            rest.tracked[rest.count++].row = i;
        }
    return rest;
}

enum doubt orders_follow(const struct step_of_sweep *step, struct frame *from, struct frame *to)
{
    struct frame before = nameless(from), after = nameless(to);
    bool guessed = false;
    for (struct tracked_root *m = to->tracked; m != to->tracked + to->count; m++) {
        const struct tracked_root *namesake = root_named(to, m->name) ? root_named(from, m->name) : NULL;
        m->curve = namesake ? namesake->curve : NO_CURVE;
    }
    step_follow(&(struct step_of_sweep){step->job, step->from, step->to, NULL}, &before, &after);
    for (const struct tracked_root *m = after.tracked; m != after.tracked + after.count; m++) {
        to->tracked[m->row].curve = m->curve;
        to->tracked[m->row].rate = m->rate;
        guessed |= m->curve != NO_CURVE;
    }
    free(before.tracked);
    free(after.tracked);
    return guessed ? MAY_BE_SWAPPED : NO_DOUBT;
}
