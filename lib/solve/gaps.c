#include "solve/gaps.h"

/* Gaps that touch are joined unless the joint box would be this many times their area. */
#define JOIN_WASTE 1.5
#define MOST_GAPS 256 /* beyond this, whatever touches is joined */

static double area(struct box box, double unit)
{
    return creal(box_half(box)) / unit * (cimag(box_half(box)) / unit);
}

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

void gaps_merge(struct search *search)
{
    while (join_pass(search, search->gap_count > MOST_GAPS ? INFINITY : JOIN_WASTE))
        continue;
}
