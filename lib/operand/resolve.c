/*
 * Operands may depend on one another in any order. Each pass works out those whose inputs are known. If a
 * pass makes no progress, the operands that are left form a cycle.
 */
#include "operand/resolve.h"

#include "formula/parse/foreign.h"
#include "operand/alias.h"
#include "operand/dispersive.h"
#include "operand/formula_inputs.h"
#include "operand/material_name.h"
#include "operand/named_parts.h"
#include "operand/structure.h"
#include "operand/value_formula.h"

#include <stdio.h>
#include <string.h>

/* A graded medium's units are checked this many µm into it, since at r = 0 any units would pass. */
#define PROBED_RADIUS 0.37

enum { FORMULA_PENDING = 1, ALIAS_PENDING = 2 };

struct resolver {
    struct problem *problem;
    const struct family *family;
    const struct setting *settings;
    size_t count;
    unsigned char pending[MAX_VALUES]; /* for each setting, the work still to do */
    bool no_formulas;                  /* no operand is a formula, so only the aliases need a pass */
    bool no_aliases;
    struct complaint *complaint;
};

static bool refuse(const struct resolver *r, const struct setting *s, const char *cause)
{
    return complain(r->complaint, "%s", cause) || setting_blame(s, r->complaint);
}

/*
 * Decides whether the guide is given by a lone core (a, eps_c) or by numbered layers (a1, eps1), and counts
 * the layers. A mixture is refused.
 */
static bool choose_form(struct resolver *r, int *layers)
{
    const struct setting *core = NULL, *layer = NULL;
    for (const struct setting *s = r->settings; s < r->settings + r->count && r->family->relation; s++) {
        if (s->operand->layer > MAX_LAYERS)
            return complain(r->complaint, "more layers than the limit of %d", MAX_LAYERS) ||
                   setting_blame(s, r->complaint);
        *layers = s->operand->layer > *layers ? s->operand->layer : *layers;
        layer = s->operand->layer ? s : layer;
        core = is_of_core(parameter_of(s->operand)) ? s : core;
    }
    r->problem->layered = layer || (!core && r->family->relation && r->family->relation->layered);
    return !(core && layer) ||
           complain(r->complaint,
                    "it is of a lone core, but %s is of layers; number the core too, as in a1 and eps1",
                    layer->operand->name) ||
           setting_blame(core, r->complaint);
}

/* Takes the operands that are plain numbers, marks the others as pending, and checks the lengths' units. */
static bool read_numbers(struct resolver *r)
{
    struct problem *p = r->problem;
    const struct setting *length[2] = {NULL, NULL}; /* one without a unit, and one with */
    const struct setting *bare_frequency = NULL;
    bool declared = false;
    for (size_t i = 0; i < r->count; i++) {
        const struct setting *s = &r->settings[i];
        double complex number;
        bool unit = false;
        r->pending[i] = s->operand->role >= WAVELENGTH ? ALIAS_PENDING : 0;
        r->no_aliases &= !r->pending[i];
        if (s->operand->role == UNIT && strcmp(s->text, "um") != 0)
            return refuse(r, s, "this can only be um; put other units on the lengths");
        declared |= s->operand->role == UNIT;
        p->has_search_operands |= s->operand->role == REGION;
        if (s->operand->role == PROFILE && !alias_open_profile(p, r->family, s, r->complaint))
            return setting_blame(s, r->complaint);
        if (is_text(s->operand)) {
            length[1] = s->operand->role == PROFILE && p->profile.micrometres ? s : length[1];
        } else if (is_part(p, s->operand->name)) {
            continue;
        } else if (!setting_is_number(s, &number, &unit)) {
            struct units units = formula_units(s);
            r->pending[i] |= FORMULA_PENDING;
            r->no_formulas = false;
            length[1] = units.of[OF_LENGTH] || units.of[OF_FREQUENCY] ? s : length[1];
        } else if (!setting_check(s, number, r->complaint)) {
            return false;
        } else if (!values_set(&p->values, key_of(s->operand), number)) {
            return complain(r->complaint, "too many operands");
        } else if (s->operand->quantity == LENGTH || (unit && unit_dimension(s->operand) <= OF_FREQUENCY)) {
            length[unit] = s;
        } else if (s->operand->quantity == FREQUENCY) {
            bare_frequency = s;
        }
    }
    if (bare_frequency && !declared)
        return complain(r->complaint, "a frequency needs a unit: %s", units_of(OF_FREQUENCY)) ||
               setting_blame(bare_frequency, r->complaint);
    p->micrometres = declared || length[1];
    if (length[0] && length[1] && !declared)
        return complain(r->complaint, "it has no unit, but %s has one; give units to all lengths or to none",
                        length[1]->operand->name) ||
               setting_blame(length[0], r->complaint);
    return true;
}

/*
 * The pending operand that will give `name` its value, or NULL. A stream holds both a parameter and its
 * alias, such as k and wavelength; then too, whatever uses k waits for the alias.
 */
static const struct setting *source_of(const struct resolver *r, const char *name)
{
    struct operand asked;
    if (r->family->has_graphene && !strcmp(name, GRAPHENE)) {
        static const char *const inputs[] = {"k", "fermi", "relaxation", "temperature"};
        const struct setting *source = NULL;
        for (size_t i = 0; i < COUNT(inputs) && !source; i++)
            source = source_of(r, inputs[i]);
        return source;
    }
    if (!family_operand(r->family, name, &asked))
        return NULL;
    bool in_profile = !strcmp(name, profile_length(r->problem, r->family)) ||
                      !strcmp(name, r->problem->layered ? "eps1" : "eps_c");
    for (size_t i = 0; i < r->count; i++) {
        const struct operand *o = r->settings[i].operand;
        if ((r->pending[i] & FORMULA_PENDING && !strcmp(o->name, name)) ||
            (r->pending[i] & ALIAS_PENDING && asked.role != CONSTANT &&
             (o->role == PROFILE ? in_profile : !strcmp(o->target, name))))
            return &r->settings[i];
    }
    if (values_find(&r->problem->values, name))
        return NULL;
    if (asked.role == PARAMETER && asked.component) /* it stands for the plain value */
        asked.name[strlen(name) - 2] = '\0';
    return asked.role >= WAVELENGTH && asked.role <= INDEX ? source_of(r, asked.target)
           : asked.role == PARAMETER && asked.component    ? source_of(r, asked.name)
                                                           : NULL;
}

/*
 * Checks the names in a formula, and refuses one that will never have a value. Sets `*variable` to "r", "x"
 * or "k" if the formula varies with that, and `*awaited` to an input that is still pending.
 */
static bool check_inputs(const struct resolver *r, const struct setting *s, const struct values *names,
                         const char **variable, const struct setting **awaited)
{
    for (const struct value *name = names->item; name < names->item + names->count; name++) {
        const struct setting *source = source_of(r, name->name);
        const char *fault;
        *awaited = source ? source : *awaited;
        if (is_variable_of(r->problem, r->family, s->operand, name->name, &fault)) {
            if (fault || **variable)
                return refuse(
                    r, s, fault ? fault : "a medium cannot vary with both the position and the unknown k");
            *variable = *name->name == 'k' ? "k" : r->problem->position;
        } else if (!source && !input_is_usable(r->problem, r->family, s, name->name, r->complaint)) {
            return setting_blame(s, r->complaint);
        }
    }
    return true;
}

/* Sets the position at which a graded layer begins, or else `*awaited`. */
static bool find_start(const struct resolver *r, int layer, double *from, const struct setting **awaited)
{
    bool flat = r->family->relation->geometry->flat;
    for (int below = flat || layer < 2 ? 1 : layer - 1; below < layer && !*awaited; below++) {
        char name[MAX_NAME];
        numbered_name(flat ? "d#" : "a#", below, name);
        *awaited = source_of(r, name);
        *from += creal(values_get(&r->problem->values, name));
        if (!*awaited && isnan(*from))
            return complain(r->complaint, "%.100s needs the operand %s", r->family->text, name);
    }
    return true;
}

/* Whether the stream must carry a formula's text for later stages to know its constants. */
static bool uses_constant(const struct resolver *r, const struct operand *o, const struct values *names)
{
    bool uses = false;
    for (size_t i = 0; i < names->count; i++)
        uses |= is_constant(r->family, names->item[i].name) ||
                (r->family->has_graphene && !strcmp(names->item[i].name, GRAPHENE));
    return uses && o->quantity != ORDER && o->quantity != TALLY;
}

/* The value of a formula. A graded medium's is that at `from`, where it begins; it may be 0/0 on the axis. */
static bool evaluate(const struct resolver *r, const struct setting *s, const char *variable, double from,
                     double complex *value)
{
    struct scope scope = scope_of(r->problem, r->family);
    if (*variable == 'k' && !strcmp(s->text, GRAPHENE)) {
        struct graphene g = graphene_of(r->family, scope.values);
        *value = graphene_conductivity(&g, TYPICAL_K).v;
        return true;
    }
    bool graded = *variable && *variable != 'k';
    *value = NAN;
    for (int tries = 0; tries < 1 + graded && isnan(creal(*value)); tries++)
        if (!formula_value(s, scope, variable,
                           !graded ? TYPICAL_K
                           : tries ? from * (1 + 1e-15) + 1e-100
                                   : from,
                           value, r->complaint))
            return false;
    return is_finite(*value) ||
           (graded ? complain(r->complaint, "it is not finite at %s = %.6g", variable, from)
                   : complain(r->complaint, "it is not finite"));
}

/* Evaluates setting i, unless it must wait for `*awaited`. */
static bool take_formula(struct resolver *r, size_t i, const struct setting **awaited)
{
    const struct setting *s = &r->settings[i];
    struct problem *p = r->problem;
    struct values names;
    const char *variable = "";
    double from = 0;
    double complex value;
    if (!formula_names(s, scope_of(p, r->family).parts, &names, r->complaint))
        return setting_blame(s, r->complaint);
    if (!check_inputs(r, s, &names, &variable, awaited))
        return false;
    variable = is_of_frequency(r->family) && !strcmp(s->text, GRAPHENE) ? "k" : variable;
    bool dispersive = *variable == 'k', graded = *variable && !dispersive;
    if (graded && !find_start(r, s->operand->layer, &from, awaited))
        return false;
    if (*awaited)
        return true;
    if (!evaluate(r, s, variable, from, &value) ||
        !units_suit(p, r->family, s, &names, variable, dispersive ? TYPICAL_K : from + PROBED_RADIUS,
                    r->complaint))
        return setting_blame(s, r->complaint);
    r->pending[i] &= ALIAS_PENDING;
    p->step[p->steps++] = (struct step){s, true, graded, dispersive,
                                        .keeps_text = *variable || uses_constant(r, s->operand, &names)};
    return setting_check(s, value, r->complaint) &&
           (values_set(&p->values, key_of(s->operand), value) || complain(r->complaint, "too many operands"));
}

static bool has_dispersive_background(const struct problem *p)
{
    for (const struct step *step = p->step; step < p->step + p->steps; step++)
        if (step->dispersive && !strcmp(parameter_of(step->setting->operand), "eps_b"))
            return true;
    return false;
}

/* Derives the parameter that alias i gives, unless it must wait for `*awaited`. */
static bool take_alias(struct resolver *r, size_t i, const struct setting **awaited)
{
    static const char *const inputs[][8] = {
        [MATERIAL] = {"k"},
        [APERTURE] = {"eps_b"},
        [V_NUMBER] = {"a", "a1", "eps_c", "eps1", "eps_b", "mu_c", "mu1", "mu_b"}};
    const struct setting *s = &r->settings[i];
    struct values names;
    if (s->operand->role == MATERIAL && !material_argument_names(s, &names, r->complaint))
        return setting_blame(s, r->complaint);
    if (s->operand->role == MATERIAL && !check_inputs(r, s, &names, &(const char *){""}, awaited))
        return false;
    for (size_t n = 0; n < COUNT(*inputs) && inputs[s->operand->role][n] && !*awaited; n++)
        *awaited = source_of(r, inputs[s->operand->role][n]);
    if (*awaited)
        return true;
    r->pending[i] = 0;
    bool dispersive = s->operand->role == MATERIAL && is_of_frequency(r->family);
    if (s->operand->role == APERTURE && has_dispersive_background(r->problem))
        return refuse(r, s, "it needs a background that does not depend on k");
    struct step *step = &r->problem->step[r->problem->steps++];
    *step = (struct step){s, .dispersive = dispersive, .keeps_text = dispersive};
    return alias_derive(r->problem, r->family, step, r->complaint) || setting_blame(s, r->complaint);
}

static bool take(struct resolver *r, size_t i, const struct setting **awaited)
{
    *awaited = NULL;
    return r->pending[i] & FORMULA_PENDING ? take_formula(r, i, awaited) : take_alias(r, i, awaited);
}

/*
 * Names the operands of a cycle. Following what each operand waits for leads into the cycle, then round it.
 */
static bool refuse_cycle(struct resolver *r, const struct setting *s)
{
    char names[200] = "";
    for (size_t i = 0; i < r->count && s; i++)
        take(r, (size_t)(s - r->settings), &s);
    for (const struct setting *next = s; next && (next != s || !names[0]) && strlen(names) < 150;) {
        take(r, (size_t)(next - r->settings), &next);
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s needs %s",
                 names[0] ? ", which" : "", next ? next->operand->name : "");
    }
    complain(r->complaint, "the operands form a cycle: it%s", names);
    return s && setting_blame(s, r->complaint);
}

static bool take_all(struct resolver *r)
{
    for (;;) {
        const struct setting *waiting = NULL, *awaited;
        size_t done = r->problem->steps;
        for (enum role role = r->no_formulas ? WAVELENGTH : PARAMETER; role <= V_NUMBER; role++)
            for (size_t i = 0; i < r->count; i++)
                while (r->pending[i] && r->settings[i].operand->role == role) {
                    if (r->problem->steps == MAX_VALUES)
                        return complain(r->complaint, "too many operands");
                    if (!take(r, i, &awaited))
                        return false;
                    if (awaited) {
                        waiting = awaited;
                        break;
                    }
                }
        if (!waiting)
            return true;
        if (r->problem->steps == done)
            return refuse_cycle(r, waiting);
    }
}

/* Gives each parameter that has no value its default, and complains of a required one. */
static bool fill_defaults(struct resolver *r, int layers)
{
    struct problem *p = r->problem;
    bool leaky =
        p->has_search_operands && (values_find(&p->values, "near") || values_find(&p->values, "neff_from"));
    char unknown[MAX_NAME];
    structure_unknown(r->family->relation, &p->values, unknown);
    if (values_find(&p->values, unknown))
        return complain(r->complaint,
                        "%s is the unknown, so it takes no value; the operand layer picks another", unknown);
    for (const struct parameter *parameter = r->family->parameters; parameter->name; parameter++) {
        if (parameter->fallback == OPTIONAL)
            continue;
        bool numbered = strchr(parameter->name, '#');
        for (int layer = 1; layer <= (numbered ? p->layered * layers : 1); layer++) {
            char spelt[MAX_NAME];
            if (numbered)
                numbered_name(parameter->name, layer, spelt);
            const char *name = numbered ? spelt : parameter->name;
            if (values_find(&p->values, name) || is_part(p, name) || same_name(name, unknown) ||
                (p->layered && is_of_core(name)))
                continue;
            if (isnan(parameter->fallback) && r->family->relation && has_component(&p->values, name))
                continue; /* structure.c checks that the components suffice */
            if (isnan(parameter->fallback))
                return complain(r->complaint, "%.100s needs the operand %s%s", r->family->text, name,
                                r->family->relation ? (!strcmp(name, "k") ? " or wavelength" : "")
                                                    : foreign_constant(name));
            if (parameter->quantity == LENGTH && p->micrometres)
                return complain(r->complaint, "other lengths have units, so %s must be given with one too",
                                name);
            if (!values_set(&p->values, name,
                            parameter->quantity == CUT_ANGLE && leaky ? LEAKY_CUT : parameter->fallback))
                return complain(r->complaint, "too many operands");
        }
    }
    return true;
}

bool resolve_values(struct problem *problem, const struct family *family, const struct setting *settings,
                    size_t count, struct complaint *complaint)
{
    struct resolver r = {
        problem, family, settings, count, .no_formulas = true, .no_aliases = true, .complaint = complaint};
    int layers = 1;
    if (count > MAX_VALUES)
        return complain(complaint, "too many operands");
    if (!choose_form(&r, &layers) || !read_numbers(&r))
        return false;
    parts_add_frequency(problem, family);
    if (!(r.no_formulas && r.no_aliases) && !take_all(&r))
        return false;
    return fill_defaults(&r, layers) || settings_blame_line(settings, count, complaint);
}
