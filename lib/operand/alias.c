#include "operand/alias.h"

#include "base/number.h"
#include "operand/graded.h"
#include "operand/material_name.h"
#include "operand/value_formula.h"

#include <stdlib.h>
#include <string.h>

/* The relative difference allowed between a parameter and its alias: enough for a spreadsheet's 15 digits. */
#define AGREEMENT 1e-11

/* A number in a file may have been rounded if it has six digits or more, as from printf's %g. */
#define COARSEST_PLACE 1e-5

/*
 * Bounds on |d log y / d log x|, by which the rounding of an operand x grows in the parameter y that it
 * gives: for an index (ε = n²), and for a material's ε(wavelength) away from a resonance.
 */
#define MOST_SENSITIVITY 2
#define MATERIAL_SENSITIVITY 20

/*
 * If a profile's radii have no unit but other lengths do, the radii are taken as micrometres, provided that
 * the last one lies in this range, as a fiber's would.
 */
#define LEAST_BARE_RADIUS 0.1
#define MOST_BARE_RADIUS 1000.0

/* How far rounding in a file may have moved x: half its last digit, taking it to have six digits or more. */
static double rounding_of(double x)
{
    return smaller(last_place(x), COARSEST_PLACE * fabs(x)) / 2;
}

/* The relative rounding error of an operand. One with under six digits was typed that way, and is exact. */
static double relative_rounding(const struct values *values, const char *name)
{
    double x = fabs(creal(values_get(values, name)));
    return x > 0 && isfinite(x) && last_place(x) <= COARSEST_PLACE * x ? last_place(x) / (2 * x) : 0;
}

/*
 * Whether a parameter's cell in a file could equal the `result` that its alias `o` gives, but for the
 * rounding of the cell and of the operands behind the result.
 */
static bool agrees_to_its_digits(const struct values *v, const struct operand *o, double complex cell,
                                 double complex result)
{
    double share = o->role == MATERIAL ? MATERIAL_SENSITIVITY *
                                             relative_rounding(v, values_find(v, "wavelength")  ? "wavelength"
                                                                  : values_find(v, "frequency") ? "frequency"
                                                                                                : "k")
                                       : MOST_SENSITIVITY * relative_rounding(v, o->name);
    share += o->role == APERTURE
                 ? MOST_SENSITIVITY * larger(relative_rounding(v, "n_b"), relative_rounding(v, "eps_b"))
                 : 0;
    double moved = (share + AGREEMENT) * magnitude(result);
    return fabs(creal(cell - result)) <= rounding_of(creal(cell)) + moved &&
           fabs(cimag(cell - result)) <= rounding_of(cimag(cell)) + (cimag(result) != 0 ? moved : 0);
}

/*
 * Sets the parameter `name` to the result of its alias `s`. If the parameter was given too, it must agree,
 * and is still replaced, since it may have been rounded.
 */
static bool set_parameter(struct problem *p, const struct setting *s, const char *name, double complex result,
                          struct complaint *complaint)
{
    const struct value *given = values_find(&p->values, name);
    if (given && !(magnitude(given->number - result) <= AGREEMENT * magnitude(result)) &&
        !(s->line && agrees_to_its_digits(&p->values, s->operand, given->number, result)))
        return complain(complaint, "it contradicts %s; give only one of the two%s", name,
                        s->line ? ", or if they were rounded, keep six digits or more" : "");
    return values_set(&p->values, name, result) || complain(complaint, "too many operands");
}

double complex alias_value(const struct operand *o, const struct values *values)
{
    double complex x = values_get(values, o->name);
    if (o->quantity == FREQUENCY)
        return 2 * PI / LIGHT_SPEED_UM_THZ * creal(x);
    if (o->role == WAVELENGTH || o->role == DIAMETER)
        return o->role == DIAMETER ? creal(x) / 2 : 2 * PI / creal(x);
    return x * x + (o->role == APERTURE ? values_get(values, "eps_b") : 0);
}

/* The permittivity of a material at the case's wavelength. */
static bool from_material(struct problem *p, const struct family *family, struct step *step,
                          struct complaint *complaint)
{
    const struct setting *s = step->setting;
    if (!values_find(&p->values, "k"))
        return complain(complaint, "a material needs the operand wavelength or k");
    if (!p->micrometres)
        return complain(complaint, "a material needs lengths with units, as in wavelength=1550nm");
    const struct value *given = values_find(&p->values, "wavelength");
    const struct material *material = step->material = material_named(p, family, s->text, complaint);
    double complex eps;
    p->made_of.wavelength = creal(given ? given->number : 2 * PI / values_get(&p->values, "k"));
    *(s->operand->medium != BACKGROUND ? &p->made_of.layer[s->operand->medium] : &p->made_of.background) =
        material;
    const char *doubt = material ? material_caution(material, p->made_of.wavelength) : NULL;
    if (doubt)
        complain(&p->warning, "%s=%.200s: %s", s->operand->name, s->text, doubt);
    return material && material_permittivity(material, p->made_of.wavelength, &eps, complaint) &&
           set_parameter(p, s, s->operand->target, eps, complaint);
}

/*
 * A material where k is the unknown. Its ε depends on k, so the parameter gets only a typical value, from the
 * middle of the material's range; dispersive.c supplies ε(k).
 */
static bool from_model(struct problem *p, const struct family *family, struct step *step,
                       struct complaint *complaint)
{
    const struct setting *s = step->setting;
    const struct material *material = step->material = material_named(p, family, s->text, complaint);
    if (!material)
        return false;
    if (!p->micrometres)
        return complain(complaint, "a material needs lengths with units, as in a=50nm");
    if (!material->formula.number || material->n.count || material->k.wavelength)
        return complain(complaint,
                        "a table has values at real wavelengths only, and cannot be continued to a complex "
                        "k; use a built-in material, a file with only a formula, or a formula in k");
    if (values_find(&p->values, s->operand->target))
        return complain(complaint, "it contradicts %s; give only one of the two", s->operand->target);
    double middle = isfinite(material->longest) ? sqrt(material->shortest * material->longest) : 1;
    return set_parameter(p, s, s->operand->target,
                         formula_permittivity(&material->formula, (struct dual){middle, 0}).v, complaint);
}

const char *profile_length(const struct problem *p, const struct family *family)
{
    return family->relation && family->relation->geometry->has_substrate ? "d1" : p->layered ? "a1" : "a";
}

bool alias_open_profile(struct problem *p, const struct family *family, const struct setting *s,
                        struct complaint *complaint)
{
    bool flat = family->relation->geometry->flat;
    if (!p->profile_path || p->profile.grading.flat != flat || strcmp(p->profile_path, s->text) != 0) {
        profile_free(&p->profile);
        free(p->profile_path);
        p->profile_path = NULL;
        if (!profile_read(&p->profile, s->text, flat, complaint))
            return false;
        if (!(p->profile_path = strdup(s->text)))
            return complain_of_memory(complaint);
    }
    if (p->profile.warning.text[0] && !p->skip_materials)
        complain(&p->warning, "profile=%.200s: %.280s", s->text, p->profile.warning.text);
    return p->has_profile = true;
}

/* A profile gives the core's radius or the first film's thickness, and the permittivity where it begins. */
static bool from_profile(struct problem *p, const struct family *family, const struct setting *s,
                         struct complaint *complaint)
{
    double radius = p->profile.radius;
    if (p->micrometres && !p->profile.micrometres &&
        (radius < LEAST_BARE_RADIUS || radius > MOST_BARE_RADIUS))
        return complain(complaint,
                        "its %s have no unit, and the last, %g, may not be micrometres; name the unit in "
                        "the header, as in %s (um)",
                        p->profile.grading.flat ? "positions" : "radii", radius,
                        position_name(family->relation));
    return set_parameter(p, s, profile_length(p, family), radius, complaint) &&
           set_parameter(p, s, p->layered ? "eps1" : "eps_c", grading_at(&p->profile.grading, 0), complaint);
}

/* Finds k from V = ka·sqrt(εμ − ε_b μ_b). For a graded core, ε is the highest permittivity in it. */
static bool from_v_number(struct problem *p, const struct family *family, const struct setting *s,
                          struct complaint *complaint)
{
    const struct values *v = &p->values;
    double a = creal(operand_value(family, v, p->layered ? "a1" : "a"));
    double complex eps = operand_value(family, v, p->layered ? "eps1" : "eps_c");
    const struct grading *grading = NULL;
    if (!isfinite(a) || !is_finite(eps))
        return complain(complaint, "it needs the core's radius and permittivity");
    if (!graded_core(p, family, &grading, complaint))
        return false;
    if (p->layered && values_find(v, "a2") && !grading && !values_find(v, "alpha"))
        return complain(complaint, "only a step-index or graded fiber has one; give k or wavelength");
    double contrast = creal((grading ? creal(grading->range->hi) : eps) *
                                operand_value(family, v, p->layered ? "mu1" : "mu_c") -
                            operand_value(family, v, "eps_b") * operand_value(family, v, "mu_b"));
    if (!(contrast > 0))
        return complain(complaint, "it needs a core that is denser than the background");
    return set_parameter(p, s, "k", creal(values_get(v, "v_number")) / (a * sqrt(contrast)), complaint);
}

/*
 * A stage that needs no dispersion trusts the permittivity that the stream has beside a material's name,
 * since the material's file may be gone. But if that number has been rounded, it tries the material too, so
 * that all stages solve the same guide.
 */
static bool from_trusted_cell(struct problem *p, const struct family *family, struct step *step)
{
    double eps = creal(values_get(&p->values, step->setting->operand->target));
    if (isfinite(eps) && last_place(eps) > AGREEMENT / 10 * fabs(eps)) {
        struct complaint ignored, warning = p->warning;
        from_material(p, family, step, &ignored);
        p->warning = warning;
    }
    return true;
}

bool alias_derive(struct problem *p, const struct family *family, struct step *step,
                  struct complaint *complaint)
{
    const struct setting *s = step->setting;
    switch (s->operand->role) {
    case MATERIAL:
        if (is_of_frequency(family))
            return from_model(p, family, step, complaint);
        return p->skip_materials && values_find(&p->values, s->operand->target)
                   ? from_trusted_cell(p, family, step)
                   : from_material(p, family, step, complaint);
    case PROFILE:
        return from_profile(p, family, s, complaint);
    case V_NUMBER:
        return from_v_number(p, family, s, complaint);
    case APERTURE:
        if (!values_find(&p->values, "eps_b"))
            return complain(complaint, "it needs n_b, eps_b or material_b");
        p->made_of.core_follows = true;
        break;
    default:
        break;
    }
    return set_parameter(p, s, s->operand->target, alias_value(s->operand, &p->values), complaint);
}
