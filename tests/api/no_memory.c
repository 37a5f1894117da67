/* Each allocation of a call to the library fails in turn. The call must say so, or still give the right
 * roots. */
#include "support.h"
#include "winding.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#if defined __GLIBC__ && !defined __SANITIZE_ADDRESS__
#define CAN_FAIL true

/* NOLINTBEGIN: these are the C library's own names */
void *__libc_malloc(size_t size), *__libc_calloc(size_t count, size_t size),
    *__libc_realloc(void *old, size_t size);

static long countdown = -1; /* allocations before the one that fails */

static bool is_refused(void)
{
    bool refused = countdown >= 0 && countdown-- == 0;
    errno = refused ? ENOMEM : errno;
    return refused;
}

/* They are exported, so that shared libraries call them too. */
WINDING_EXPORT void *malloc(size_t size)
{
    return is_refused() ? NULL : __libc_malloc(size);
}

WINDING_EXPORT void *calloc(size_t count, size_t size)
{
    return is_refused() ? NULL : __libc_calloc(count, size);
}

WINDING_EXPORT void *realloc(void *old, size_t size)
{
    return is_refused() ? NULL : __libc_realloc(old, size);
}
/* NOLINTEND */
#else
#define CAN_FAIL false
static long countdown = -1;
#endif

static void fail_allocations(const char *function, const char *const *operands, int stride)
{
    struct winding_result whole, result;
    assert_int_equal(winding_solve(function, operands, &whole), WINDING_OK);
    assert_true(whole.root_count > 0);
    for (long allocation = 0, reached = 1; reached; allocation += allocation < 30 ? 1 : stride) {
        countdown = allocation;
        enum winding_status status = winding_solve(function, operands, &result);
        reached = countdown < 0;
        countdown = -1;
        bool right = status == WINDING_OK && result.root_count == whole.root_count;
        for (size_t i = 0; i < whole.root_count && right; i++)
            right =
                cabs(result.roots[i].z - whole.roots[i].z) <= result.roots[i].error + whole.roots[i].error;
        if (!right && status != WINDING_NO_MEMORY && status != WINDING_UNRESOLVED)
            fail_msg("%s, without allocation %ld: status %d, %zu roots: %s", function, allocation, status,
                     result.root_count, result.message);
        winding_result_free(&result);
    }
    winding_result_free(&whole);
}

static void fail_each_allocation(const char *function, const char *const *operands)
{
    fail_allocations(function, operands, 1);
}

static void the_library_survives_any_failed_allocation(void **state)
{
    (void)state;
    if (!CAN_FAIL)
        skip();
    char material[] = "material_c=/tmp/winding-XXXXXX", *path = material + strlen("material_c=");
    FILE *file = fdopen(mkstemp(path), "w");
    assert_non_null(file);
    fputs("DATA:\n- type: tabulated nk\n  data: |\n    1 2 0\n    2 2.1 0.01\n    3 2.3 0.02\n", file);
    fclose(file);
    fail_each_allocation("fiber-beta", (const char *[]){"m=1", "a=1um", "wavelength=1.5um", material, NULL});
    unlink(path);
    fail_each_allocation("fiber-beta", (const char *[]){"m=1", "a=2um", "k=2*pi/1um", "eps_c=2.3-0.1*(r/a)^2",
                                                        "eps_b=2.1", NULL});
    fail_each_allocation("slab-beta",
                         (const char *[]){"pol=TE", "d1=1um", "n1=1.45", "d2=d1-780nm", "n2=3.5", "n_s=3.5",
                                          "wavelength=1550nm", "modes=2", "near=2.8", NULL});
    fail_each_allocation("sphere-k",
                         (const char *[]){"l=1", "pol=TM", "a=40nm", "material_c=gold", "n_b=1.33",
                                          "wavelength_from=500nm", "wavelength_to=700nm", NULL});
    fail_allocations(
        "holey-beta",
        (const char *[]){"cores=2", "pitch=5", "a=1", "eps_c=2+1e-13i", "k=2", "modes=1", "near=1.2", NULL},
        401);
    fail_each_allocation("p*tan(p)-q",
                         (const char *[]){"p=sqrt(v-z)", "q=sqrt(z)", "v=50", "from=0", "to=50", NULL});
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_library_survives_any_failed_allocation)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
