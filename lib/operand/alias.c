#include "operand/alias.h"

#include "operand/dispersive.h"
#include "operand/graded.h"
#include "operand/value_formula.h"

#include <stdlib.h>
#include <string.h>

#define AGREEMENT 1e-11 /* between two ways of giving one parameter: enough for a spreadsheet's 15 digits */

/* Radii with no unit, among lengths that have one, are micrometres if the last is a fiber's. */
#define LEAST_BARE_RADIUS 0.1
#define MOST_BARE_RADIUS 1000.0

static bool give(struct problem *p, const char *name, double complex result, struct complaint *complaint)
{
    const struct value *given = values_find(&p->values, name);
    if (given)
        return magnitude(given->number - result) <= AGREEMENT * magnitude(result) ||
               complain(complaint, "it contradicts %s; give only one of the two", name);
    return values_set(&p->values, name, result) || complain(complaint, "too many operands");
}

double complex alias_value(const struct operand *o, const struct values *values)
{
    double complex x = values_get(values, o->name);
    if (o->role == WAVELENGTH || o->role == DIAMETER)
        return o->role == DIAMETER ? creal(x) / 2 : 2 * PI / creal(x);
    return x * x + (o->role == APERTURE ? values_get(values, "eps_b") : 0);
}

static bool from_material(struct problem *p, const struct setting *s, struct complaint *complaint)
{
    if (p->skip_materials && values_find(&p->values, s->operand->target))
        return true;
    if (!values_find(&p->values, "k"))
        return complain(complaint, "a material needs the operand wavelength or k");
    if (!p->micrometres)
        return complain(complaint, "a material needs lengths with units, as in wavelength=1550nm");
    const struct value *given = values_find(&p->values, "wavelength");
    const struct material *material = shelf_find(&p->shelf, s->text, complaint);
    double complex eps;
    p->glass.wavelength = creal(given ? given->number : 2 * PI / values_get(&p->values, "k"));
    *(s->operand->medium != BACKGROUND ? &p->glass.layer[s->operand->medium] : &p->glass.background) =
        material;
    if (material && material_lacks_k(material, p->glass.wavelength))
        complain(&p->doubt, "%s=%.200s: its table of k does not reach this wavelength, so k is taken as 0",
                 s->operand->name, s->text);
    return material && material_permittivity(material, p->glass.wavelength, &eps, complaint) &&
           give(p, s->operand->target, eps, complaint);
}

/* With k unknown, the value is only a typical one. */
static bool from_model(struct problem *p, const struct setting *s, struct complaint *complaint)
{
    const struct material *material = shelf_find(&p->shelf, s->text, complaint);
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
    return give(p, s->operand->target, formula_permittivity(&material->formula, (struct dual){middle, 0}).v,
                complaint);
}

bool alias_open_profile(struct problem *p, const struct setting *s, struct complaint *complaint)
{
    if (!p->profile_path || strcmp(p->profile_path, s->text) != 0) {
        grading_free(&p->profile.grading);
        free(p->profile_path);
        p->profile_path = NULL;
        if (!profile_read(&p->profile, s->text, complaint))
            return false;
        if (!(p->profile_path = strdup(s->text)))
            return complain_of_memory(complaint);
    }
    if (p->profile.doubt.text[0] && !p->skip_materials)
        complain(&p->doubt, "profile=%.200s: %.280s", s->text, p->profile.doubt.text);
    return p->has_profile = true;
}

static bool from_profile(struct problem *p, struct complaint *complaint)
{
    double radius = p->profile.radius;
    if (p->micrometres && !p->profile.micrometres &&
        (radius < LEAST_BARE_RADIUS || radius > MOST_BARE_RADIUS))
        return complain(complaint,
                        "its radii have no unit, and the last, %g, may not be micrometres; name the unit in "
                        "the header, as in r (um)",
                        radius);
    return give(p, p->layered ? "a1" : "a", radius, complaint) &&
           give(p, p->layered ? "eps1" : "eps_c", grading_at(&p->profile.grading, 0), complaint);
}

/* V = ka·sqrt(εμ − ε_bμ_b), for a graded core at its densest. */
static bool from_v_number(struct problem *p, const struct family *family, struct complaint *complaint)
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
    double contrast =
        creal((grading ? creal(grading->high) : eps) * operand_value(family, v, p->layered ? "mu1" : "mu_c") -
              operand_value(family, v, "eps_b") * operand_value(family, v, "mu_b"));
    if (!(contrast > 0))
        return complain(complaint, "it needs a core that is denser than the background");
    return give(p, "k", creal(values_get(v, "v_number")) / (a * sqrt(contrast)), complaint);
}

bool alias_derive(struct problem *p, const struct family *family, const struct setting *s,
                  struct complaint *complaint)
{
    switch (s->operand->role) {
    case MATERIAL:
        return is_of_frequency(family) ? from_model(p, s, complaint) : from_material(p, s, complaint);
    case PROFILE:
        return from_profile(p, complaint);
    case V_NUMBER:
        return from_v_number(p, family, complaint);
    case APERTURE:
        if (!values_find(&p->values, "eps_b"))
            return complain(complaint, "it needs n_b, eps_b or material_b");
        p->glass.core_follows = true;
        break;
    default:
        break;
    }
    return give(p, s->operand->target, alias_value(s->operand, &p->values), complaint);
}
