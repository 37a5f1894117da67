#include "pipeline/track/series.h"

#include "base/csv/cell.h"
#include "pipeline/track/stencil.h"

#include <stdlib.h>

/* A column that may be swept, or may tell one series from another: an operand, a setting or the function. */
struct candidate {
    int column;
    size_t distinct, bytes; /* the number of its different values, and their total length */
    /* `real`: a number in every case. `derived`: given by an alias. `independent`: see mark_independent(). */
    bool real, derived, is_order, independent;
};

struct survey {
    const struct store *store;
    const struct binding *binding;
    /* For each case, a hash of the columns chosen so far; and scratch space in which to sort those. */
    uint64_t *key, *sorted;
};

static int by_key(const void *a, const void *b)
{
    return COMPARE(*(const uint64_t *)a, *(const uint64_t *)b);
}

/* Hashes one more column into each case's key, writing to `keys`. Returns how many different keys result. */
static size_t hash_column(const struct survey *s, int column, uint64_t *keys)
{
    size_t count = s->store->count, distinct = 0;
    for (size_t i = 0; i < count; i++) {
        keys[i] = cell_hash(s->key[i], row_cell(store_first_row(s->store, i), column));
        s->sorted[i] = keys[i];
    }
    qsort(s->sorted, count, sizeof *s->sorted, by_key);
    for (size_t i = 0; i < count; i++)
        distinct += i == 0 || s->sorted[i] != s->sorted[i - 1];
    return distinct;
}

static bool may_be_swept(const struct binding *b, int column)
{
    return b->operands[column].role != NO_ROLE || is_setting(&b->layout, column);
}

static struct candidate describe(const struct survey *s, int column)
{
    const struct binding *b = s->binding;
    bool operand = b->operands[column].role != NO_ROLE;
    struct candidate c = {column, hash_column(s, column, s->sorted), .real = may_be_swept(b, column),
                          .derived = operand ? is_derived(b, store_first_row(s->store, 0), column)
                                             : column == b->layout.at[COL_OTHER_LABEL],
                          .is_order = operand && (b->operands[column].quantity == ORDER ||
                                                  b->operands[column].quantity == TALLY)};
    for (size_t i = 0; i < s->store->count && c.distinct > 1; i++) {
        struct row row = store_first_row(s->store, i);
        c.bytes += row_cell(row, column).length;
        c.real = c.real && is_finite(cell_number(b, row, column));
    }
    return c;
}

/*
 * Puts first the columns most likely to have been typed. Of two that vary together, that is the one with the
 * shorter numbers.
 */
static int typed_first(const void *first, const void *second)
{
    const struct candidate *a = first, *b = second;
    int order = COMPARE(a->derived, b->derived);
    order = order ? order : COMPARE(a->distinct, b->distinct);
    order = order ? order : COMPARE(a->bytes, b->bytes);
    return order ? order : COMPARE(a->column, b->column);
}

/*
 * Marks each candidate that tells apart some cases which the column `first` (or −1 for none) and the
 * candidates before it do not.
 */
static void mark_independent(const struct survey *s, struct candidate *all, size_t count, int first)
{
    memset(s->key, 0, s->store->count * sizeof *s->key);
    size_t distinct = hash_column(s, first, s->key);
    for (struct candidate *c = all; c < all + count; c++) {
        size_t more = hash_column(s, c->column, s->key);
        c->independent = more > distinct;
        distinct = more;
    }
}

/*
 * The `preferred` column, or else the independent one with the most values, an order only as a last resort.
 */
static int choose_sweep(const struct survey *s, struct candidate *all, size_t count, const char *preferred)
{
    const struct candidate *best = NULL;
    int wanted = preferred ? header_find(s->store->header, preferred) : -1;
    mark_independent(s, all, count, -1);
    for (const struct candidate *c = all; c < all + count; c++) {
        if (c->real && c->column == wanted)
            return wanted;
        if (c->real && c->independent &&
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
        if (may_be_swept(b, (int)i))
            suggestion_consider(&nearest, s->store->header->name[i], along);
    if (column < 0 || !may_be_swept(b, column))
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
 * Fills and sorts the steps. If the real part of the swept parameter never changes, its imaginary part is
 * taken. Each series is numbered by the index of its first case.
 */
static void place_steps(const struct survey *s, const uint64_t *guide, struct series *series)
{
    size_t count = s->store->count;
    double complex first = 0, number = 0;
    for (int imaginary = 0, moved = 0; imaginary < 2 && !moved; imaginary++)
        for (size_t i = 0; i < count; i++) {
            if (series->column >= 0)
                number = cell_number(s->binding, store_first_row(s->store, i), series->column);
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

/*
 * If the function cannot be opened to say what its operands are, takes as operands all columns but `curve`
 * and those that the stages up to modeinfo have always written.
 */
static void assume_operands(struct binding *b)
{
    const struct header *header = b->layout.header;
    for (size_t i = 0; i < header->count && !b->opened; i++)
        if (column_named(header->name[i]) < 0 || column_named(header->name[i]) >= COL_X)
            b->operands[i].role = (int)i == b->layout.at[COL_CURVE] ? NO_ROLE : PARAMETER;
}

/*
 * Hashes into the keys the columns that tell one series from another: with `of_mode` the order and the
 * polarisation, and otherwise the rest.
 */
static void add_to_keys(const struct survey *s, const struct candidate *all, size_t count,
                        struct series *series, bool of_mode)
{
    for (const struct candidate *c = all; c < all + count; c++) {
        enum quantity quantity = s->binding->operands[c->column].quantity;
        /*
         * An order or a word cannot change continuously, so it splits a series even if it follows the sweep.
         */
        if (c->column == series->column || !(c->independent || c->is_order || !c->real) ||
            (quantity == ORDER || quantity == POLARISATION) != of_mode)
            continue;
        hash_column(s, c->column, s->key);
        if (!of_mode && (c->independent || c->column == s->binding->layout.at[COL_OTHER_LABEL]) &&
            series->differences < MOST_DIFFERING)
            series->differing[series->differences++] = c->column;
    }
}

static struct series find(const struct store *store, bool swept, const char *along, const char *preferred)
{
    struct series series = {-1, .step = allocate(store->count, sizeof *series.step)};
    if (!store->count)
        return series;
    struct job *job = store_job(store);
    store_visit(store, 0, job);
    assume_operands(&job->binding);
    uint64_t *keys = allocate(3 * store->count, sizeof *keys), *guide = keys + 2 * store->count;
    struct survey s = {store, &job->binding, keys, keys + store->count};
    struct candidate *all = allocate(store->header->count, sizeof *all);
    size_t count = 0;
    for (int i = 0; i < (int)store->header->count; i++)
        if (may_be_swept(&job->binding, i) || i == job->binding.layout.at[COL_FUNCTION]) {
            all[count] = describe(&s, i);
            count += all[count].distinct > 1;
        }
    qsort(all, count, sizeof *all, typed_first);
    series.column = !swept ? -1 : along ? named_sweep(&s, along) : choose_sweep(&s, all, count, preferred);
    mark_independent(&s, all, count, series.column);
    series.of_order = series.column >= 0 && job->binding.operands[series.column].quantity == ORDER;
    memset(s.key, 0, store->count * sizeof *s.key);
    add_to_keys(&s, all, count, &series, false);
    memcpy(guide, s.key, store->count * sizeof *guide);
    add_to_keys(&s, all, count, &series, true);
    place_steps(&s, guide, &series);
    free(all);
    free(keys);
    store_job_free(job);
    return series;
}

struct series series_find(const struct store *store, const char *along, const char *preferred)
{
    return find(store, true, along, preferred);
}

struct series series_apart(const struct store *store)
{
    return find(store, false, NULL, NULL);
}
