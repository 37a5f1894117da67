#include "guide/holey/structure/nest.h"

/* Circles that cross by less than this share of the larger radius are taken to touch. */
#define TOUCHING 1e-9
#define SAME_CENTRE (8 * DBL_EPSILON) /* of the radius and the distance from the origin */

/*
 * Concentric circles are one inclusion, with a smaller matrix, if a wave can grow across their shells by no
 * more than exp(MOST_GROWTH): the wave that decays instead then keeps enough digits. If there are further
 * circles inside, waves of high order matter too, so the shells may be no thicker than THIN of the radius.
 */
#define MOST_GROWTH 5.0
#define THIN 0.06

/* Limits on ka. Below the first, E and H are coupled only at the level of rounding; above the second, tables
 * are too long. */
#define LEAST_SIZE 1e-4
#define MOST_SIZE 1e4

#define NO_CIRCLE (-1)

struct nesting {
    struct holey *holey;
    int parent[MAX_CIRCLES]; /* the smallest circle round each one that changes the medium, or NO_CIRCLE */
    bool idle[MAX_CIRCLES];  /* it has the medium of the circle round it */
    double densest;
};

bool are_concentric(const struct holey_circle *a, const struct holey_circle *b)
{
    return magnitude(a->centre - b->centre) <=
           SAME_CENTRE * (magnitude(a->centre) + larger(a->radius, b->radius));
}

static bool refuse_pair(const struct holey_circle *a, const struct holey_circle *b, double overlap,
                        struct complaint *complaint)
{
    if (overlap > 0)
        complain(complaint, "the circles cross, by %.3g; they may touch, or one may lie inside the other",
                 overlap);
    else
        complain(complaint, "it is the same circle twice");
    return a->line && complain_at(complaint, "lines %ld and %ld", a->line, b->line);
}

static bool find_parents(struct nesting *n, struct complaint *complaint)
{
    const struct holey_circle *circle = n->holey->circle;
    for (int i = 0; i < n->holey->circles; i++)
        n->parent[i] = NO_CIRCLE;
    for (int j = 0; j < n->holey->circles; j++)
        for (int i = 0; i < j; i++) {
            int small = circle[i].radius < circle[j].radius ? i : j, large = i + j - small;
            double apart = magnitude(circle[i].centre - circle[j].centre),
                   slack = TOUCHING * circle[large].radius;
            double into = circle[i].radius + circle[j].radius - apart,
                   out_of = apart + circle[small].radius - circle[large].radius;
            if (into <= slack && apart > circle[large].radius)
                continue;
            if (out_of > slack || circle[large].radius - circle[small].radius <= slack)
                return refuse_pair(&circle[i], &circle[j], out_of > slack ? smaller(into, out_of) : 0,
                                   complaint);
            if (n->parent[small] == NO_CIRCLE || circle[large].radius < circle[n->parent[small]].radius)
                n->parent[small] = large;
        }
    return true;
}

static void skip_idle_circles(struct nesting *n)
{
    const struct holey_circle *circle = n->holey->circle;
    for (int i = 0; i < n->holey->circles; i++)
        n->idle[i] = circle[i].medium == (n->parent[i] == NO_CIRCLE ? 0 : circle[n->parent[i]].medium);
    for (int i = 0; i < n->holey->circles; i++)
        while (n->parent[i] != NO_CIRCLE && n->idle[n->parent[i]])
            n->parent[i] = n->parent[n->parent[i]];
}

/* The first circle from `from` on that lies directly inside `parent`, or NO_CIRCLE. */
static int next_child(const struct nesting *n, int parent, int from)
{
    while (from < n->holey->circles && (n->parent[from] != parent || n->idle[from]))
        from++;
    return from < n->holey->circles ? from : NO_CIRCLE;
}

/* The only circle directly inside this one, if it is concentric; or NO_CIRCLE. */
static int concentric_child(const struct nesting *n, int parent)
{
    int child = next_child(n, parent, 0);
    return child != NO_CIRCLE && next_child(n, parent, child + 1) == NO_CIRCLE &&
                   are_concentric(&n->holey->circle[parent], &n->holey->circle[child])
               ? child
               : NO_CIRCLE;
}

/* The innermost circle that can be in one inclusion with `outer`. */
static int innermost_with(const struct nesting *n, int outer)
{
    const struct holey *h = n->holey;
    double growth = 0;
    int best = outer;
    for (int shell = outer, inner; (inner = concentric_child(n, shell)) != NO_CIRCLE; shell = inner) {
        growth += h->k * (h->circle[shell].radius - h->circle[inner].radius) *
                  sqrt(magnitude(n->densest - holey_density(h, h->circle[shell].medium)));
        if (growth <= MOST_GROWTH && (next_child(n, inner, 0) == NO_CIRCLE ||
                                      h->circle[inner].radius >= (1 - THIN) * h->circle[outer].radius))
            best = inner;
    }
    return best;
}

/* Adds the inclusions that lie directly inside a circle, each followed by those inside it. */
static void add_children(const struct nesting *n, int circle, int parent)
{
    struct holey *h = n->holey;
    for (int child = next_child(n, circle, 0); child != NO_CIRCLE; child = next_child(n, circle, child + 1)) {
        int own = h->inclusions++, innermost = innermost_with(n, child), first = h->interfaces;
        for (int c = child; c != NO_CIRCLE; c = c == innermost ? NO_CIRCLE : concentric_child(n, c))
            h->interface[h->interfaces++] = h->circle[c];
        h->inclusion[own] =
            (struct inclusion){first,  h->interfaces - 1, circle == NO_CIRCLE ? 0 : h->circle[circle].medium,
                               parent, .original = own,   .mirrored = own};
        add_children(n, innermost, own);
        h->inclusion[own].end = h->inclusions;
    }
}

/* Also refuses a NaN. */
static bool check_sizes(const struct holey *h, struct complaint *complaint)
{
    for (const struct holey_circle *c = h->circle; c < h->circle + h->circles; c++)
        if (!(h->k * c->radius >= LEAST_SIZE && h->k * (magnitude(c->centre) + c->radius) <= MOST_SIZE &&
              moderate(h->k * h->k * h->k * h->k)))
            return complain(complaint,
                            "k times a circle's radius must be at least %g, and k times its reach from the "
                            "origin at most %g; check the units",
                            LEAST_SIZE, MOST_SIZE) ||
                   (c->line && complain_at(complaint, "line %ld", c->line));
    return true;
}

bool holey_nest(struct holey *h, struct complaint *complaint)
{
    struct nesting n = {h, .densest = -INFINITY};
    for (int i = 0; i < h->media; i++)
        n.densest = larger(creal(holey_density(h, i)), n.densest);
    if (!check_sizes(h, complaint) || !find_parents(&n, complaint))
        return false;
    skip_idle_circles(&n);
    h->interfaces = h->inclusions = 0;
    add_children(&n, NO_CIRCLE, NO_INCLUSION);
    return h->inclusions > 0 || complain(complaint, "every circle has the medium of the background");
}
