#include "guide/layered/stack/slab.h"

/*
 * Branch points this close, as a share of their size, are one: n_s=1.45 beside eps_b=2.1025 differs by
 * rounding.
 */
#define SAME_BRANCH 1e-13

/* Past this contrast a side is a good conductor, whose branch point is too far off to matter to a region. */
#define REMOTE 1e3

static void turn_over(struct stack *s)
{
    for (int i = 0, j = s->layers; i < j; i++, j--) {
        struct layer kept = s->layer[i];
        s->layer[i] = s->layer[j];
        s->layer[j] = kept;
    }
    for (int i = 0; i < s->layers; i++) {
        s->layer[i].radius = i ? s->layer[i - 1].radius + s->layer[i].thickness : 0;
        s->layer[i].medium = medium_mirrored(&s->layer[i].medium);
        s->layer[i].sheet = s->layer[i + 1].sheet;
        s->layer[i].sheet_law = s->layer[i + 1].sheet_law;
    }
    s->layer[s->layers] = (struct layer){.radius = INFINITY, .medium = s->layer[s->layers].medium};
    bool conductor = s->conductor[INNER];
    double cut = s->cut;
    s->conductor[INNER] = s->conductor[OUTER];
    s->conductor[OUTER] = conductor;
    s->cut = s->inner_cut;
    s->inner_cut = cut;
    s->target = s->layers - s->target;
    s->turned = !s->turned;
}

static bool has_one_branch(const struct stack *s)
{
    return magnitude(stack_branch_of(s, 0) - stack_branch(s)) <= SAME_BRANCH * magnitude(stack_branch(s));
}

/* Whether the search should be about the substrate's branch point, and not the background's. */
static bool substrate_leads(const struct stack *s, bool guided)
{
    double inner = magnitude(stack_density(s, 0)), outer = magnitude(stack_density(s, s->layers));
    if (s->conductor[INNER] || s->conductor[OUTER])
        return !s->conductor[INNER];
    if (s->unknown != BETA_SQUARED || has_one_branch(s))
        return false;
    double lead = creal(stack_branch_of(s, 0) - stack_branch(s));
    return lead == 0 || (!guided && larger(inner / outer, outer / inner) > REMOTE) ? inner < outer : lead > 0;
}

void slab_orient(struct stack *s, bool guided)
{
    if (s->unknown == WAVENUMBER)
        s->cut = s->inner_cut = -PI / 2;
    if (s->bend == 0 && substrate_leads(s, guided))
        turn_over(s);
    s->inner_cut = guided ? -PI : s->inner_cut;
    s->inner_sign = stack_has_open_substrate(s) && has_one_branch(s) && (guided || s->inner_cut == s->cut);
}

/*
 * If the branch points coincide there are only two functions: the two sides' decay rates are equal, or
 * opposite.
 */
void slab_recut(struct stack *s, bool swapped, double angle)
{
    if (swapped)
        turn_over(s);
    s->inner_sign = !has_one_branch(s) ? 0 : lrint((angle - s->cut) / (2 * PI)) % 2 ? -1 : 1;
    s->inner_cut = angle;
}

void slab_describe_second_cut(const struct stack *s, struct function *function)
{
    double complex other = stack_branch_of(s, 0), apart = other - function->domain.cut.branch;
    if (has_one_branch(s)) {
        function->domain.second = (struct cut){!s->inner_sign, function->domain.cut.branch, s->inner_cut};
        function->span += magnitude(apart) / DBL_EPSILON;
        return;
    }
    function->domain.second = (struct cut){true, other, s->inner_cut};
    function->domain.unfolding.horizon = smaller(log(magnitude(apart)), function->domain.unfolding.horizon);
    function->domain.unfolding.near =
        smaller(function->domain.unfolding.horizon - 40, function->domain.unfolding.near);
    if (creal(apart) > -0.1 * magnitude(apart)) /* the margin of a longer sector would hold it */
        function->domain.unfolding.sector =
            smaller(log(magnitude(apart) / 2), function->domain.unfolding.sector);
}
