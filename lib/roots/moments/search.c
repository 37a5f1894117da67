#include "roots/moments/search.h"

#define LANES 2 /* every processor has registers this wide */
#include "special/lanes.h"

#include <stdlib.h>

/* If an evaluation takes more seconds than this, the default cap is lowered so as to be reached in 100 s. */
#define SLOW_COST 1e-4
#define LEAST_PER_ROOT 200 /* evaluations; an ordinary root needs under half of these */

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

/*
 * Sets each slope to F′/F, and returns their sum. They are taken two at a time, and again one by one if any
 * is left over or is out of the range of the textbook formula.
 */
static double complex divide(size_t n, const struct sample *s, double complex *slope)
{
    vcomplex sum = c_all(0);
    vreal extreme = v_all(0); /* the sum of |F|² and its reciprocal */
    for (size_t i = 0; i + 1 < n; i += 2) {
        vcomplex f = {{creal(s[i].f), creal(s[i + 1].f)}, {cimag(s[i].f), cimag(s[i + 1].f)}};
        vcomplex df = {{creal(s[i].df), creal(s[i + 1].df)}, {cimag(s[i].df), cimag(s[i + 1].df)}};
        vcomplex ratio = c_mul(df, c_reciprocal(f));
        extreme += c_norm2(f) + 1 / c_norm2(f);
        sum = c_add(sum, ratio);
        slope[i] = c_get(ratio, 0);
        slope[i + 1] = c_get(ratio, 1);
    }
    if (n % 2 == 0 && moderate(v_sum(extreme)))
        return c_get(sum, 0) + c_get(sum, 1);
    double complex total = 0;
    for (size_t i = 0; i < n; i++)
        total += slope[i] = quotient(s[i].df, s[i].f);
    return total;
}

bool search_integrand(struct search *search, size_t n, const double complex *x, double complex *slope,
                      double complex *logarithm)
{
    struct sample samples[MAX_BATCH];
    double complex total = 0;
    evaluate(search, n, x, WANT_SURE, samples);
    if (!search->derivative_free)
        total = divide(n, samples, slope);
    for (size_t i = 0; i < n && search_has_values(search); i++) {
        double size = magnitude(samples[i].f);
        /* A subnormal value has lost its digits. */
        logarithm[i] = CMPLX(size < DBL_MIN ? NAN : log(size), carg(samples[i].f)) + samples[i].scale;
        total += logarithm[i];
    }
    return is_finite(total);
}

bool search_over_budget(const struct search *search)
{
    return search->budget && search->evaluations > search->budget;
}

bool search_exhausted(const struct search *search)
{
    double share = search->function->cost > SLOW_COST ? SLOW_COST / search->function->cost : 1;
    double cap =
        share * WORK_BASE + larger(share * WORK_PER_ROOT, LEAST_PER_ROOT) * (double)search->root_count;
    return search->out_of_memory || search->root_count >= MAX_ROOTS ||
           (search->budget ? search_over_budget(search)
                           : (double)(search->evaluations - search->delegated) > cap);
}

struct search search_delegate(const struct search *search, const struct function *function, size_t most)
{
    size_t left =
        search->budget > search->evaluations ? search->budget - search->evaluations : search->budget > 0;
    return (struct search){function, search->derivative_free,
                           .budget = left && (!most || left < most) ? left : most,
                           .tolerance = search->tolerance};
}

void search_absorb(struct search *search, struct search *delegate)
{
    search->evaluations += delegate->evaluations;
    search->delegated += delegate->evaluations;
    search->out_of_memory |= delegate->out_of_memory;
    search_free(delegate);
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
