/* Hints that follow from a case's values. */
#include "operand/hints.h"

#include "guide/layered/relation/stack_function.h"
#include "guide/layered/stack/bounds.h"
#include "operand/holey_search.h"
#include "operand/value_formula.h"

/* The kinds of hint, as bits of `shown`. */
enum {
    STRAY_I = 1,
    BARE_TERM = 2,
    GAIN = 4,
    GAIN_IN_FILE = 8,
    MIXED_UNITS = 16,
    EMPTY_RADIUS = 32,
    EMPTY_MEDIUM = 64,
    ODD_INDEX = 128,
    OF_CIRCLES = 256,
    BARE_SIEMENS = 512,
    CONSTANT_X = 1024,
    FIXED_WAVELENGTH = 2048
};

#define MOST_GAIN 0.1    /* −Im n / Re n: no amplifier has more; a metal typed as n − ik does */
#define LARGE_LENGTH 100 /* µm; from here on, a formula's bare numbers were probably meant as nanometres */

/* Bare wavelengths in these ranges are probably in nanometres, or in micrometres. */
#define LEAST_IN_NM 100
#define MOST_IN_UM 20

/*
 * Beyond these limits a guide is too small or too large to be of use, but would be ordinary if one of its
 * lengths were in another unit.
 */
#define LEAST_V 0.3
#define MOST_V 1000
#define LEAST_HOLLOW_SIZE 0.3 /* a size is the outer radius over the wavelength */
#define LEAST_SIZE 0.005
#define MOST_SIZE 1000
#define LEAST_V_WITH_UNITS 0.05 /* units that were written out deserve more trust */
#define LEAST_WAVELENGTH 0.01   /* µm */
#define LEAST_BARE_SHEET 1e-3
#define MOST_INDEX 100 /* of a medium with no loss */

/* True only the first time that it is called for this kind of hint. */
static bool is_new(struct hints *hints, unsigned kind)
{
    bool first = !(hints->shown & kind);
    hints->shown |= kind;
    return first;
}

/* A constant does not follow the wavelength, so a medium that uses one in its place has no dispersion. */
static void check_constant(struct hints *hints, const struct problem *p, const struct family *family,
                           const struct setting *s, const char *name)
{
    double complex wavelength = operand_value(family, &p->values, "wavelength");
    bool follows = false;
    for (const struct step *step = p->step; step < p->step + p->steps; step++)
        follows |= step->formula && !strcmp(step->setting->operand->name, name);
    if (family->relation && is_constant(family, name) && !follows && is_permittivity(s->operand) &&
        strchr("lLw", *name) &&
        magnitude(operand_value(family, &p->values, name) - wavelength) < 1e-12 * magnitude(wavelength) &&
        is_new(hints, FIXED_WAVELENGTH))
        give_hint(hints,
                  "%s is a constant, so %s does not follow the wavelength, and the group index and the "
                  "dispersion leave that medium's out. If it is the wavelength, write %s=wavelength",
                  name, s->operand->name, name);
}

static void check_formula(struct hints *hints, const struct problem *p, const struct family *family,
                          const struct setting *s)
{
    const char *name = s->operand->name;
    if (!(hints->shown & STRAY_I) &&
        hint_at_stray_i(hints, name, s->text, is_permittivity(s->operand) && family->relation))
        hints->shown |= STRAY_I | GAIN; /* a stray i would explain any gain, so that needs no hint */
    struct values names;
    struct complaint none;
    bool constants = false, x = false;
    for (size_t i = 0, count = family->constants && formula_names(s, NULL, &names, &none) ? names.count : 0;
         i < count; i++) {
        constants |= is_constant(family, names.item[i].name); /* which may be a length, or a number */
        x |= !strcmp(names.item[i].name, "x");
        check_constant(hints, p, family, s, names.item[i].name);
    }
    if (x && !*p->position && family->relation->geometry->flat && s->operand->layer &&
        is_permittivity(s->operand) && is_new(hints, CONSTANT_X))
        give_hint(hints,
                  "%s=%.100s is a uniform film, since x is given a value. For a graded one, in which x is "
                  "the height, leave that value out; for no hint, give the constant another name",
                  name, s->text);
    if (s->operand->quantity != LENGTH || !p->micrometres || constants || hints->shown & BARE_TERM)
        return;
    double length = creal(values_get(&p->values, name));
    if ((hints->other_unit || formula_units(s).count || length >= LARGE_LENGTH) &&
        !formula_is_homogeneous(s, scope_of(p, family), "", 0, OF_LENGTH) && is_new(hints, BARE_TERM))
        give_hint(
            hints,
            "%s=%.100s is read as %.7gum, since names and bare numbers in it are micrometres, and a unit "
            "belongs to the number before it. To say what you mean, give each length its unit, as in "
            "a1+60nm or a1+60um",
            name, s->text, length);
}

/* Hints at an index that no material has: a negative one, or a huge real one. Returns whether it is such. */
static bool check_index(struct hints *hints, const struct problem *p, const struct setting *s)
{
    double complex n = values_get(&p->values, s->operand->name);
    bool odd = creal(n) < 0 || (creal(n) > MOST_INDEX && cimag(n) == 0);
    if (odd && is_new(hints, ODD_INDEX))
        give_hint(hints,
                  "%s=%.100s is read as an index of %.6g, and only its square counts. %s. To give that "
                  "square without this hint, write it as %s",
                  s->operand->name, s->text, creal(n),
                  creal(n) < 0 ? "If it is a permittivity, give it as one"
                               : "Lengths in a formula are micrometres if they have units",
                  s->operand->target);
    return odd;
}

/* Engineers write a lossy index as n − jk, for fields that vary as exp(jωt). Here that is gain. */
static void check_medium(struct hints *hints, const struct problem *p, const struct setting *s)
{
    const struct operand *o = s->operand;
    double complex eps = values_get(&p->values, parameter_of(o)), n = csqrt(eps);
    for (const struct step *step = p->step; step < p->step + p->steps; step++)
        if (step->setting == s && step->dispersive)
            return;
    if (o->role == MATERIAL && is_new(hints, GAIN_IN_FILE))
        give_hint(
            hints,
            "%s=%.100s has k = %.6g, which is read as gain, since the index is n + ik. For loss, make k "
            "positive in the file. For gain, leave it as it is",
            o->name, s->text, cimag(n));
    if (o->role == MATERIAL || o->role == APERTURE || !(-cimag(n) > MOST_GAIN * creal(n)) ||
        !is_new(hints, GAIN))
        return;
    double complex lossy = o->role == INDEX ? conj(n) : conj(eps);
    give_hint(hints,
              "%s=%.100s is read as a medium with strong gain, since loss is a positive imaginary part. For "
              "loss, as in a metal, write %s=%.10g%+.10gi. For gain, leave it as it is",
              o->name, s->text, o->name, creal(lossy), cimag(lossy));
}

/* Graphene's σ is about 1e-4 S, and 1e-4 as a bare value is a sheet far too weak to be of use. */
static void check_sheet(struct hints *hints, const struct setting *s)
{
    double complex sigma;
    bool unit;
    if (setting_is_number(s, &sigma, &unit) && !unit && sigma != 0 && magnitude(sigma) < LEAST_BARE_SHEET &&
        is_new(hints, BARE_SIEMENS))
        give_hint(hints,
                  "%s=%.60s is read as the conductivity times the impedance of vacuum. If it is in siemens, "
                  "write %s=%.60sS",
                  s->operand->name, s->text, s->operand->name, s->text);
}

/*
 * The V number, from the largest contrast with the background. NaN if there is a metal, for which V means
 * little, or a medium that depends on the unknown.
 */
static double dielectric_v(const struct stack *stack, double k)
{
    double contrast = 0;
    for (int i = 0; i <= stack->layers; i++) {
        if (medium_clarity(&stack->layer[i].medium) < 0 || stack_is_conductor(stack, i) ||
            has_sheet(&stack->layer[i]) || stack_varies(stack, i, false) || stack_varies(stack, i, true))
            return NAN;
        contrast = larger(stack_contrast(stack, i, stack_outer_density(stack)), contrast);
    }
    return k * stack_radius(stack) * sqrt(contrast);
}

/* Hints at lengths with no units that seem to mix nanometres and micrometres, as in a=4.1 wavelength=1550. */
static void check_bare_lengths(struct hints *hints, const struct problem *p, const struct stack *stack)
{
    const struct value *given = values_find(&p->values, "wavelength");
    given = given ? given : values_find(&p->values, "wavelength_from");
    if (!given || stack_radius(stack) == 0 || stack_has_sheet(stack))
        return;
    double wavelength = creal(given->number), size = stack_radius(stack) / wavelength;
    double v = dielectric_v(stack, 2 * PI / wavelength);
    bool hollow = stack->unknown == BETA_SQUARED && stack_cannot_guide(stack);
    bool small = size < LEAST_SIZE ||
                 (wavelength >= LEAST_IN_NM && (v < LEAST_V || (hollow && size < LEAST_HOLLOW_SIZE)));
    bool large = size > MOST_SIZE ||
                 (wavelength <= MOST_IN_UM && stack->unknown == BETA_SQUARED && !hollow && v > MOST_V);
    if ((small || large) && is_new(hints, MIXED_UNITS))
        give_hint(
            hints,
            "lengths with no unit are read in one and the same unit, so %s=%.7g is %.3g times the %s, %.7g. "
            "If their units differ, write them, as in %.7g%s and %.7g%s. If not, give both the same one",
            given->name, wavelength, 1 / size, stack->geometry->has_substrate ? "films' thickness" : "radius",
            stack_radius(stack), wavelength, small ? "nm" : "um", stack_radius(stack), small ? "um" : "nm");
}

/* Hints at a wavelength that is absurd for the guide's size, although the lengths have units. */
static void check_wavelength(struct hints *hints, const struct stack *stack)
{
    double wavelength = 2 * PI / creal(stack->k), v = dielectric_v(stack, creal(stack->k));
    double size = stack_radius(stack) / wavelength;
    if (((v > 0 && v < LEAST_V_WITH_UNITS && size < LEAST_SIZE) ||
         (size > MOST_SIZE && wavelength < LEAST_WAVELENGTH)) &&
        is_new(hints, MIXED_UNITS))
        give_hint(hints,
                  "the wavelength is read as %.7gum, which is %.3g times the guide's size; k is in 1/um. If "
                  "that is not meant, check the units",
                  wavelength, 1 / size);
}

void hint_at_case(struct hints *hints, const struct problem *p, const struct family *family,
                  const struct setting *settings, size_t count)
{
    const struct stack *stack = stack_of(p->function);
    for (const struct step *step = p->step; step < p->step + p->steps; step++)
        if (step->formula) {
            for (const struct setting *s = settings; s < settings + count && step->setting->line; s++)
                hint_note_unit(hints, s->operand, formula_units(s).exponent);
            check_formula(hints, p, family, step->setting);
        }
    if (!family->relation)
        return;
    for (const struct setting *s = settings; s < settings + count; s++)
        if (!(s->operand->role == INDEX && check_index(hints, p, s)) && is_permittivity(s->operand) &&
            cimag(values_get(&p->values, parameter_of(s->operand))) < 0)
            check_medium(hints, p, s);
    for (const struct setting *s = settings; s < settings + count; s++)
        if (is_sheet(s->operand))
            check_sheet(hints, s);
    struct complaint advice;
    if (!stack && !(hints->shown & OF_CIRCLES) && holey_advise(p->function, &p->values, &advice) &&
        is_new(hints, OF_CIRCLES))
        give_hint(hints, "%s", advice.text);
    if (!stack)
        return;
    if (!p->micrometres && !(hints->shown & MIXED_UNITS))
        check_bare_lengths(hints, p, stack);
    else if (!(hints->shown & MIXED_UNITS) && stack->unknown != WAVENUMBER)
        check_wavelength(hints, stack);
}

void hint_at_empty_cell(struct hints *hints, const struct problem *p, const struct setting *empty,
                        const struct setting *settings, size_t count)
{
    const char *name = parameter_of(empty->operand);
    bool radius = !strcmp(name, "a") && !p->layered && !p->has_profile, substrate = !strcmp(name, "eps_s");
    if (!empty->operand->physical || empty->operand->role == UNIT ||
        !(radius || substrate || !strcmp(name, "eps_b")))
        return;
    for (const struct setting *s = settings; s < settings + count; s++)
        if (s->operand->role != UNIT && !strcmp(parameter_of(s->operand), name))
            return;
    if (is_new(hints, radius ? EMPTY_RADIUS : EMPTY_MEDIUM))
        give_hint(hints,
                  "line %ld, column %d: %s is empty, so it is read as the default, %s. Write that value "
                  "there, or the one that you mean",
                  empty->line, empty->column + 1, empty->operand->name,
                  radius      ? "a radius of 1"
                  : substrate ? "the same as the background"
                              : "vacuum, with n = 1");
}
