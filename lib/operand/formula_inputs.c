#include "operand/formula_inputs.h"

#include "formula/parse/foreign.h"
#include "operand/value_formula.h"

#include <ctype.h>

bool is_variable_of(const struct problem *p, const struct family *family, const struct operand *o,
                    const char *name, const char **fault)
{
    bool of_medium = is_permittivity(o) && o->role != APERTURE && o->role != MATERIAL;
    *fault = NULL;
    if (!strcmp(name, p->position)) {
        bool flat = family->relation->geometry->flat;
        if (!of_medium || o->medium == BACKGROUND || (flat && !o->layer))
            *fault = flat ? "only the permittivity or index of a film may use x; give a graded substrate as "
                            "a thick film"
                          : "only the permittivity or index of a core or layer may use r";
        return true;
    }
    return is_of_frequency(family) && !strcmp(name, "k") && (of_medium || is_permeability(o) || is_sheet(o));
}

/* The step that made a medium vary, if `name` gives that medium's parameter. */
static const struct step *varying_step(const struct problem *p, const struct family *family, const char *name)
{
    struct operand asked;
    for (const struct step *step = p->step; step < p->step + p->steps; step++)
        if ((step->dispersive || step->graded) && family_operand(family, name, &asked) &&
            !strcmp(parameter_of(step->setting->operand), parameter_of(&asked)))
            return step;
    return NULL;
}

static bool check_graphene(const struct problem *p, const struct family *family, const struct setting *s,
                           struct complaint *complaint)
{
    struct graphene g = graphene_of(family, &p->values);
    if (!is_sheet(s->operand))
        return complain(complaint,
                        "graphene is a sheet and no medium; give it as sigma_s=graphene or sigma1=graphene");
    if (isnan(g.fermi) || isnan(g.relaxation))
        return complain(complaint, "graphene needs the operand %s",
                        isnan(g.fermi) ? "fermi, its Fermi level in eV"
                                       : "relaxation, its relaxation time in ps");
    if (!p->micrometres)
        return complain(complaint, "graphene needs lengths with units, as in wavelength=10um");
    if (is_of_frequency(family))
        return !strcmp(s->text, GRAPHENE) ||
               complain(complaint, "where k is the unknown, graphene cannot be part of a formula");
    return values_find(&p->values, "k") ||
           complain(complaint, "graphene needs the operand wavelength, frequency or k");
}

static bool refuse_unknown(const struct family *family, const struct setting *s, const char *name,
                           struct complaint *complaint)
{
    struct operand known;
    bool is_operand = family_operand(family, name, &known) && known.role != CONSTANT,
         whole = !strcmp(s->text, name);
    const char *foreign = !family->relation && isupper((unsigned char)*name) ? foreign_constant(name) : "";
    const struct unit *unit = leading_unit(name, OF_LENGTH);
    if (!family->relation && name[1] && unit)
        return complain(complaint, "it is not a finite number; only a guide's lengths take a unit");
    if (family->relation && (!strcmp(name, "r") || !strcmp(name, "x")) && *position_name(family->relation) &&
        is_permittivity(s->operand))
        return complain(complaint, "'%s' has no value; the position in this guide is %s", name,
                        position_name(family->relation));
    if (family->relation && !strcmp(name, "frequency"))
        return complain(complaint, "frequency needs lengths with units");
    return complain(complaint, "%s'%s' is not an operand that has a value%s",
                    whole ? "it is not a finite number, and " : "", name,
                    *foreign                                          ? foreign
                    : is_operand                                      ? ""
                    : family->relation && !whole && strlen(name) <= 2 ? "; to make it a constant, give it one"
                                                                      : family_suggest(family, name).text);
}

bool input_is_usable(const struct problem *p, const struct family *family, const struct setting *s,
                     const char *name, struct complaint *complaint)
{
    const struct step *varying = varying_step(p, family, name);
    if (varying && varying->dispersive)
        return complain(
            complaint,
            "it uses a medium that depends on k; write that formula out here too, or name it as a constant");
    if (varying && is_permittivity(s->operand) && varying->setting->operand->medium == s->operand->medium)
        return complain(complaint,
                        "%s is graded, and stands only for its value where the layer begins; name the "
                        "profile as a constant, and use that in both",
                        name);
    if (family->has_graphene && !strcmp(name, GRAPHENE))
        return check_graphene(p, family, s, complaint);
    bool bare_frequency = family->relation && !p->micrometres && !strcmp(name, "frequency");
    return (!bare_frequency && !isnan(creal(operand_value(family, &p->values, name)))) ||
           refuse_unknown(family, s, name, complaint);
}

bool units_suit(const struct problem *p, const struct family *family, const struct setting *s,
                const struct values *names, const char *variable, double complex at,
                struct complaint *complaint)
{
    static const char *const faults[] = {
        [OF_LENGTH] = "it is no length, so its units must cancel; give one to every length in it, or to none",
        [OF_FREQUENCY] =
            "it is no frequency, so a unit of frequency in it must cancel, as in (9eV/frequency)^2",
        [OF_CONDUCTANCE] = "it is no conductivity, so a unit of conductance in it must cancel"};
    struct units units = formula_units(s);
    enum dimension own = unit_dimension(s->operand);
    bool may_name_length = false, names_frequency = false;
    for (size_t i = 0; i < names->count; i++) {
        may_name_length |=
            is_constant(family, names->item[i].name) && strcmp(names->item[i].name, variable) != 0;
        names_frequency |= dimension_of(family, names->item[i].name, OF_FREQUENCY);
    }
    if (own == OF_FREQUENCY && !units.of[own] && !names_frequency)
        return complain(complaint, "a frequency needs a unit: %s", units_of(own));
    for (enum dimension d = OF_LENGTH; d < COUNT(faults); d++)
        if (d != own && units.of[d] && !(d == OF_LENGTH && may_name_length) &&
            !formula_is_homogeneous(s, scope_of(p, family), variable, at, d))
            return complain(complaint, "%s",
                            s->operand->role == WAVELENGTH && d == OF_FREQUENCY
                                ? "that is a frequency; give it as the operand frequency"
                                : faults[d]);
    return true;
}
