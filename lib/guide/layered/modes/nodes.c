#include "guide/layered/modes/nodes.h"

#include "guide/layered/stack/bend.h"

#define SAMPLE_PHASE 0.5 /* radians between samples */
#define MOST_SAMPLES 1e6
#define TAIL 2.0        /* nepers of a bend's inner tail that are included */
#define MOST_DOUBT 0.35 /* of a node */

/* Each node turns the field's phase by π. */
int rank_by_nodes(const struct layered_mode *mode)
{
    const struct stack *stack = &mode->stack;
    double turned = 0;
    double complex before = 0, f[FIELD_COMPONENTS];
    for (int i = !(stack->bend > 0) || stack->conductor[INNER]; i < stack->layers; i++) {
        double from = i ? stack->layer[i - 1].radius : bend_field_end(stack, INNER, TAIL),
               width = stack->layer[i].radius - from;
        double samples =
            ceil(width * stack_fastest_rate(stack, i, from, from + width, stack->beta * stack->beta) /
                 SAMPLE_PHASE) +
            2;
        if (!(samples < MOST_SAMPLES))
            return 0;
        for (int j = 0; j < (int)samples; j++) {
            mode_field_in(mode, i, from + width * (j + 0.5) / samples, f);
            double complex now = f[stack->polarisation == ONLY_TE ? E_PHI : H_PHI];
            turned += before != 0 && now != 0 ? fabs(carg(quotient(now, before))) / PI : 0;
            before = now != 0 ? now : before;
        }
    }
    return fabs(turned - rint(turned)) < MOST_DOUBT ? (int)rint(turned) + 1 : 0;
}
