#include "roots/count/divisor_poles.h"

#include "roots/count/cover.h"
#include "roots/moments/small_circles.h"

#define MOST_DIVISORS 64

/* Returns the evaluations. */
static size_t find_divisor_poles(struct search *search, const struct shape *region)
{
    const struct function *function = search->function;
    double size = magnitude(box_half(region->box));
    struct shape around = {SHAPE_BOX, box_widened(region->box, 1e-3 * size)};
    size_t evaluations = 0;
    struct function *divisor;
    search->chart = flat_chart(function, 0, function->cut.angle + PI);
    for (int i = 0;
         i < MOST_DIVISORS && function->type->divisor && (divisor = function->type->divisor(function, i));
         i++) {
        struct search part = {.function = divisor, .derivative_free = search->derivative_free};
        search_region(&part, &around);
        for (const struct root *r = part.roots;
             r != part.roots + part.root_count && !search_exhausted(search); r++) {
            struct point pole = {r->z, -1, r->error, 0};
            gather_neighbours(search, (struct box){r->z, r->z}, 1e-3 * size);
            if (r->order > 0 && !coinciding(search, pole) &&
                isolate(search, &pole, (struct isolation){1e-4 * size, true, 0}) && pole.order < 0)
                admit(search, pole);
        }
        evaluations += part.evaluations;
        search->out_of_memory |= part.out_of_memory;
        search_free(&part);
        function_free(divisor);
    }
    return evaluations;
}

void search_with_divisors(struct search *search, const struct shape *region)
{
    size_t on_divisors = find_divisor_poles(search, region); /* they have had caps of their own */
    search_region(search, region);
    search->evaluations += on_divisors;
}
