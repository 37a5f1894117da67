/* A guide that is no stack can be described and normalised: parallel plates a unit apart, in closed form. */
#include "guide/mode/quantities.h"
#include "support.h"

#define K 8.0

struct plates {
    struct mode mode;
    double complex middle[1][FIELD_COMPONENTS];
    double beta, kappa;
};

static void field(struct mode *mode, double x, double y, enum pattern pattern, double complex *f)
{
    const struct plates *p = (const struct plates *)mode;
    (void)y, (void)pattern;
    memset(f, 0, FIELD_COMPONENTS * sizeof *f);
    f[E_PHI] = mode->scale * sin(p->kappa * x);
    f[H_R] = -p->beta / K * f[E_PHI];
    f[H_Z] = -I * mode->scale * p->kappa / K * cos(p->kappa * x);
}

static bool become(struct mode *mode, const struct root *root)
{
    struct plates *p = (struct plates *)mode;
    p->beta = sqrt(creal(root->z));
    p->kappa = sqrt(K * K - creal(root->z));
    mode->scale = 1;
    field(mode, 0.3, 0, TURNING, *p->middle);
    return true;
}

static struct power integrals(struct mode *mode)
{
    return (struct power){norm2(mode->scale) * ((struct plates *)mode)->beta / (4 * K), 1, 2.0 / 3, NAN,
                          true};
}

static struct dispersion slopes(struct mode *mode, const struct root *root, int orders)
{
    (void)mode, (void)orders;
    return (struct dispersion){{K / csqrt(root->z)}};
}

static bool give_name(struct mode *mode, const struct root *root, int place, struct mode_name *name)
{
    (void)root, (void)place;
    *name = (struct mode_name){TE, (int)lrint(((struct plates *)mode)->kappa / PI)};
    return true;
}

static void describe(struct mode *mode, const struct root *root, struct quantities *q)
{
    (void)mode, (void)root;
    q->v_number = K;
}

static void release(struct mode *mode)
{
    free(mode);
}

static struct mode *mode_new(const struct function *function, const struct mode_request *request)
{
    static const struct mode_type type = {become,    field,    integrals, slopes,
                                          give_name, describe, NULL,      release};
    struct plates *p = calloc(1, sizeof *p);
    assert_non_null(p);
    p->mode = (struct mode){&type, function, request, .landmark = p->middle, .landmarks = 1};
    return &p->mode;
}

TEST(plates_are_described_through_the_mode_interface)
{
    struct function *f = formula("sin(sqrt(64-z))");
    struct guide guide = {
        &(struct guide_type){mode_new}, &geometries[SLAB], BETA_SQUARED, K, 0, ONLY_TE, LOSSLESS, 1};
    struct shape region = rectangle(1, 60);
    struct search s = solve(f, &region, false);
    struct describer d;
    struct quantities q;
    double complex at[FIELD_COMPONENTS];
    f->owner = &guide;
    describer_init(&d, f, NULL, true, ASK_RANK | ASK_GROUP | ASK_POWER | ASK_LOSS, 0);
    assert_true(s.root_count == 2 && describe_name(&d, s.roots, 0, &q));
    describe_numbers(&d, s.roots, &q);
    double beta = sqrt(K * K - 4 * PI * PI);
    assert_string_equal(q.label, "TE1");
    assert_near(q.group_delay, K / beta * 1e12 / 299792458, 1e-9);
    assert_true(q.loss == 0 && q.v_number == K && q.warnings == 0);
    assert_string_equal(mode_normalise(d.mode, TURNING), "power");
    d.mode->type->field(d.mode, 0.25, 0, TURNING, at);
    assert_near(axial_flux(at), 2, 1e-12); /* twice its mean, where sin² is 1 */
    describer_free(&d);
    search_free(&s);
    function_free(f);
}

RUN(cmocka_unit_test(plates_are_described_through_the_mode_interface))
