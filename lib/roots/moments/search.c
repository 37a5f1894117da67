#include "roots/moments/search.h"

#include <stdlib.h>

static void evaluate(struct search *search, size_t n, const double complex *x, unsigned also,
                     struct sample *out)
{
    search->evaluations += n;
    search->function->type->evaluate(search->function, &search->chart, n, x,
                                     also | (search->derivative_free ? WANT_VALUE : WANT_SLOPE), out);
}

void search_evaluate(struct search *search, size_t n, const double complex *x, struct sample *out)
{
    evaluate(search, n, x, 0, out);
}

bool search_integrand(struct search *search, size_t n, const double complex *x, double complex *slope,
                      double complex *logarithm)
{
    struct sample samples[MAX_BATCH];
    double complex total = 0;
    evaluate(search, n, x, WANT_SURE, samples);
    for (size_t i = 0; i < n && !search->derivative_free; i++)
        total += slope[i] = quotient(samples[i].df, samples[i].f);
    for (size_t i = 0; i < n && search_has_values(search); i++) {
        double size = magnitude(samples[i].f);
        /* A subnormal value has lost its digits. */
        logarithm[i] = CMPLX(size < DBL_MIN ? NAN : log(size), carg(samples[i].f)) + samples[i].scale;
        total += logarithm[i];
    }
    return is_finite(total);
}

bool search_exhausted(const struct search *search)
{
    return search->out_of_memory || search->root_count >= MAX_ROOTS ||
           (search->most_work && search->evaluations > search->most_work) ||
           search->evaluations > WORK_BASE + WORK_PER_ROOT * search->root_count;
}

void search_give_up(struct search *search, struct box box, const char *reason)
{
    struct gap *gaps = grow(search->gaps, &search->gap_capacity, search->gap_count + 1, sizeof *gaps);
    search->out_of_memory |= !gaps;
    if (gaps) {
        search->gaps = gaps;
        gaps[search->gap_count++] = (struct gap){box, reason};
    }
}

void search_free(struct search *search)
{
    free(search->roots);
    free(search->gaps);
    free(search->near);
}

void search_append(struct search *search, struct root root)
{
    struct root *roots = grow(search->roots, &search->root_capacity, search->root_count + 1, sizeof *roots);
    search->out_of_memory |= !roots;
    if (roots) {
        search->roots = roots;
        roots[search->root_count++] = root;
    }
}

void search_adopt(struct search *search, struct root root, size_t known, bool *taken)
{
    for (size_t i = 0; i < known; i++) {
        const struct root *old = &search->roots[i];
        if (!taken[i] && old->order == root.order &&
            magnitude(old->offset - root.offset) <= 4 * (old->error + root.error) &&
            fabs(cimag(old->log_offset - root.log_offset)) < 1) {
            taken[i] = true;
            return;
        }
    }
    search_append(search, root);
}
