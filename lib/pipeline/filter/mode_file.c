#include "pipeline/filter/mode_file.h"

#include "base/csv/cell.h"

#include <stdlib.h>

#define SAME_WAVELENGTH 1e-9  /* relative; enough for a spreadsheet's digits */
#define KEPT_BYTES (40 << 20) /* of tables; those beyond it are made again each time that they are needed */

static uint64_t hash_of_guide(const struct job *job)
{
    const struct binding *b = &job->binding;
    uint64_t hash = 0;
    for (int i = 0; i < (int)b->layout.header->count; i++)
        if (b->operands[i].role != NO_ROLE && b->operands[i].quantity != ORDER &&
            b->operands[i].quantity != POLARISATION)
            hash = cell_hash(hash, row_cell(job->parsed[0].row, i));
    return hash;
}

static int by_wavenumber(const void *first, const void *second)
{
    const struct filed_case *a = first, *b = second;
    return (a->k > b->k) - (a->k < b->k);
}

static int by_index(const void *first, const void *second)
{
    const struct filed_case *const *a = first, *const *b = second;
    return ((*a)->index > (*b)->index) - ((*a)->index < (*b)->index);
}

void mode_file_read(struct mode_file *file, const char *path)
{
    store_read(&file->store, path);
    struct job *job = file->job = store_job(&file->store);
    file->cases = allocate(file->store.count, sizeof *file->cases);
    file->current = allocate(file->store.count, sizeof(struct filed_case *));
    for (size_t i = 0; i < file->store.count; i++) {
        store_visit(&file->store, i, job);
        if (!mode_set_check(job))
            store_quit(&file->store, &job->complaint);
        const struct guide *guide = guide_of(job->problem.function);
        file->cases[i] =
            (struct filed_case){creal(guide->k), i, NAN, mode_set_order(guide), .guide = hash_of_guide(job)};
        parse_real(cell_of(job, job->parsed[0].row, COL_CASE), &file->cases[i].number);
        *(job->problem.micrometres ? &file->with_units : &file->without_units) = true;
        *(guide->geometry->flat ? &file->has_slab : &file->has_fiber) = true;
        store_deliver(job);
    }
    qsort(file->cases, file->store.count, sizeof *file->cases, by_wavenumber);
}

void mode_file_choose(struct mode_file *file, double k)
{
    size_t low = 0, high = file->store.count;
    for (size_t i = 0; i < file->current_count; i++)
        if (fabs(file->current[i]->k - k) > SAME_WAVELENGTH * k) {
            file->bytes -= mode_set_bytes(&file->current[i]->modes);
            mode_set_free(&file->current[i]->modes);
        }
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (k - file->cases[middle].k > SAME_WAVELENGTH * k)
            low = middle + 1;
        else
            high = middle;
    }
    for (file->current_count = 0; low < file->store.count && file->cases[low].k - k <= SAME_WAVELENGTH * k;
         low++)
        file->current[file->current_count++] = &file->cases[low];
    qsort(file->current, file->current_count, sizeof(struct filed_case *), by_index);
}

const struct mode_set *mode_file_modes(struct mode_file *file, struct filed_case *c, bool with_tables)
{
    if (with_tables ? c->modes.table != NULL : c->modes.entry != NULL)
        return &c->modes;
    store_visit(&file->store, c->index, file->job);
    if (!mode_set_check(file->job) || !mode_set_read(&c->modes, file->job, with_tables))
        store_quit(&file->store, &file->job->complaint);
    store_deliver(file->job);
    file->bytes += mode_set_bytes(&c->modes);
    return &c->modes;
}

void mode_file_release(struct mode_file *file, struct filed_case *c)
{
    if (file->bytes <= KEPT_BYTES)
        return;
    file->bytes -= mode_set_bytes(&c->modes);
    mode_set_drop_tables(&c->modes);
}
