/* What the unit tests share: cmocka, seeded random numbers, and short ways to make and solve functions. */
#ifndef SUPPORT_H
#define SUPPORT_H

#include "cases.h"
#include "guide/layered/relation/stack_function.h"
#include "guide/layered/stack/bounds.h"
#include "guide/layered/stack/highest_order.h"
#include "guide/layered/stack/limits.h"
#include "roots/contour/chain.h"
#include "roots/moments/deflation.h"
#include "roots/solve.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))
#define RUN(...)                                          \
    int main(void)                                        \
    {                                                     \
        const struct CMUnitTest tests[] = {__VA_ARGS__};  \
        return cmocka_run_group_tests(tests, NULL, NULL); \
    }

#define assert_near(got, want, tolerance)                                                                  \
    do {                                                                                                   \
        double complex got_ = (got), want_ = (want);                                                       \
        if (!(cabs(got_ - want_) <= (tolerance)))                                                          \
            fail_msg("%s is %.17g%+.17gi, not %.17g%+.17gi", #got, creal(got_), cimag(got_), creal(want_), \
                     cimag(want_));                                                                        \
    } while (0)

void seed(uint64_t value);
uint64_t random_bits(void);
double uniform(double low, double high);
double log_uniform(double low, double high);
int pick(int count); /* from 0 to count − 1 */

struct stack step_fiber(int m, double k, double a, double complex eps_c, double complex eps_b);

struct function *formula(const char *text);

/* Sorted roots. A NULL region means the guided modes. The caller frees the search. */
struct search solve(const struct function *function, const struct shape *region, bool derivative_free);

static inline struct shape rectangle(double complex from, double complex to)
{
    return (struct shape){SHAPE_BOX, box_between(from, to)};
}

/* Prints the operands that would give this case to singularities. */
void print_case(const struct stack *fiber, const struct shape *region);

#endif
