#include "pipeline/track/match.h"

#include "pipeline/filter/output.h"

#include <stdlib.h>

#define CLEAR_LEAD 3.0   /* how many times worse than a pair's cost every rival's must be */
#define SMOOTH_SHARE 0.3 /* of a root's movement, that its rates may leave unexplained */
#define FARTHEST 30.0    /* times what its rates account for, that a root may move at all */
#define RATE_NOISE 4e3   /* roundings of a place; a rate comes from a thousandth of the way */

/* Fields less alike than this differ in their symmetry, as TE and TM do, so their curves cross freely. */
#define UNRELATED 1e-13

struct pairing {
    const struct frame *from, *to;
    double step;
    size_t *partner, *owner; /* for each mark of `from`, and of `to` */
};

/*
 * How far the move is from what the rates say, by the trapezoidal rule, plus a little for their difference.
 */
static double misfit(const struct pairing *p, const struct mark *a, const struct mark *b)
{
    double complex first = is_finite(a->rate) ? a->rate
                           : b->exact_rate    ? b->rate
                                              : 0,
                   second = b->exact_rate ? b->rate : first;
    return magnitude(b->place - a->place - p->step * (first + second) / 2) +
           0.1 * p->step * magnitude(second - first);
}

/* Infinite if it is plainly above `limit`. */
static double cost(const struct pairing *p, size_t i, size_t j, double limit)
{
    const struct mark *a = &p->from->mark[i], *b = &p->to->mark[j];
    double plain = misfit(p, a, b) + a->noise + b->noise, likeness = plain < limit ? mark_likeness(a, b) : 0;
    return likeness > UNRELATED ? plain / (likeness * likeness + 1e-4) : INFINITY;
}

/* The cheapest mark of the other frame that has no partner yet. */
static size_t cheapest(const struct pairing *p, size_t own, bool forwards)
{
    size_t best = NO_PARTNER;
    double least = INFINITY;
    for (size_t other = 0; other < (forwards ? p->to : p->from)->count; other++) {
        double c = (forwards ? p->owner : p->partner)[other] != NO_PARTNER
                       ? INFINITY
                       : cost(p, forwards ? own : other, forwards ? other : own, least);
        best = c < least ? other : best;
        least = smaller(c, least);
    }
    return best;
}

/* Marks that are each other's cheapest pair off, again and again. */
static void pair_off(const struct pairing *p)
{
    for (bool more = true; more;) {
        more = false;
        for (size_t i = 0; i < p->from->count; i++) {
            size_t j = p->partner[i] == NO_PARTNER ? cheapest(p, i, true) : NO_PARTNER;
            if (j != NO_PARTNER && cheapest(p, j, false) == i) {
                p->owner[p->partner[i] = j] = i;
                more = true;
            }
        }
    }
}

static bool has_rival(const struct pairing *p, size_t i, size_t j)
{
    double limit = CLEAR_LEAD * cost(p, i, j, INFINITY);
    const struct mark *a = &p->from->mark[i], *b = &p->to->mark[j];
    bool multiple = a->root.order > 1 && b->root.order > 1;
    for (size_t other = 0; other < p->to->count; other++)
        if (p->to->mark[other].root.z != b->root.z && cost(p, i, other, limit) < limit &&
            !(b->root.order > 1 && p->owner[other] != NO_PARTNER))
            return true;
    for (size_t other = 0; other < p->from->count; other++)
        if (other != i &&
            !((multiple || b->root.order > 1) && p->partner[other] != NO_PARTNER &&
              p->to->mark[p->partner[other]].root.z == b->root.z) &&
            cost(p, other, j, limit) < limit)
            return true;
    return false;
}

/* Whether the line from this root to another turns through more than a right angle. */
static bool crosses(const struct pairing *p, size_t i)
{
    const struct mark *a = &p->from->mark[i], *b = &p->to->mark[p->partner[i]];
    for (size_t other = 0; other < p->from->count; other++) {
        const struct mark *c = &p->from->mark[other],
                          *d = p->partner[other] == NO_PARTNER ? b : &p->to->mark[p->partner[other]];
        if (creal((a->place - c->place) * conj(b->place - d->place)) < 0 &&
            magnitude(a->place - c->place) > a->noise + c->noise &&
            larger(mark_likeness(a, d), mark_likeness(c, b)) > UNRELATED)
            return true;
    }
    return false;
}

/*
 * Whether a root that only this end of the step has, lies within reach of `own`. It may have come, or gone,
 * by way of an avoided crossing with it. `moved` is how far `own` went.
 */
static bool meets_unpaired(const struct pairing *p, const struct frame *frame, const size_t *partner,
                           const struct mark *own, double complex moved)
{
    for (size_t other = 0; other < frame->count; other++) {
        const struct mark *c = &frame->mark[other];
        double apart = magnitude(c->place - own->place), closing = p->step * magnitude(c->rate - own->rate);
        if (partner[other] == NO_PARTNER && c->exact_rate && apart > own->noise + c->noise &&
            apart < CLEAR_LEAD * larger(closing, magnitude(p->step * c->rate - moved)) &&
            mark_likeness(own, c) > UNRELATED)
            return true;
    }
    return false;
}

static bool may_have_met(const struct pairing *p, size_t i)
{
    const struct mark *a = &p->from->mark[i], *b = &p->to->mark[p->partner[i]];
    return crosses(p, i) || meets_unpaired(p, p->from, p->partner, a, b->place - a->place) ||
           meets_unpaired(p, p->to, p->owner, b, b->place - a->place);
}

/* The share of its movement that the rates do not explain, or with no rates, 0. */
static double roughness(const struct pairing *p, const struct mark *a, const struct mark *b, bool *too_far)
{
    double speed = larger(magnitude(a->rate), b->exact_rate ? magnitude(b->rate) : 0),
           moved = magnitude(b->place - a->place);
    double noise = RATE_NOISE * (a->noise + b->noise);
    bool known = is_finite(a->rate) || b->exact_rate;
    *too_far = known && moved > FARTHEST * p->step * speed + noise;
    return known ? (misfit(p, a, b) - noise) / (p->step * speed + moved + DBL_MIN) : 0;
}

struct doubts frames_match(const struct frame *from, const struct frame *to, size_t *partner)
{
    struct pairing p = {from, to, to->share - from->share, partner, allocate(to->count, sizeof *p.owner)};
    struct doubts doubts = {0};
    for (size_t i = 0; i < from->count; i++)
        partner[i] = NO_PARTNER;
    for (size_t j = 0; j < to->count; j++)
        p.owner[j] = NO_PARTNER;
    pair_off(&p);
    bool one_ends = false; /* then any other root may have taken its partner */
    for (size_t i = 0; i < from->count; i++)
        one_ends |= from->mark[i].curve != NO_CURVE && partner[i] == NO_PARTNER;
    for (size_t i = 0; i < from->count; i++) {
        const struct mark *a = &from->mark[i];
        bool too_far = false, followed = one_ends || a->curve != NO_CURVE;
        doubts.followed += followed;
        if (partner[i] == NO_PARTNER)
            continue;
        bool rough = roughness(&p, a, &to->mark[partner[i]], &too_far) > SMOOTH_SHARE;
        if (too_far)
            partner[i] = NO_PARTNER;
        else if (followed && has_rival(&p, i, partner[i]))
            doubts.rivalled++;
        else if (followed && may_have_met(&p, i))
            doubts.crossing++;
        doubts.lost += followed && (too_far || rough);
    }
    free(p.owner);
    return doubts;
}
