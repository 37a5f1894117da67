#include "formula/value/program.h"

#include "formula/value/precise.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static uint64_t mix(uint64_t hash, uint64_t word)
{
    return (hash ^ hash >> 29 ^ word) * 0x9E3779B97F4A7C15U;
}

static uint64_t hash_of(const struct node *node)
{
    const struct instruction *step = &node->step;
    uint64_t words[2], hash = mix(step->operation, (uint64_t)step->which << 32 | (uint32_t)step->whole);
    memcpy(words, &step->number, sizeof words);
    hash = mix(mix(hash, words[0]), words[1]);
    for (int i = 0; i < operand_count(step); i++)
        hash = mix(hash, (uint64_t)node->operand[i]);
    return hash >> 20;
}

/* Continuations need no comparing: two steps with the same argument and cuts are always continued alike. */
static bool is_same(const struct node *a, const struct node *b)
{
    return instructions_equal(&a->step, &b->step) &&
           !memcmp(a->operand, b->operand, (size_t)operand_count(&a->step) * sizeof *a->operand);
}

/*
 * Makes a node for each distinct subexpression. `table` is a hash table of `slots` entries, a power of two;
 * each is 0 or one more than a node's index. `stack` has room for the code's length.
 */
static void link_nodes(struct program *p, struct code code, int *table, size_t slots, int *stack)
{
    int *operand = p->operands;
    for (const struct instruction *step = code.step; step < code.step + code.length; step++) {
        int count = operand_count(step);
        struct node node = {*step, step, operand, step->operation == PUSH_Z};
        stack -= count;
        for (int i = 0; i < count; i++)
            node.varies |= p->node[operand[i] = stack[i]].varies;
        size_t slot = hash_of(&node) & (slots - 1);
        while (table[slot] && !is_same(&p->node[table[slot] - 1], &node))
            slot = (slot + 1) & (slots - 1);
        if (!table[slot]) {
            p->node[p->count++] = node;
            table[slot] = p->count;
            operand += count;
        }
        *stack++ = table[slot] - 1;
    }
}

static bool make_room(struct program *p)
{
    int rows = 0;
    bool quick = p->node[p->count - 1].varies;
    for (const struct node *node = p->node; node < p->node + p->count; node++) {
        rows = node->step.operation == DETERMINANT && node->step.whole > rows ? node->step.whole : rows;
        quick &= !node->varies || instruction_is_quick(&node->step);
        p->in_balls |= node->varies && node->step.in_balls;
    }
    p->value = malloc((size_t)p->count * sizeof *p->value);
    p->elimination = rows ? elimination_new(rows) : NULL;
    p->chunk = quick ? malloc((size_t)p->count * sizeof *p->chunk) : NULL;
    return p->value && (p->elimination || !rows) && (p->chunk || !quick);
}

struct program *program_new(struct code code)
{
    size_t slots = 4;
    while (slots < 2 * code.length)
        slots *= 2;
    struct program *p = code.step && code.length ? calloc(1, sizeof *p) : NULL;
    int *scratch = p ? calloc(slots + code.length, sizeof *scratch) : NULL;
    bool sound = scratch && (p->node = calloc(code.length, sizeof *p->node)) &&
                 (p->operands = calloc(code.length, sizeof *p->operands));
    if (sound)
        link_nodes(p, code, scratch, slots, scratch + slots);
    free(scratch);
    if (!sound || !p->count || !make_room(p)) {
        program_free(p);
        return NULL;
    }
    p->shift_at_zero = NAN;
    for (int i = 0; i < p->count; i++)
        if (!p->node[i].varies)
            program_run_node(p, i);
    return p;
}

struct program *argument_program(const struct instruction *step, int ray)
{
    struct code code = code_extended(code_argument(step), "", instruction_rays(step)[ray].from);
    struct program *p = program_new(code);
    free(code.step);
    return p;
}

void program_free(struct program *p)
{
    if (!p)
        return;
    precise_free(p->precise);
    free(p->node);
    free(p->operands);
    free(p->value);
    free(p->chunk);
    free(p->elimination);
    free(p);
}
