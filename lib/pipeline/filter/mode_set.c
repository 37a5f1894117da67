#include "pipeline/filter/mode_set.h"

#include "guide/mode/quantities.h"
#include "pipeline/filter/notes.h"

#include <stdlib.h>

bool mode_set_check(struct job *job)
{
    const struct relation *relation = job->binding.family.relation;
    if (!job->binding.opened || !relation || relation->unknown != BETA_SQUARED)
        return job_refuse_case(job, "only the modes of a guide, which are roots in beta^2, can be coupled");
    for (const struct parsed_row *r = job->parsed; r < job->parsed + job->row_count; r++)
        if (is_contour(r->kind) || r->kind == KIND_FIELD)
            return job_refuse(job, r->row,
                              "this row is not a root; overlap reads the output of polish or modeinfo");
    return job_open_function(job);
}

static bool read_mode(struct mode_set *set, struct job *job, struct describer *d, struct row row)
{
    struct field_table *table = set->table ? &set->table[set->count] : NULL;
    struct quantities q;
    struct root root;
    if (!job_mode_root(job, row, &root))
        return false;
    if (!describe_name(d, &root, job_guided_place(job, row), &q))
        return complain_of_memory(&job->complaint);
    if (!q.has_fields || (table && !d->mode->type->tabulate(d->mode, table)))
        return job_warn(
            job,
            d->is_root
                ? "a multiple root, or one whose field spreads without bound, is left out"
                : "a row is not a root of its guide to eight digits, so it is left out; run polish first");
    set->entry[set->count].row = row;
    set->entry[set->count].beta = creal(csqrt(root.z));
    memcpy(set->entry[set->count++].label, q.label, sizeof q.label);
    return !table || !table->cut_short ||
           job_warn(job, "a leaky mode is taken only within its last interface or a bend's caustic, where "
                         "it is still strong, so its coupling is rough");
}

bool mode_set_read(struct mode_set *set, struct job *job, bool with_tables)
{
    struct describer describer;
    bool sound = true;
    mode_set_free(set);
    *set = (struct mode_set){0, with_tables ? allocate(job->row_count + 1, sizeof *set->table) : NULL,
                             allocate(job->row_count, sizeof *set->entry)};
    describer_init(&describer, job->problem.function, &job->problem.made_of, job->problem.micrometres,
                   ASK_RANK, job_lowest_root(job));
    for (const struct parsed_row *r = job->parsed; r < job->parsed + job->row_count && sound; r++)
        sound = r->kind != KIND_ROOT || read_mode(set, job, &describer, r->row);
    describer_free(&describer);
    return sound;
}

size_t mode_set_bytes(const struct mode_set *set)
{
    size_t bytes = 0;
    for (size_t i = 0; set->table && i < set->count; i++)
        bytes += set->table[i].capacity * sizeof *set->table[i].panel;
    return bytes;
}

void mode_set_drop_tables(struct mode_set *set)
{
    for (size_t i = 0; set->table && i <= set->count; i++)
        field_table_free(&set->table[i]);
    free(set->table);
    set->table = NULL;
}

void mode_set_free(struct mode_set *set)
{
    mode_set_drop_tables(set);
    free(set->entry);
    *set = (struct mode_set){0};
}
