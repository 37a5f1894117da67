#include "guide/holey/relation/assemble.h"

#include "guide/holey/relation/graf.h"
#include "guide/holey/structure/nest.h"

#include <stdlib.h>

static const struct series_part *part_of(const struct assembly *a, int inclusion)
{
    return &a->tables->series->part[inclusion];
}

/* The number of unknowns of the inclusions inside this one. */
static int inner_unknowns(const struct series_part *part)
{
    return part->end - part->start - HELICITIES * part->orders.count;
}

static struct block block_at(struct block whole, int row, int column)
{
    return (struct block){whole.at + row + (size_t)column * (size_t)whole.stride, whole.stride};
}

static struct block matrix_at(const struct assembly *a, int row, int column)
{
    return block_at((struct block){a->matrix->a, a->matrix->n}, row, column);
}

/* The vector from one inclusion's centre to another's, times k. */
static double complex vector_between(const struct assembly *a, int from, int to)
{
    const struct holey_circle *start = outer_circle(a->tables->series->holey, from),
                              *end = outer_circle(a->tables->series->holey, to);
    return are_concentric(start, end) ? 0 : a->tables->k * (end->centre - start->centre);
}

/* Sets P and Q, with P′ and Q′ if there are children. Puts P into the matrix, with the exponents of its
 * block. */
static void respond(struct assembly *a, int i)
{
    const struct holey *h = a->tables->series->holey;
    const struct series_part *part = part_of(a, i);
    int count = part->orders.count, kinds = has_children(h, i) ? 2 : 1;
    for (int index = 0; index < count; index++) {
        struct amplitudes sets[2 * HELICITIES] = {0};
        int m = order_at(part->orders, index), growth = 0;
        for (int set = 0; set < kinds * HELICITIES; set++)
            sets[set].of[set / HELICITIES][set % HELICITIES] = 1;
        for (int c = h->inclusion[i].last; c >= h->inclusion[i].first; c--)
            growth += carry_outwards(a->tables, i, c, m, sets, kinds * HELICITIES);
        /* With children the shells are thin, and a and b must keep one scale. Without, the unknown takes the
         * growth. */
        for (int entry = 0; entry < 4 * 2 * HELICITIES && kinds == 2; entry++)
            sets[entry / 4].of[entry % 4 / 2][entry % 2] *= two_to(growth);
        memcpy(a->source[i].response[index], sets, sizeof sets);
        for (int s = 0; s < HELICITIES; s++) {
            int own = part->start + s * count + index;
            a->matrix->row_twos[own] = outer_face(a->tables, i)->twos[abs(m)];
            a->matrix->column_twos[own] = (kinds == 2 ? 0 : growth) - inner_face(a->tables, i)->twos[abs(m)];
            for (int row = 0; row < HELICITIES; row++)
                *matrix_at(a, part->start + row * count + index, own).at = sets[s].of[REGULAR][row];
        }
    }
}

/* Adds a translation of an original's outgoing waves to `out`, whose columns start with that original's
 * unknowns. */
static bool add_translated(const struct assembly *a, const struct translation *t, int original, double sign,
                           struct block out)
{
    const struct source *source = &a->source[original];
    int rows = t->to.orders.count, count = t->from.orders.count;
    double complex *whole = malloc((size_t)rows * (size_t)count * sizeof *whole);
    for (int s = 0; s < HELICITIES && whole; s++) {
        translation_write(t, s, sign, (struct block){whole, rows});
        for (int column = 0; column < HELICITIES * count; column++) {
            double complex q = source->response[column % count][REGULAR][column / count].of[OUTGOING][s];
            double complex *to = block_at(out, s * rows, column).at;
            const double complex *from = whole + (size_t)(column % count) * (size_t)rows;
            for (int row = 0; row < rows; row++)
                to[row] += times(from[row], q);
        }
        if (source->outer)
            dense_add_product(a->dense, rows, count, inner_unknowns(part_of(a, original)),
                              (struct block){whole, rows},
                              block_at((struct block){source->outer, HELICITIES * count}, s * count, 0),
                              block_at(out, s * rows, HELICITIES * count));
    }
    free(whole);
    return whole;
}

/*
 * Adds the outgoing waves of an original and of its images in the same parent, expanded about `target`, which
 * is that parent or one of its children.
 */
static bool add_source(const struct assembly *a, int original, int target, struct expansion to,
                       struct block out)
{
    const struct series *series = a->tables->series;
    const struct holey *h = series->holey;
    struct expansion from = {outer_face(a->tables, original), part_of(a, original)->orders, OUTGOING};
    struct translation t;
    double complex *phase = malloc((size_t)from.orders.count * sizeof *phase);
    bool sound = translation_new(&t, from, to) && phase, any = false;
    int parent = h->inclusion[original].parent;
    for (int j = parent + 1; j < children_end(h, parent) && sound; j = h->inclusion[j].end)
        if (h->inclusion[j].original == original && j != target) {
            for (int index = 0; index < from.orders.count; index++)
                phase[index] = j != original && index >= h->turns
                                   ? phase[index - h->turns]
                                   : image_phase(series, j, order_at(from.orders, index));
            translation_add(&t, vector_between(a, j, target), phase);
            any = true;
        }
    sound = sound && (!any || add_translated(a, &t, original, to.kind == REGULAR ? -1 : 1, out));
    translation_free(&t);
    free(phase);
    return sound;
}

/* Sums the children's outgoing waves into b, and sets Q′·b, and P′·b in the matrix. */
static bool gather_children(struct assembly *a, int i)
{
    const struct holey *h = a->tables->series->holey;
    const struct series_part *part = part_of(a, i);
    struct source *source = &a->source[i];
    int count = part->orders.count, rows = HELICITIES * count, first = part->start + rows;
    size_t size = (size_t)rows * (size_t)inner_unknowns(part);
    bool sound = (source->inner = calloc(2 * size, sizeof *source->inner));
    struct block inner = {source->inner, rows};
    for (int j = i + 1; j < children_end(h, i) && sound; j = h->inclusion[j].end)
        sound = h->inclusion[j].original != j ||
                add_source(a, j, i, (struct expansion){inner_face(a->tables, i), part->orders, OUTGOING},
                           block_at(inner, 0, part_of(a, j)->start - first));
    if (!sound)
        return false;
    source->outer = source->inner + size;
    for (int column = 0; column < inner_unknowns(part); column++) {
        const double complex *b = block_at(inner, 0, column).at;
        double complex *to[2] = {matrix_at(a, part->start, first + column).at,
                                 source->outer + (b - source->inner)};
        for (int row = 0; row < rows; row++) {
            const struct amplitudes *response = source->response[row % count][OUTGOING];
            for (int kind = REGULAR; kind <= OUTGOING; kind++)
                to[kind][row] = times(response[0].of[kind][row / count], b[row % count]) +
                                times(response[1].of[kind][row / count], b[count + row % count]);
        }
    }
    return true;
}

/* Subtracts from an inclusion's rows the waves that fall on it. */
static bool subtract_incident(const struct assembly *a, int i)
{
    const struct holey *h = a->tables->series->holey;
    const struct series_part *part = part_of(a, i);
    struct expansion to = {outer_face(a->tables, i), part->orders, REGULAR};
    int parent = h->inclusion[i].parent;
    bool sound = true;
    for (int j = parent + 1; j < children_end(h, parent) && sound; j = h->inclusion[j].end)
        sound = h->inclusion[j].original != j ||
                add_source(a, j, i, to, matrix_at(a, part->start, part_of(a, j)->start));
    if (parent == NO_INCLUSION || !sound)
        return sound;
    const struct series_part *around = part_of(a, parent);
    struct translation t;
    sound =
        translation_new(&t, (struct expansion){inner_face(a->tables, parent), around->orders, REGULAR}, to);
    if (sound)
        translation_add(&t, vector_between(a, parent, i), NULL);
    for (int s = 0; s < HELICITIES && sound; s++)
        translation_write(
            &t, s, -1,
            matrix_at(a, part->start + s * part->orders.count, around->start + s * around->orders.count));
    translation_free(&t);
    return sound;
}

bool assemble(struct assembly *a, const struct tables *tables, const struct dense *dense,
              struct matrix *matrix)
{
    const struct holey *h = tables->series->holey;
    *a = (struct assembly){tables, dense, calloc((size_t)h->inclusions, sizeof *a->source), matrix};
    bool sound = a->source;
    for (int i = h->inclusions - 1; i >= 0 && sound; i--) {
        if (h->inclusion[i].original != i)
            continue;
        sound = (a->source[i].response =
                     malloc((size_t)part_of(a, i)->orders.count * sizeof *a->source->response));
        if (sound)
            respond(a, i);
        sound = sound && (!has_children(h, i) || gather_children(a, i));
    }
    for (int i = 0; i < h->inclusions && sound; i++)
        sound = h->inclusion[i].original != i || subtract_incident(a, i);
    return sound;
}

void assembly_free(struct assembly *a)
{
    for (int i = 0; a->source && i < a->tables->series->holey->inclusions; i++) {
        free(a->source[i].response);
        free(a->source[i].inner);
    }
    free(a->source);
}

void fold_by_mirror(const struct series *s, const struct matrix *whole, struct matrix *half)
{
    const struct holey *h = s->holey;
    size_t n = (size_t)whole->n;
    double complex *to = half->a;
    for (int i = 0, kept = 0; i < h->inclusions; i++)
        for (int index = 0; index < s->part[i].orders.count && h->inclusion[i].original == i;
             index++, kept++) {
            double complex ratio;
            int own = s->part[i].start + index, partner = mirror_partner(s, i, index, &ratio);
            const double complex *first = whole->a + (size_t)own * n,
                                 *second = whole->a + (size_t)partner * n;
            ratio *= two_to(whole->column_twos[partner] - whole->column_twos[own]);
            half->row_twos[kept] = whole->row_twos[own];
            half->column_twos[kept] = whole->column_twos[own];
            for (int j = 0; j < h->inclusions; j++) {
                int start = s->part[j].start,
                    end = start + (h->inclusion[j].original == j) * s->part[j].orders.count;
                for (int row = start; row < end; row++)
                    *to++ = first[row] + times(ratio, second[row]);
            }
        }
}
