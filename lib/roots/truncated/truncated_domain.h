/* The domain of a truncated function, which counts and polishes the roots of each factor at several levels.
 */
#pragma once

#include "roots/truncated/truncation.h"

extern const struct domain_type truncated_domain;

/* The `evaluate` of such a function, for pictures: the product of its factors at the lowest level. */
void truncated_evaluate(const struct function *function, const struct chart *chart, size_t n,
                        const double complex *x, unsigned want, struct sample *out);
