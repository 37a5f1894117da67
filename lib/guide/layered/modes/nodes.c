#include "guide/layered/modes/nodes.h"

#include "guide/layered/stack/bend.h"

#define SAMPLE_PHASE 0.5 /* radians between samples */
#define MOST_SAMPLES 1e6
#define TAIL 2.0 /* nepers of a bend's inner tail that are included */

/*
 * With loss the field does not vanish at a node, and its phase drifts between nodes. So a node is where it
 * comes to oppose its value at the last crest. A jump at a sheet is no node.
 */
int rank_by_nodes(const struct layered_mode *mode)
{
    const struct stack *stack = &mode->stack;
    int nodes = 0;
    double complex crest = 0, before = 0, f[FIELD_COMPONENTS];
    for (int i = !(stack->bend > 0) || stack->conductor[INNER]; i < stack->layers; i++) {
        double from = i ? stack->layer[i - 1].radius : bend_field_end(stack, INNER, TAIL),
               width = stack->layer[i].radius - from;
        double samples =
            ceil(width * stack_fastest_rate(stack, i, from, from + width, stack->beta * stack->beta) /
                 SAMPLE_PHASE) +
            2;
        if (!(samples < MOST_SAMPLES))
            return 0;
        bool jumps = i > 0 && has_sheet(&stack->layer[i - 1]);
        for (int j = 0; j <= (int)samples; j++) {
            mode_field_in(mode, i, from + width * j / samples, f);
            double complex now = f[stack->polarisation == ONLY_TE ? E_PHI : H_PHI];
            bool on_wall = (j == 0 && i <= 1 && stack->conductor[INNER]) ||
                           (j == (int)samples && i + 1 == stack->layers && stack->conductor[OUTER]);
            if (on_wall && stack->polarisation == ONLY_TE)
                continue;
            bool opposed = creal(now * conj(crest)) < 0;
            nodes += opposed && !(jumps && j == 0);
            crest = opposed || magnitude(now) > magnitude(before) ? now : crest;
            before = now;
        }
    }
    return nodes + 1;
}
