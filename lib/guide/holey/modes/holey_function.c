#include "guide/holey/modes/holey_function.h"

#include "guide/holey/modes/flux.h"
#include "guide/holey/relation/orders.h"
#include "guide/holey/structure/cores.h"
#include "guide/holey/structure/extent.h"
#include "guide/holey/structure/nest.h"
#include "roots/truncated/converge.h"
#include "roots/truncated/truncated_domain.h"

#include <stdlib.h>

/* Rounding leaves up to 3e-16 of span + |β² − k²ε_b| in Im β². Below this share, that would reach its sixth
 * digit. */
#define TINY_LOSS 1e-9

/* A tiny imaginary part is replaced only by one within this many of the root's errors. */
#define ERRORS_APART 4

const struct geometry holey_geometry = {"", .has_axis = true, .hybrid = true, .logarithmic = true,
                                        .of_circles = true};

struct last_mode {
    struct root asked; /* its order is 0 if there has been none */
    bool found;
    struct standing standing;
};

struct holey_function {
    struct function function;
    struct guide guide;
    struct holey *holey;
    struct last_mode *last;
};

static int factors(const struct function *function, const struct shape *region)
{
    const struct holey *h = holey_of(function);
    int orders[MAX_CIRCLES], highest = 0;
    if (is_half_plane(region) && holey_cannot_guide(h))
        return 0;
    if (h->turns)
        return class_count(h);
    choose_orders(h, FIRST_FULL_LEVEL, region, orders);
    for (int i = 0; i < h->inclusions; i++)
        highest = orders[i] > highest ? orders[i] : highest;
    return highest + 3;
}

static int all_factors(const struct function *function)
{
    return holey_of(function)->turns ? class_count(holey_of(function)) : -1;
}

static int copies(const struct function *function, int factor)
{
    return is_paired(holey_of(function), class_numbered(holey_of(function), factor)) ? 2 : 1;
}

static void name(const struct function *function, int factor, char text[FACTOR_NAME_BYTES])
{
    class_name(holey_of(function), class_numbered(holey_of(function), factor), text, FACTOR_NAME_BYTES);
}

static int named(const struct function *function, const char *text)
{
    return class_named(holey_of(function), text);
}

static int size(const struct function *function, int factor, int level, const struct shape *region)
{
    return multipole_size(holey_of(function), class_numbered(holey_of(function), factor), level, region);
}

static struct determinant *make(const struct function *function, int factor, int level,
                                const struct shape *region)
{
    const struct holey *h = holey_of(function);
    return (struct determinant *)multipole_new(function, h, class_numbered(h, factor), level, region);
}

static double tolerance(const struct function *function)
{
    return holey_of(function)->tolerance;
}

static double complex level(const struct function *function, double count)
{
    return holey_level(holey_of(function), count);
}

struct standing *holey_mode_at(const struct function *function, const struct root *root)
{
    struct last_mode *last = ((const struct holey_function *)function)->last;
    if (!last->asked.order || last->asked.z != root->z || last->asked.log_offset != root->log_offset ||
        last->asked.factor != root->factor) {
        int used;
        struct root exact =
            converge_root(&(struct search){.function = function}, *root, tolerance(function), &used);
        last->asked = *root;
        last->asked.order = 1;
        last->found =
            !isnan(exact.error) && standing_find(&last->standing, function, holey_of(function), &exact, used);
    }
    return last->found ? &last->standing : NULL;
}

static bool is_root(const struct function *function, const struct root *root)
{
    const struct standing *mode = holey_mode_at(function, root);
    return mode &&
           magnitude(mode->own.root.z - root->z) <=
               ROOT_TOLERANCE * (magnitude(root->z) + function->span) + root->error + mode->own.root.error;
}

/* Gives a tiny imaginary part its digits. Without loss, a root that radiates nothing is real. */
static void refine(const struct function *function, struct root *root)
{
    bool lossless = holey_loss(holey_of(function)) == LOSSLESS,
         bound = fabs(sin(cimag(root->log_offset) / 2)) < sqrt(0.5);
    if (!(fabs(cimag(root->z)) < TINY_LOSS * (function->span + magnitude(root->offset))) ||
        !(creal(root->z) > 0))
        return;
    const struct standing *mode =
        (lossless && bound) || (bound && !root_in_half_plane(root)) ? NULL : holey_mode_at(function, root);
    double part = lossless && bound ? 0 : mode ? solution_imaginary_part(&mode->own) : NAN;
    if (!(fabs(part - cimag(root->z)) <= ERRORS_APART * root->error))
        return;
    root->z = CMPLX(creal(root->z), part);
    if (lossless && bound) {
        root->offset = creal(root->offset);
        root->log_offset =
            CMPLX(creal(root->log_offset), 2 * PI * rint(cimag(root->log_offset) / (2 * PI)) + 0);
    } else if (magnitude(root->offset) > TINY_LOSS * magnitude(root->z)) {
        root->offset = CMPLX(creal(root->offset), part - cimag(function->domain.cut.branch));
        root->log_offset = log_near(root->offset, cimag(root->log_offset));
    }
}

static void release(struct function *function)
{
    struct holey_function *self = (struct holey_function *)function;
    standing_free(&self->last->standing);
    free(self->last);
    free(self->holey);
}

static const struct truncation truncation = {factors, all_factors, copies, name,
                                             named,   size,        make,   tolerance};
static const struct function_type type = {.evaluate = truncated_evaluate,
                                          .refine = refine,
                                          .release = release,
                                          .truncation = &truncation,
                                          .is_root = is_root};

const struct holey *holey_of(const struct function *function)
{
    return function->type == &type ? ((const struct holey_function *)function)->holey : NULL;
}

struct function *holey_function(struct holey *h, struct complaint *complaint)
{
    struct holey_function *self = malloc(sizeof *self);
    struct last_mode *last = calloc(1, sizeof *last);
    if (!(self && last ? holey_nest(h, complaint) : complain_of_memory(complaint))) {
        free(self);
        free(last);
        free(h);
        return NULL;
    }
    holey_find_symmetry(h);
    holey_find_cores(h);
    *self = (struct holey_function){multipole_outline(h),
                                    {NULL, &holey_geometry, BETA_SQUARED, h->k, .loss = holey_loss(h),
                                     .radius = magnitude(h->centre) + h->radius, .media = holey_parts(h)},
                                    h,
                                    last};
    self->function.type = &type;
    self->function.owner = &self->guide;
    self->function.domain.type = &truncated_domain;
    self->function.domain.half_plane.level = level;
    return &self->function;
}
