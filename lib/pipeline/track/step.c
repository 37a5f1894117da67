#include "pipeline/track/step.h"

#include "operand/region.h"
#include "pipeline/track/match.h"

#include <stdlib.h>

/* Where a step is split: off centre, so as not to fall on a crossing at a round number. */
#define SPLIT 0.4729
/*
 * No interval is split below this share of a step. Curves that are still too close to tell apart are taken to
 * cross.
 */
#define NARROWEST 1e-4
#define RATE_SHARE 1e-3 /* the share of an interval that is used for a difference quotient */
#define MOST_SOLVES 400 /* in one step */

struct follower {
    const struct step_of_sweep *step;
    int solves;
    bool guessed; /* some pairing stayed in doubt */
};

/* The function a share of the way through the step, kept in variant `which`; or NULL. */
static const struct function *function_at(const struct step_of_sweep *s, int which, double share)
{
    return s->variant ? variant_between(&s->variant[which], &s->job->binding, s->from, s->to, share) : NULL;
}

/* Sets the rates of the frame's roots. `towards` is the share at the other end of the interval. */
static void take_rates(const struct step_of_sweep *s, struct frame *frame, double towards)
{
    double share = RATE_SHARE * (towards - frame->share);
    const struct function *functions[RATE_SAMPLES];
    for (struct tracked_root *m = frame->tracked; m != frame->tracked + frame->count; m++)
        m->exact_rate = false;
    for (int i = 0; i < RATE_SAMPLES; i++)
        if (!frame->count || !(functions[i] = function_at(s, i, frame->share + i * share)))
            return;
    frame_take_rates(frame, functions, share);
}

static bool solve_between(struct follower *f, struct frame *frame)
{
    const struct step_of_sweep *s = f->step;
    const struct function *function = f->solves++ < MOST_SOLVES ? function_at(s, 0, frame->share) : NULL;
    struct search search = {0};
    struct shape region;
    bool solved = function && region_search(&s->variant->problem, &s->job->binding.family, &search, &region,
                                            &s->variant->complaint);
    for (size_t i = 0; i < search.root_count && solved; i++)
        solved = frame_add(frame, function, &search.roots[i], 0);
    if (solved)
        frame_take_signatures(frame, function);
    search_free(&search);
    return solved;
}

/* Passes each root's curve to its partner. A partner whose own rate is unknown takes that of this move. */
static void pass_on(const struct frame *from, struct frame *to, const size_t *partner)
{
    for (size_t i = 0; i < from->count; i++) {
        struct tracked_root *b = partner[i] == NO_PARTNER ? NULL : &to->tracked[partner[i]];
        if (b)
            b->curve = from->tracked[i].curve;
        if (b && !b->exact_rate)
            b->rate = (b->position - from->tracked[i].position) / (to->share - from->share);
    }
}

/*
 * Follows the roots over an interval, splitting it while there is doubt. The result and `partner` tell how
 * the two ends alone would pair.
 */
static struct doubts follow(struct follower *f, struct frame *from, struct frame *to, size_t *partner)
{
    take_rates(f->step, from, to->share);
    take_rates(f->step, to, from->share);
    struct doubts doubts = frames_match(from, to, partner);
    struct frame middle = {.share = from->share + SPLIT * (to->share - from->share)};
    bool doubtful = doubts.rivalled || doubts.crossing || doubts.lost,
         wide = to->share - from->share > NARROWEST;
    if (doubtful && wide && solve_between(f, &middle)) {
        size_t *inner = allocate(from->count + middle.count, sizeof *inner);
        follow(f, from, &middle, inner);
        follow(f, &middle, to, inner);
        free(inner);
    } else {
        f->guessed |= doubts.rivalled || (wide && (doubts.crossing || doubts.lost));
        pass_on(from, to, partner);
    }
    free(middle.tracked);
    return doubts;
}

enum doubt step_follow(const struct step_of_sweep *step, struct frame *from, struct frame *to)
{
    struct follower f = {step, 0, false};
    size_t *partner = allocate(from->count, sizeof *partner);
    from->share = 0;
    to->share = 1;
    struct doubts doubts = follow(&f, from, to, partner);
    bool misled = false;
    for (size_t i = 0; i < from->count; i++)
        misled |= partner[i] != NO_PARTNER && to->tracked[partner[i]].curve != NO_CURVE &&
                  to->tracked[partner[i]].curve != from->tracked[i].curve &&
                  !to->tracked[partner[i]].multiple && !from->tracked[i].multiple;
    free(partner);
    if (f.guessed)
        return MAY_BE_SWAPPED;
    return misled || (doubts.rivalled > 1 && 2 * doubts.rivalled > doubts.followed) ? TOO_COARSE : NO_DOUBT;
}
