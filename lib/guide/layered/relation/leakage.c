/*
 * Poynting's theorem for the disc within any radius R:
 *
 *     2 Im β · (the power along the axis) = (the power that leaves through R) + (the power absorbed)
 *
 * An evanescent mode carries no power. The same theorem between the mode and its backward twin, which has E_z
 * and H_t negated, gives −2 Re β · (the reactive power along the axis) on the left instead.
 *
 * Each term comes from the fields with relative accuracy, however thick the barrier that they have crossed.
 * energy_balance.c does the same for the other unknowns.
 */
#include "guide/layered/relation/leakage.h"

#include "guide/layered/relation/best_engine.h"
#include "guide/layered/relation/energy_balance.h"
#include "guide/layered/relation/integrals.h"

#include <stdlib.h>

#define SURE_DIGITS 1e8 /* an imaginary part this many times the root's error needs no help */
/* Relative; an imaginary part that agrees this well may be the better of the two. */
#define INTEGRAL_ERROR 1e-7
#define BEND_STEPS 3

/* Im β². NaN if the mode carries too little power to tell. */
static double balance(const struct layered_mode *mode, bool evanescent)
{
    const struct stack *stack = &mode->stack;
    struct integrals sums = {0};
    double end = mode_decays(mode) ? INFINITY : mode_radiating_radius(mode);
    for (int i = 0; i < stack->layers; i++)
        if (!integrate_medium(mode, i, end, &sums))
            return NAN;
    struct integrals outside = {0}; /* apart, so that a faint field there is followed to its own end */
    if (!integrate_medium(mode, stack->layers, end, &outside))
        return NAN;
    double flux = evanescent ? sums.reactive + outside.reactive : sums.flux + outside.flux;
    double lost = mode_outflow(mode, end, evanescent) +
                  (evanescent ? sums.imbalance + outside.imbalance : sums.absorbed + outside.absorbed);
    if (!(fabs(flux) > 1e-6 * sums.flux_size))
        return NAN;
    return (evanescent ? -cimag(stack->beta) : creal(stack->beta)) * lost / flux;
}

static void set_imaginary_part(const struct function *function, struct root *root, double part)
{
    root->z = CMPLX(creal(root->z), part);
    root->offset = CMPLX(creal(root->offset), part - cimag(function->domain.cut.branch));
    if (function->domain.cut.exists)
        root->log_offset = log_near(root->offset, cimag(root->log_offset));
}

/*
 * Near the real axis a bend's relation keeps the digits of its imaginary part, so Newton's method on that
 * part alone finds the loss. It starts from zero if the part in hand is noise.
 */
static void refine_bend(const struct function *function, const struct stack *stack, struct root *root)
{
    double part = fabs(cimag(root->z)) < root->error ? 0 : cimag(root->z);
    for (int i = 0; i < BEND_STEPS; i++) {
        struct relation_value at;
        best_engine()->relation(&(struct query){stack, &(struct chart){.turn = 1}, NULL, WANT_SLOPE}, 1,
                                &(struct place){CMPLX(creal(root->z), part), 0, false}, &at);
        part -= cimag(quotient(at.f.v, at.f.d));
    }
    if (fabs(part - cimag(root->z)) <= root->error)
        set_imaginary_part(function, root, part);
}

static void refine_by_fields(const struct function *function, const struct stack *stack, struct root *root)
{
    if (!(fabs(cimag(root->z)) < SURE_DIGITS * root->error) ||
        magnitude(root->offset) < SURE_DIGITS * root->error)
        return;
    /* An imaginary part that is only noise would decide whether the field outside decays. */
    struct root level = *root;
    if (fabs(cimag(root->z)) < root->error)
        set_imaginary_part(function, &level, 0);
    struct layered_mode *mode = calloc(1, sizeof *mode);
    double part = NAN;
    if (mode && layered_open(mode, stack, function, &level))
        part = stack->unknown == BETA_SQUARED ? balance(mode, creal(root->z) < 0)
                                              : energy_balance(mode, cimag(level.z));
    double change = fabs(part - cimag(root->z));
    if (change <= root->error && change > INTEGRAL_ERROR * fabs(part))
        set_imaginary_part(function, root, part);
    if (mode)
        layered_free(mode);
    free(mode);
}

void leakage_refine(const struct function *function, const struct stack *stack, struct root *root)
{
    if (root->order != 1)
        return;
    if (stack->unknown != BETA_SQUARED) {
        /* A bare rod or sphere has a closed form, which keeps the digits of a tiny imaginary part by itself.
         */
        if (cimag(stack->beta) == 0 && !stack_is_bare(stack))
            refine_by_fields(function, stack, root);
        return;
    }
    if (stack->bend > 0) {
        if (fabs(cimag(root->z)) < SURE_DIGITS * root->error && creal(root->z) > 0)
            refine_bend(function, stack, root);
        return;
    }
    /*
     * Without loss, complex roots come in conjugate pairs. So a lone root this near the real axis is on it.
     */
    if (stack_loss(stack) == LOSSLESS && fabs(cimag(root->log_offset)) < PI / 2) {
        if (fabs(cimag(root->log_offset)) < root->log_error && !function->domain.second.exists &&
            function->domain.cut.exists) {
            root->z = creal(root->z);
            root->offset = creal(root->offset);
            root->log_offset = creal(root->log_offset);
        }
        return;
    }
    if (!stack_is_rod(stack))
        refine_by_fields(function, stack, root);
}
