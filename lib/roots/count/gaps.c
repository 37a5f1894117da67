#include "roots/count/gaps.h"

/* Gaps that touch are joined unless the joint box would be this many times their area. */
#define JOIN_WASTE 1.5
#define MOST_GAPS 256 /* beyond this, whatever touches is joined */

#define FEW_GAPS 6 /* no more are reported */

static double area(struct box box, double unit)
{
    return creal(box_half(box)) / unit * (cimag(box_half(box)) / unit);
}

/* Joins touching gaps whose joint box has at most `waste` times their area. Returns whether any were. */
static bool join_pass(struct search *search, double waste)
{
    bool joined = false;
    for (size_t i = 0; i < search->gap_count; i++)
        for (size_t j = i + 1; j < search->gap_count; j++) {
            struct gap *a = &search->gaps[i], *b = &search->gaps[j];
            if (!box_meets(a->box, b->box))
                continue;
            struct box both = box_union(a->box, b->box);
            double unit = magnitude(box_half(both)) + DBL_MIN;
            if (area(both, unit) > waste * (area(a->box, unit) + area(b->box, unit)))
                continue;
            a->box = both;
            *b = search->gaps[--search->gap_count];
            j--;
            joined = true;
        }
    return joined;
}

/* Joins the two gaps whose joint box is the least larger, by its diagonal, than the larger of the two. */
static void join_closest(struct search *search)
{
    struct gap *gaps = search->gaps, *last = gaps + search->gap_count - 1, *first = gaps, *second = last;
    double least = INFINITY;
    for (struct gap *a = search->gap_count > MOST_GAPS ? last : gaps + 1; a <= last; a++)
        for (struct gap *b = gaps; b < a; b++) {
            double growth = magnitude(box_half(box_union(a->box, b->box))) -
                            larger(magnitude(box_half(a->box)), magnitude(box_half(b->box)));
            if (growth < least) {
                least = growth;
                first = b;
                second = a;
            }
        }
    first->box = box_union(first->box, second->box);
    *second = *last;
    search->gap_count--;
}

void gaps_merge(struct search *search)
{
    while (join_pass(search, search->gap_count > MOST_GAPS ? INFINITY : JOIN_WASTE))
        continue;
    while (search->gap_count > FEW_GAPS)
        join_closest(search);
}
