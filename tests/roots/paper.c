/* The paper's claims about quadrature, measured on its own fiber; and the derivatives that it gets wrong. */
#include "roots/contour/circles.h"
#include "roots/moments/contour_roots.h"
#include "roots/moments/ellipse_quadrature.h"
#include "roots/moments/retrieve.h"
#include "support.h"

static struct ellipse_rule loop;

static void start_loop(struct search *search, double complex centre, double complex half)
{
    search->chart = (struct chart){.turn = 1, .theta = PI / 2};
    loop = (struct ellipse_rule){.search = search, .centre = centre, .half = half};
}

/* The worst relative error of the loop's roots, before any polishing; NaN if it holds none. */
static double worst_error(const struct search *truth)
{
    double complex s[MAX_RANK + 1], x[MAX_RANK];
    ellipse_moments(&loop, MAX_RANK + 1, s, NULL);
    int count = (int)rint(creal(s[0]));
    double worst = count < 0 || count > MAX_RANK ? 1 : NAN;
    for (int i = 0; i < count && count <= MAX_RANK && retrieve_by_polynomial(s, count, x); i++) {
        double nearest = INFINITY;
        for (size_t k = 0; k < truth->root_count; k++)
            nearest = smaller(magnitude((loop.centre + ellipse_radius(&loop) * x[i]) / truth->roots[k].z - 1),
                              nearest);
        worst = larger(worst, nearest);
    }
    return worst;
}

TEST(five_digits_from_64_or_128_points)
{
    int circles = 0, good[3] = {0};
    for (int i = 0; i < 6 * 51; i++) {
        struct stack fiber = step_fiber(i % 6, 1 + 0.1 * floor(i / 6.0), 1, 12 + I, 1);
        struct function *f = stack_function(&fiber);
        struct shape wide = rectangle(-300 - 300 * I, 600 + 300 * I), guided = half_plane_of(f);
        struct search truth = solve(f, &wide, false), search = {.function = f};
        struct chain chain = {0};
        assert_true(chain_list(&chain, f, &guided, 0));
        struct circle placed[64];
        size_t count = circles_place(chain.z, chain.count, &f->domain.cut,
                                     &(struct shape){SHAPE_BOX, guided.box}, placed);
        for (size_t p = 0; p < count; p++) {
            struct circle c = placed[p];
            double errors[3];
            start_loop(&search, c.centre, CMPLX(c.radius, c.radius));
            for (int level = 0; level < 3; level++) {
                assert_true(ellipse_double(&loop));
                errors[level] = worst_error(&truth);
            }
            circles += !isnan(errors[2]);
            for (int level = 0; level < 3; level++)
                good[level] += !isnan(errors[2]) && errors[level] < 1e-5;
        }
        chain_free(&chain);
        search_free(&truth);
        function_free(f);
    }
    printf("of %d circles, five digits from 32 points in %d, from 64 in %d, from 128 in %d\n", circles,
           good[0], good[1], good[2]);
    assert_true(circles > 500 && good[2] > circles / 2);
}

/* Nodes for a contour whose nearest point is 1e-7 from `point`, checking its count against the true roots. */
static int nodes_beside(const struct search *truth, double complex point, double complex outwards,
                        double radius)
{
    struct search search = {.function = truth->function};
    double complex s0, centre = point + outwards * (radius + 1e-7);
    int inside = 0;
    start_loop(&search, centre, CMPLX(radius, radius));
    while (loop.count < MOST_TRAPEZOID_NODES)
        assert_true(ellipse_double(&loop));
    assert_true(ellipse_adapt(&loop, 1e-5));
    ellipse_moments(&loop, 1, &s0, NULL);
    for (size_t k = 0; k < truth->root_count; k++)
        inside += magnitude(truth->roots[k].z - centre) < radius;
    assert_near(s0, inside, 1e-3);
    assert_int_equal(search.evaluations, loop.count); /* every value was used, and none computed twice */
    return loop.count;
}

TEST(at_most_1024_points_beside_a_root_or_the_branch_point)
{
    struct stack fiber = step_fiber(1, 2.5, 1, 12 + I, 1);
    struct function *f = stack_function(&fiber);
    struct shape wide = rectangle(-100 - 100 * I, 100 + 100 * I);
    struct search truth = solve(f, &wide, false);
    int by_root = 0, by_branch = 0;
    for (int i = 0; i < 40; i++) {
        seed(i);
        by_root =
            (int)larger(nodes_beside(&truth, truth.roots[i % 4].z, direction(uniform(-PI, PI)), 5), by_root);
        by_branch = (int)larger(
            nodes_beside(&truth, f->domain.cut.branch, direction(uniform(0.01, PI - 0.01)), 10), by_branch);
    }
    printf("1e-7 from a root: at most %d points; from the branch point: at most %d\n", by_root, by_branch);
    assert_true(by_root <= 1024 && by_branch <= 1024);
    search_free(&truth);
    function_free(f);
}

/* The closing count would hide a circle stage that found nothing, so try that stage alone. */
TEST(one_ellipse_finds_its_roots_with_and_without_the_derivative)
{
    struct function *f = formula("sin(z)");
    for (int derivative_free = 0; derivative_free < 2; derivative_free++) {
        struct search search = {.function = f, .derivative_free = derivative_free};
        search_contour(&search, &(struct shape){SHAPE_ELLIPSE, box_around(0.3, 8, 2)}, false);
        assert_int_equal(search.root_count, 5);
        roots_sort(search.roots, 5, false);
        for (int n = 0; n < 5; n++)
            assert_near(search.roots[n].z, (n - 2) * PI, 1e-14);
        search_free(&search);
    }
    function_free(f);
}

RUN(cmocka_unit_test(five_digits_from_64_or_128_points),
    cmocka_unit_test(at_most_1024_points_beside_a_root_or_the_branch_point),
    cmocka_unit_test(one_ellipse_finds_its_roots_with_and_without_the_derivative))
