#include "pipeline/filter/media_columns.h"

#include <stdio.h>
#include <stdlib.h>

#define STEM "fraction"
#define MOST_KERR 1e-6 /* m²/W; no medium has more, so a larger value lacks its power of ten */

/* The letter that ends the names of a medium's operands, or 0 if they end in its number. */
static int medium_letter(const struct problem *p, int medium)
{
    const struct guide *guide = guide_of(p->function);
    if (medium == guide->media - 1)
        return 'b';
    if (guide->geometry->of_circles)
        return values_find(&p->values, "cores")                                       ? 'c'
               : values_find(&p->values, "rings") || values_find(&p->values, "tubes") ? 'h'
                                                                                      : 0;
    return medium > 0 ? 0 : guide->geometry->has_substrate ? 's' : values_find(&p->values, "a") ? 'c' : 0;
}

void fraction_name(const struct problem *problem, int medium, char name[MAX_NAME])
{
    int letter = medium_letter(problem, medium);
    if (letter)
        snprintf(name, MAX_NAME, STEM "_%c", letter);
    else
        snprintf(name, MAX_NAME, STEM "%d", medium + !guide_of(problem->function)->geometry->has_substrate);
}

bool is_fraction_name(const char *name)
{
    if (strncmp(name, STEM, strlen(STEM)) != 0)
        return false;
    name += strlen(STEM);
    return *name == '_' ? name[1] && strchr("bchs", name[1]) && !name[2]
                        : *name && !name[strspn(name, "0123456789")];
}

/* The media of the header that was previewed last. The reader calls both functions under one lock. */
static struct {
    bool letter[128];
    int layers;
} seen;

void fractions_preview(const struct header *header, struct row first)
{
    struct binding *b = allocate(1, sizeof *b);
    struct variant *v = allocate(1, sizeof *v);
    memset(&seen, 0, sizeof seen);
    require_memory(binding_update(b, header, first, NULL));
    const struct function *function =
        b->opened && b->family.relation ? variant_between(v, b, first, first, 0) : NULL;
    for (int i = 0; function && i < guide_of(function)->media; i++) {
        seen.letter[medium_letter(&v->problem, i)] = true;
        seen.layers += !medium_letter(&v->problem, i);
    }
    for (const struct operand *o = b->operands; function && o < b->operands + header->count; o++) {
        seen.layers = o->role != NO_ROLE && o->layer > seen.layers ? o->layer : seen.layers;
        seen.letter['c'] |=
            o->role != NO_ROLE && !strcmp(o->name, "eps_c") && !b->family.relation->geometry->of_circles;
    }
    variant_free(v);
    binding_free(b);
    free(v);
    free(b);
}

static bool add_column(struct header *header, const char *name, struct complaint *complaint)
{
    return header_find(header, name) >= 0 || header_add(header, span_of(name), complaint);
}

bool fractions_add_columns(struct header *header, struct complaint *complaint)
{
    char name[MAX_NAME];
    bool sound = true;
    for (const char *letter = "schb"; *letter && sound; letter++) {
        for (int n = 1; n <= seen.layers && *letter == 'b' && sound; n++) {
            snprintf(name, sizeof name, STEM "%d", n);
            sound = add_column(header, name, complaint);
        }
        snprintf(name, sizeof name, STEM "_%c", *letter);
        sound = sound && (!seen.letter[(int)*letter] || add_column(header, name, complaint));
    }
    return sound;
}

bool fractions_check(struct job *job)
{
    for (int i = 0; i < guide_of(job->problem.function)->media; i++) {
        char name[MAX_NAME];
        fraction_name(&job->problem, i, name);
        int column = header_find(job->binding.layout.header, name);
        if (column < 0 || job->binding.operands[column].role != NO_ROLE)
            return complain(&job->complaint, "line %ld: fractions needs the column %s, but %s",
                            job->parsed[0].row.line, name,
                            column < 0 ? "the first case had no such medium; run the cases apart"
                                       : "that is the name of a constant; give the constant another");
    }
    return true;
}

void set_fractions(struct job *job, const struct problem *problem, const struct quantities *q)
{
    const struct header *header = job->binding.layout.header;
    int media = guide_of(problem->function)->media;
    job->numbers.length = 0;
    char *text = buffer_room(&job->numbers, (size_t)media * NUMBER_BYTES);
    job->out.failed |= !text;
    for (int i = 0; i < media && text && q->fractions; i++, text += NUMBER_BYTES) {
        char name[MAX_NAME];
        fraction_name(problem, i, name);
        set_cell(&job->writer, header_find(header, name),
                 (struct span){text, isnan(q->fractions[i]) ? 0 : format_real(text, q->fractions[i])});
    }
}

bool kerr_read(struct span list, const struct problem *problem, double *kerr, struct complaint *complaint)
{
    int count = 0, media = problem ? guide_of(problem->function)->media : 0;
    for (size_t from = 0, to; from <= list.length; from = to + 1) {
        for (to = from; to < list.length && !strchr(", ", list.bytes[to]);)
            to++;
        if (to == from && from > 0 && to < list.length && list.bytes[to] == ' ')
            continue;
        if (count == MOST_MEDIA || !parse_real((struct span){list.bytes + from, to - from}, &kerr[count]))
            return complain(complaint,
                            "give n2 in m^2/W, as in 2.6e-20, or one for each medium with commas between");
        if (fabs(kerr[count++]) > MOST_KERR)
            return complain(complaint, "n2 is in m^2/W, in which silica has 2.6e-20");
    }
    if (problem && count != 1 && count != media)
        return complain(complaint, "there are %d values, but the guide has %d media with its background",
                        count, media);
    for (int i = count; i < media; i++)
        kerr[i] = kerr[0];
    return true;
}
