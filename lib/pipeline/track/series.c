#include "pipeline/track/series.h"

#include "base/csv/cell.h"
#include "base/number.h"

#include <stdlib.h>

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* A column that is the function, or an operand. */
struct candidate {
    int column;
    size_t distinct, bytes;
    bool real, derived, is_order, free;
};

struct survey {
    const struct store *store;
    const struct binding *binding;
    uint64_t *key, *trial, *sorted; /* for each case */
};

static int by_key(const void *a, const void *b)
{
    return COMPARE(*(const uint64_t *)a, *(const uint64_t *)b);
}

/* Leaves in `trial` the keys with one more column, and returns how many differ. */
static size_t try_column(const struct survey *s, int column)
{
    size_t count = s->store->count, distinct = 0;
    for (size_t i = 0; i < count; i++)
        s->sorted[i] = s->trial[i] = cell_hash(s->key[i], row_cell(store_first_row(s->store, i), column));
    qsort(s->sorted, count, sizeof *s->sorted, by_key);
    for (size_t i = 0; i < count; i++)
        distinct += i == 0 || s->sorted[i] != s->sorted[i - 1];
    return distinct;
}

static struct candidate describe(const struct survey *s, int column)
{
    const struct binding *b = s->binding;
    bool operand = b->operands[column].role != NO_ROLE;
    struct candidate c = {column, try_column(s, column), .real = operand,
                          .derived = operand && is_derived(b, store_first_row(s->store, 0), column),
                          .is_order = operand && (b->operands[column].quantity == ORDER ||
                                                  b->operands[column].quantity == TALLY)};
    for (size_t i = 0; i < s->store->count && c.distinct > 1; i++) {
        struct row row = store_first_row(s->store, i);
        double complex number;
        c.bytes += row_cell(row, column).length;
        c.real = c.real && operand_number(b, row, column, &number);
    }
    return c;
}

/* Of two columns that follow each other, the one that was typed has the shorter numbers. */
static int by_freedom(const void *first, const void *second)
{
    const struct candidate *a = first, *b = second;
    int order = COMPARE(a->derived, b->derived);
    order = order ? order : COMPARE(a->distinct, b->distinct);
    order = order ? order : COMPARE(a->bytes, b->bytes);
    return order ? order : COMPARE(a->column, b->column);
}

/* Marks the columns that tell cases apart which those before them do not, given the `first` column or −1. */
static void mark_free(const struct survey *s, struct candidate *all, size_t count, int first)
{
    memset(s->key, 0, s->store->count * sizeof *s->key);
    size_t distinct = try_column(s, first);
    memcpy(s->key, s->trial, s->store->count * sizeof *s->key);
    for (struct candidate *c = all; c < all + count; c++) {
        size_t more = try_column(s, c->column);
        c->free = more > distinct;
        distinct = more;
        memcpy(s->key, s->trial, s->store->count * sizeof *s->key);
    }
}

static int choose_sweep(const struct survey *s, struct candidate *all, size_t count, const char *preferred)
{
    const struct candidate *best = NULL;
    int wanted = preferred ? header_find(s->store->header, preferred) : -1;
    mark_free(s, all, count, -1);
    for (const struct candidate *c = all; c < all + count; c++) {
        if (c->real && c->column == wanted)
            return wanted;
        if (c->real && c->free &&
            (!best || (best->is_order && !c->is_order) ||
             (best->is_order == c->is_order && c->distinct >= best->distinct)))
            best = c;
    }
    return best ? best->column : -1;
}

static int named_sweep(const struct survey *s, const char *along)
{
    const struct binding *b = s->binding;
    int column = header_find(s->store->header, along);
    struct suggestion nearest = {(int)strlen(along) / 2 + 2, ""};
    for (size_t i = 0; i < s->store->header->count; i++)
        if (b->operands[i].role != NO_ROLE)
            suggestion_consider(&nearest, s->store->header->name[i], along);
    if (column < 0 || b->operands[column].role == NO_ROLE)
        quit(EXIT_USAGE, "--along: the stream has no parameter '%.60s'%s", along, nearest.text);
    if (!describe(s, column).real)
        quit(EXIT_USAGE, "--along: %.60s is not a number in every case", along);
    if (describe(s, column).distinct < 2)
        warn("--along: %.60s has one value only, so no two roots are joined", along);
    return column;
}

static int by_series(const void *first, const void *second)
{
    const struct series_step *a = first, *b = second;
    int order = COMPARE(a->series, b->series);
    order = order ? order : COMPARE(a->along, b->along);
    return order ? order : COMPARE(a->index, b->index);
}

/*
 * A sweep of a complex number may be of its imaginary part. Each series takes the number of its first case.
 */
static void place_steps(const struct survey *s, const uint64_t *guide, struct series *series)
{
    size_t count = s->store->count;
    double complex first = 0, number = 0;
    for (int imaginary = 0, moved = 0; imaginary < 2 && !moved; imaginary++)
        for (size_t i = 0; i < count; i++) {
            if (series->column >= 0)
                operand_number(s->binding, store_first_row(s->store, i), series->column, &number);
            first = i ? first : number;
            moved |= creal(number) != creal(first);
            series->imaginary = imaginary;
            series->step[i] = (struct series_step){series->column < 0 ? i : (size_t)s->key[i], guide[i],
                                                   imaginary ? cimag(number) : creal(number), i};
        }
    qsort(series->step, count, sizeof *series->step, by_series);
    for (size_t from = 0, to = 0; from < count; from = to) {
        size_t least = count;
        for (; to < count && series->step[to].series == series->step[from].series; to++)
            least = series->step[to].index < least ? series->step[to].index : least;
        for (size_t i = from; i < to; i++)
            series->step[i].series = least;
    }
    qsort(series->step, count, sizeof *series->step, by_series);
}

/* With no function to say what its operands are, they are the numbers that follow it and that no stage
 * writes. */
static void assume_operands(struct binding *b)
{
    const struct header *header = b->layout.header;
    for (size_t i = 0; i < header->count && !b->opened; i++)
        if (column_named(header->name[i]) < 0 || column_named(header->name[i]) >= COL_X)
            b->operands[i].role = (int)i == b->layout.at[COL_CURVE] ? NO_ROLE : PARAMETER;
}

/* Adds to the keys the columns that part one sweep from another: the order and polarisation, or the others.
 */
static void add_to_keys(const struct survey *s, const struct candidate *all, size_t count, int swept,
                        bool of_mode)
{
    for (const struct candidate *c = all; c < all + count; c++) {
        enum quantity quantity = s->binding->operands[c->column].quantity;
        /* An order or a word cannot change by degrees, whatever it follows. */
        if (c->column != swept && (c->free || c->is_order || !c->real) &&
            (quantity == ORDER || quantity == POLARISATION) == of_mode) {
            try_column(s, c->column);
            memcpy(s->key, s->trial, s->store->count * sizeof *s->key);
        }
    }
}

struct series series_find(const struct store *store, const char *along, const char *preferred)
{
    struct series series = {-1, .step = allocate(store->count, sizeof *series.step)};
    if (!store->count)
        return series;
    struct job *job = store_job(store);
    store_visit(store, 0, job);
    assume_operands(&job->binding);
    uint64_t *keys = allocate(4 * store->count, sizeof *keys), *guide = keys + 3 * store->count;
    struct survey s = {store, &job->binding, keys, keys + store->count, keys + 2 * store->count};
    struct candidate *all = allocate(store->header->count, sizeof *all);
    size_t count = 0;
    for (int i = 0; i < (int)store->header->count; i++)
        if (job->binding.operands[i].role != NO_ROLE || i == job->binding.layout.at[COL_FUNCTION]) {
            all[count] = describe(&s, i);
            count += all[count].distinct > 1;
        }
    qsort(all, count, sizeof *all, by_freedom);
    series.column = along ? named_sweep(&s, along) : choose_sweep(&s, all, count, preferred);
    mark_free(&s, all, count, series.column);
    series.of_order = series.column >= 0 && job->binding.operands[series.column].quantity == ORDER;
    memset(s.key, 0, store->count * sizeof *s.key);
    add_to_keys(&s, all, count, series.column, false);
    memcpy(guide, s.key, store->count * sizeof *guide);
    add_to_keys(&s, all, count, series.column, true);
    place_steps(&s, guide, &series);
    free(all);
    free(keys);
    store_job_free(job);
    return series;
}
