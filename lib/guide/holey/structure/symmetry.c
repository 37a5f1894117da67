#include "guide/holey/structure/symmetry.h"

#include <stdio.h>
#include <string.h>

/*
 * Circles match within this share of the fiber's size and distance from the origin, which allows for the 15
 * digits of a spreadsheet. Anything looser would change the fiber by more than the error of its roots.
 */
#define SAME_PLACE 2e-14
#define NEARLY_SAME_PLACE 2e-4

#define MOST_CLASSES 20000 /* that are looked through for a name */

/* z − centre goes to turn·(z − centre), after a reflection in the x axis if `reflect`. */
struct motion {
    const struct holey *holey;
    double slack;
    double complex turn;
    bool reflect;
};

static bool are_alike(const struct holey *h, int a, int b, double slack)
{
    const struct inclusion *first = &h->inclusion[a], *second = &h->inclusion[b];
    bool alike = first->last - first->first == second->last - second->first;
    for (int i = 0; alike && i <= first->last - first->first; i++) {
        const struct holey_circle *own = &h->interface[first->first + i],
                                  *other = &h->interface[second->first + i];
        alike = own->medium == other->medium && fabs(own->radius - other->radius) <= slack;
    }
    return alike;
}

static double complex place_of(const struct holey *h, int inclusion)
{
    return outer_circle(h, inclusion)->centre - h->centre;
}

/* The inclusion onto which the motion takes this one, or NO_INCLUSION. */
static int image_of(const struct motion *m, int inclusion)
{
    const struct holey *h = m->holey;
    double complex place = m->turn * (m->reflect ? conj(place_of(h, inclusion)) : place_of(h, inclusion));
    for (int other = 0; other < h->inclusions; other++)
        if (norm2(place_of(h, other) - place) <= m->slack * m->slack &&
            are_alike(h, inclusion, other, m->slack))
            return other;
    return NO_INCLUSION;
}

static bool is_symmetry(const struct motion *m)
{
    for (int i = 0; i < m->holey->inclusions; i++)
        if (image_of(m, i) == NO_INCLUSION)
            return false;
    return true;
}

static int farthest_inclusion(const struct holey *h)
{
    int farthest = 0;
    for (int i = 1; i < h->inclusions; i++)
        farthest = norm2(place_of(h, i)) > norm2(place_of(h, farthest)) ? i : farthest;
    return farthest;
}

static bool could_be_image(const struct holey *h, int a, int b, double slack)
{
    return fabs(magnitude(place_of(h, a)) - magnitude(place_of(h, b))) <= slack && are_alike(h, a, b, slack);
}

static int count_turns(const struct holey *h, double slack)
{
    int farthest = farthest_inclusion(h), alike = 0;
    if (magnitude(place_of(h, farthest)) <= slack)
        return 0;
    for (int i = 0; i < h->inclusions; i++)
        alike += could_be_image(h, farthest, i, slack);
    for (int turns = alike; turns > 1; turns--)
        if (alike % turns == 0 && is_symmetry(&(struct motion){h, slack, direction(2 * PI / turns), false}))
            return turns;
    return 1;
}

/* The least angle of a mirror line, or NaN. Such a line bisects the farthest inclusion and one like it. */
static double find_mirror(const struct holey *h, double slack)
{
    int farthest = farthest_inclusion(h);
    double least = NAN;
    for (int i = 0; i < h->inclusions; i++) {
        double twice = carg(place_of(h, farthest) * place_of(h, i));
        twice = fabs(twice) * magnitude(place_of(h, i)) <= slack / 2 ? 0 : twice < 0 ? twice + 2 * PI : twice;
        if (!(twice / 2 >= least) && could_be_image(h, farthest, i, slack) &&
            is_symmetry(&(struct motion){h, slack, direction(twice), true}))
            least = twice / 2;
    }
    return least;
}

/* An original's children are originals too, so that its whole subtree can stand for its images'. */
static void assign_images(struct holey *h, double slack)
{
    for (int i = 0; i < h->inclusions; i++) {
        struct inclusion *own = &h->inclusion[i];
        own->central = h->turns != 1 && magnitude(place_of(h, i)) <= slack;
        if (h->has_mirror)
            own->mirrored = image_of(&(struct motion){h, slack, direction(2 * h->mirror_angle), true}, i);
        for (int turn = 1; turn < h->turns && own->original == i && !own->central; turn++) {
            int image = image_of(
                &(struct motion){h, 2 * slack * h->turns, direction(2 * PI * turn / h->turns), false}, i);
            h->inclusion[image].original = i;
            h->inclusion[image].turn = turn;
        }
    }
}

static double slack_for(const struct holey *h, double share)
{
    return share * h->radius + SAME_PLACE * magnitude(h->centre);
}

/* If one circle holds all the others, the centre is that circle's, about which any symmetry must be. */
void holey_find_symmetry(struct holey *h)
{
    double complex first = outer_circle(h, 0)->centre, sum = 0;
    int count = 0;
    for (int i = 0; i < h->inclusions; i = h->inclusion[i].end, count++)
        sum += outer_circle(h, i)->centre - first;
    h->centre = first + sum / count;
    h->radius = 0;
    for (int i = 0; i < h->inclusions; i++)
        h->radius = larger(magnitude(place_of(h, i)) + outer_circle(h, i)->radius, h->radius);
    double slack = slack_for(h, SAME_PLACE);
    h->centre = magnitude(h->centre) <= slack ? 0 : h->centre;
    h->turns = h->use_symmetry ? count_turns(h, slack) : 1;
    h->mirror_angle = !h->use_symmetry ? NAN : h->turns ? find_mirror(h, slack) : 0;
    h->has_mirror = !isnan(h->mirror_angle);
    assign_images(h, slack);
}

bool holey_is_nearly_symmetric(const struct holey *h)
{
    double slack = slack_for(h, NEARLY_SAME_PLACE);
    return h->use_symmetry && h->turns && count_turns(h, slack) > h->turns;
}

int class_count(const struct holey *h)
{
    return h->turns / 2 + 1 + h->has_mirror * (h->turns % 2 ? 1 : 2);
}

struct symmetry_class class_numbered(const struct holey *h, int number)
{
    if (!h->has_mirror)
        return (struct symmetry_class){number - 1, 0};
    int p = number - 2;
    if (p <= 0)
        return (struct symmetry_class){0, p < 0 ? 1 : -1};
    return !h->turns || 2 * p < h->turns ? (struct symmetry_class){p, 0}
                                         : (struct symmetry_class){h->turns / 2, 2 * p == h->turns ? 1 : -1};
}

void class_name(const struct holey *h, struct symmetry_class c, char *name, size_t size)
{
    if (is_paired(h, c))
        snprintf(name, size, "E%d", c.p);
    else
        snprintf(name, size, "%c%s", c.p ? 'B' : 'A', !c.parity ? "" : c.parity > 0 ? "1" : "2");
}

int class_named(const struct holey *h, const char *name)
{
    for (int number = 1; number <= (h->turns ? class_count(h) : MOST_CLASSES) && *name; number++) {
        char own[16];
        class_name(h, class_numbered(h, number), own, sizeof own);
        if (!strcmp(own, name))
            return number;
    }
    return 0;
}
