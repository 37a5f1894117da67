#include "pipeline/track/match.h"

#include "pipeline/filter/output.h"
#include "pipeline/track/lineup.h"

#include <stdlib.h>

#define CLEAR_LEAD 3.0   /* a pairing is clear if every rival costs this many times more */
#define SMOOTH_SHARE 0.3 /* the share of a root's move that its rates may leave unexplained */
#define FARTHEST 30.0    /* a root may move at most this many times as far as its rates predict */
/* A rate comes from a thousandth of the step, so it magnifies the noise in a position about this much. */
#define RATE_NOISE 4e3

/* Fields less alike than this differ in their symmetry, as TE and TM do, so their curves cross freely. */
#define UNRELATED 1e-13

struct pairing {
    const struct frame *from, *to;
    double step;              /* the share of a step between the frames */
    size_t *partner, *owner;  /* for each root of `from` its index in `to`, and the reverse */
    struct lineup halfway[2]; /* the roots of `from` and of `to`, by halfway_place() */
    struct lineup starts;     /* those of `from` by Re position */
    double longest_move;
    size_t *unpaired[2], unpaired_count[2]; /* in `from` and in `to` */
};

/*
 * Re of the place where a root's rate puts it halfway between the frames. The misfit of two roots is at least
 * the difference of these. NaN if the rate is unknown.
 */
static double halfway_place(const struct pairing *p, size_t i, bool of_to)
{
    const struct tracked_root *r = &(of_to ? p->to : p->from)->tracked[i];
    return of_to && !r->exact_rate ? NAN : creal(r->position + (of_to ? -0.5 : 0.5) * p->step * r->rate);
}

/* Starts a walk over the roots of the other frame, from those that may be cheapest to pair with this one. */
static struct walk candidates(const struct pairing *p, size_t own, bool of_to)
{
    return walk_from(&p->halfway[!of_to], halfway_place(p, own, of_to));
}

/*
 * How far the move from a to b is from what their rates predict by the trapezoidal rule, plus a small penalty
 * for a change of rate.
 */
static double misfit(const struct pairing *p, const struct tracked_root *a, const struct tracked_root *b)
{
    double complex first = is_finite(a->rate) ? a->rate : b->exact_rate ? b->rate : 0;
    double complex second = b->exact_rate ? b->rate : first;
    return magnitude(b->position - a->position - p->step * (first + second) / 2) +
           0.1 * p->step * magnitude(second - first);
}

/*
 * The cost of pairing root i of `from` with root j of `to`: their misfit, magnified if their fields differ.
 * Infinite if it is plainly above `limit`.
 */
static double cost(const struct pairing *p, size_t i, size_t j, double limit)
{
    const struct tracked_root *a = &p->from->tracked[i], *b = &p->to->tracked[j];
    double plain = misfit(p, a, b) + a->noise + b->noise, likeness = plain < limit ? field_likeness(a, b) : 0;
    return likeness > UNRELATED ? plain / (likeness * likeness + 1e-4) : INFINITY;
}

/* The cheapest partner for root `own` among the other frame's unpaired roots. */
static size_t cheapest(const struct pairing *p, size_t own, bool forwards)
{
    size_t best = NO_PARTNER;
    double least = INFINITY;
    struct walk walk = candidates(p, own, !forwards);
    for (size_t other; walk_next(&walk, least, &other);) {
        double c = (forwards ? p->owner : p->partner)[other] != NO_PARTNER
                       ? INFINITY
                       : cost(p, forwards ? own : other, forwards ? other : own, least);
        best = c < least || (c == least && isfinite(c) && other < best) ? other : best;
        least = smaller(c, least);
    }
    return best;
}

/* Pairs roots that are each other's cheapest partner, until no such pair is left. */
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

/* Whether root i of `from` or root j of `to` has another partner that is nearly as cheap. */
static bool has_rival(const struct pairing *p, size_t i, size_t j)
{
    double limit = CLEAR_LEAD * cost(p, i, j, INFINITY);
    const struct tracked_root *b = &p->to->tracked[j];
    struct walk forwards = candidates(p, i, false), backwards = candidates(p, j, true);
    for (size_t other; walk_next(&forwards, limit, &other);)
        if (p->to->tracked[other].root.z != b->root.z && cost(p, i, other, limit) < limit &&
            !(b->multiple && p->owner[other] != NO_PARTNER))
            return true;
    for (size_t other; walk_next(&backwards, limit, &other);)
        if (other != i &&
            !(b->multiple && p->partner[other] != NO_PARTNER &&
              p->to->tracked[p->partner[other]].root.z == b->root.z) &&
            cost(p, other, j, limit) < limit)
            return true;
    return false;
}

/* Whether the line from root i to some other root turns through more than a right angle during the step. */
static bool crosses(const struct pairing *p, size_t i)
{
    const struct tracked_root *a = &p->from->tracked[i], *b = &p->to->tracked[p->partner[i]];
    struct walk walk = walk_from(&p->starts, creal(a->position));
    for (size_t other; walk_next(&walk, magnitude(b->position - a->position) + p->longest_move, &other);) {
        const struct tracked_root *c = &p->from->tracked[other],
                                  *d = p->partner[other] == NO_PARTNER ? b
                                                                       : &p->to->tracked[p->partner[other]];
        if (creal((a->position - c->position) * conj(b->position - d->position)) < 0 &&
            magnitude(a->position - c->position) > a->noise + c->noise &&
            larger(field_likeness(a, d), field_likeness(c, b)) > UNRELATED)
            return true;
    }
    return false;
}

/*
 * Whether an unpaired root of `from`, or of `to`, lies within reach of `own`. It may have appeared, or
 * vanished, by way of an avoided crossing with `own`. `moved` is how far `own` went.
 */
static bool meets_unpaired(const struct pairing *p, bool of_to, const struct tracked_root *own,
                           double complex moved)
{
    for (size_t n = 0; n < p->unpaired_count[of_to]; n++) {
        const struct tracked_root *c = &(of_to ? p->to : p->from)->tracked[p->unpaired[of_to][n]];
        double apart = magnitude(c->position - own->position),
               closing = p->step * magnitude(c->rate - own->rate);
        if (c->exact_rate && apart > own->noise + c->noise &&
            apart < CLEAR_LEAD * larger(closing, magnitude(p->step * c->rate - moved)) &&
            field_likeness(own, c) > UNRELATED)
            return true;
    }
    return false;
}

static bool may_have_met(const struct pairing *p, size_t i)
{
    const struct tracked_root *a = &p->from->tracked[i], *b = &p->to->tracked[p->partner[i]];
    return crosses(p, i) || meets_unpaired(p, false, a, b->position - a->position) ||
           meets_unpaired(p, true, b, b->position - a->position);
}

/* The share of the move from a to b that the rates do not explain, or 0 if no rate is known. */
static double roughness(const struct pairing *p, const struct tracked_root *a, const struct tracked_root *b,
                        bool *too_far)
{
    double speed = larger(magnitude(a->rate), b->exact_rate ? magnitude(b->rate) : 0),
           moved = magnitude(b->position - a->position);
    double noise = RATE_NOISE * (a->noise + b->noise);
    bool known = is_finite(a->rate) || b->exact_rate;
    *too_far = known && moved > FARTHEST * p->step * speed + noise;
    return known ? (misfit(p, a, b) - noise) / (p->step * speed + moved + DBL_MIN) : 0;
}

static void line_up(struct pairing *p)
{
    double *place = allocate(p->from->count + p->to->count, sizeof *place);
    for (int of_to = 0; of_to < 2; of_to++) {
        size_t count = (of_to ? p->to : p->from)->count;
        for (size_t i = 0; i < count; i++)
            place[i] = halfway_place(p, i, of_to);
        p->halfway[of_to] = lineup_of(place, count);
    }
    for (size_t i = 0; i < p->from->count; i++)
        place[i] = creal(p->from->tracked[i].position);
    p->starts = lineup_of(place, p->from->count);
    free(place);
}

/* Lists the roots that have no partner, and finds the longest move of those that have. */
static void survey(struct pairing *p)
{
    for (int of_to = 0; of_to < 2; of_to++) {
        size_t count = (of_to ? p->to : p->from)->count;
        p->unpaired[of_to] = allocate(count, sizeof *p->unpaired[of_to]);
        for (size_t i = 0; i < count; i++)
            if ((of_to ? p->owner : p->partner)[i] == NO_PARTNER)
                p->unpaired[of_to][p->unpaired_count[of_to]++] = i;
            else if (!of_to)
                p->longest_move =
                    larger(magnitude(p->to->tracked[p->partner[i]].position - p->from->tracked[i].position),
                           p->longest_move);
    }
}

struct doubts frames_match(const struct frame *from, const struct frame *to, size_t *partner)
{
    struct pairing p = {from, to, to->share - from->share, partner,
                        .owner = allocate(to->count, sizeof *p.owner)};
    struct doubts doubts = {0};
    for (size_t i = 0; i < from->count; i++)
        partner[i] = NO_PARTNER;
    for (size_t j = 0; j < to->count; j++)
        p.owner[j] = NO_PARTNER;
    line_up(&p);
    pair_off(&p);
    survey(&p);
    bool one_ends = false; /* if a curve ends, any other root may have taken its partner */
    for (size_t i = 0; i < from->count; i++)
        one_ends |= from->tracked[i].curve != NO_CURVE && partner[i] == NO_PARTNER;
    for (size_t i = 0; i < from->count; i++) {
        const struct tracked_root *a = &from->tracked[i];
        bool too_far = false, followed = one_ends || a->curve != NO_CURVE;
        doubts.followed += followed;
        if (partner[i] == NO_PARTNER)
            continue;
        bool rough = roughness(&p, a, &to->tracked[partner[i]], &too_far) > SMOOTH_SHARE;
        if (too_far) {
            partner[i] = NO_PARTNER;
            p.unpaired[0][p.unpaired_count[0]++] = i;
        } else if (followed && has_rival(&p, i, partner[i])) {
            doubts.rivalled++;
        } else if (followed && may_have_met(&p, i)) {
            doubts.crossing++;
        }
        doubts.lost += followed && (too_far || rough);
    }
    for (int of_to = 0; of_to < 2; of_to++) {
        free(p.halfway[of_to].entry);
        free(p.unpaired[of_to]);
    }
    free(p.starts.entry);
    free(p.owner);
    return doubts;
}
