/*
 * Operands may depend on one another in any order. Each pass works out those whose inputs are known. If a
 * pass makes no progress, the operands that are left form a cycle.
 */
#include "operand/resolve.h"

#include "base/unit.h"
#include "formula/parse/foreign.h"
#include "operand/alias.h"
#include "operand/dispersive.h"
#include "operand/named_parts.h"
#include "operand/structure.h"
#include "operand/value_formula.h"

#include <ctype.h>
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
    bool declared = false;
    for (size_t i = 0; i < r->count; i++) {
        const struct setting *s = &r->settings[i];
        double complex number;
        bool unit = false;
        r->pending[i] = s->operand->role >= WAVELENGTH ? ALIAS_PENDING : 0;
        if (s->operand->role == UNIT && strcmp(s->text, "um") != 0)
            return refuse(r, s, "this can only be um; put other units on the lengths");
        declared |= s->operand->role == UNIT;
        p->has_search_operands |= s->operand->role == REGION;
        if (s->operand->role == PROFILE && !alias_open_profile(p, s, r->complaint))
            return setting_blame(s, r->complaint);
        if (is_text(s->operand)) {
            length[1] = s->operand->role == PROFILE && p->profile.micrometres ? s : length[1];
        } else if (is_part(p, s->operand->name)) {
            continue;
        } else if (!setting_is_number(s, &number, &unit)) {
            r->pending[i] |= FORMULA_PENDING;
            r->no_formulas = false;
            length[1] = formula_units(s).count ? s : length[1];
        } else if (!setting_check(s, number, r->complaint)) {
            return false;
        } else if (!values_set(&p->values, s->operand->name, number)) {
            return complain(r->complaint, "too many operands");
        } else if (s->operand->quantity == LENGTH || unit) {
            length[unit] = s;
        }
    }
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
    if (!family_operand(r->family, name, &asked))
        return NULL;
    bool in_profile = !strcmp(name, r->problem->layered ? "a1" : "a") ||
                      !strcmp(name, r->problem->layered ? "eps1" : "eps_c");
    for (size_t i = 0; i < r->count; i++) {
        const struct operand *o = r->settings[i].operand;
        if ((r->pending[i] & FORMULA_PENDING && !strcmp(o->name, name)) ||
            (r->pending[i] & ALIAS_PENDING && (o->role == PROFILE ? in_profile : !strcmp(o->target, name))))
            return &r->settings[i];
    }
    return asked.role >= WAVELENGTH && asked.role <= INDEX && !values_find(&r->problem->values, name)
               ? source_of(r, asked.target)
               : NULL;
}

/* Whether this operand may be a formula in r. */
static bool is_gradable(const struct resolver *r, const struct operand *o)
{
    return r->family->relation && r->family->relation->unknown == BETA_SQUARED &&
           r->family->relation->geometry->may_be_graded && is_permittivity(o) && o->role != APERTURE &&
           o->medium != BACKGROUND;
}

/* Whether `name` gives a medium that has been found to depend on the unknown k. */
static bool is_dispersive(const struct resolver *r, const char *name)
{
    struct operand asked;
    if (!is_of_frequency(r->family) || !family_operand(r->family, name, &asked))
        return false;
    const char *parameter = parameter_of(&asked);
    for (const struct step *step = r->problem->step; step < r->problem->step + r->problem->steps; step++) {
        const struct operand *o = step->setting->operand;
        if (step->dispersive && !strcmp(parameter_of(o), parameter))
            return true;
    }
    return false;
}

/*
 * Checks the names in a formula, and refuses one that will never have a value. Sets `*variable` to "r" or "k"
 * if the formula varies with that, and `*awaited` to an input that is still pending.
 */
static bool check_inputs(const struct resolver *r, const struct setting *s, const struct values *names,
                         const char **variable, const struct setting **awaited)
{
    for (const struct value *name = names->item; name < names->item + names->count; name++) {
        const struct setting *source = source_of(r, name->name);
        *awaited = source ? source : *awaited;
        if (!strcmp(name->name, "r") && is_gradable(r, s->operand))
            *variable = "r";
        else if (!strcmp(name->name, "k") && is_of_frequency(r->family) && s->operand->role != APERTURE &&
                 (is_permittivity(s->operand) || !strncmp(s->operand->name, "mu", 2)))
            *variable = "k";
        else if (is_dispersive(r, name->name))
            return refuse(r, s, "it uses a medium that depends on k; write that formula out here too");
        else if (!strcmp(name->name, "r") && r->family->relation)
            return refuse(
                r, s, "only the permittivity or index of a core or layer may use r, and only in fiber-beta");
        else if (!source && isnan(creal(operand_value(r->family, &r->problem->values, name->name)))) {
            struct operand known;
            int exponent;
            if (!r->family->relation && name->name[1] && leading_unit(name->name, &exponent))
                return refuse(r, s, "it is not a finite number; only a guide's lengths take a unit");
            complain(
                r->complaint, "%s'%s' is not an operand that has a value%s",
                strcmp(s->text, name->name) ? "" : "it is not a finite number, and ", name->name,
                !r->family->relation && isupper((unsigned char)*name->name) && *foreign_constant(name->name)
                    ? foreign_constant(name->name)
                : family_operand(r->family, name->name, &known) ? ""
                                                                : family_suggest(r->family, name->name).text);
            return setting_blame(s, r->complaint);
        }
    }
    return true;
}

/*
 * Evaluates setting i, unless it must wait for `*awaited`. A graded medium's number is its value at its inner
 * radius.
 */
static bool take_formula(struct resolver *r, size_t i, const struct setting **awaited)
{
    const struct setting *s = &r->settings[i];
    struct problem *p = r->problem;
    struct values names;
    const char *variable = "";
    char inner[MAX_NAME] = "";
    if (!formula_names(s, &names, r->complaint))
        return setting_blame(s, r->complaint);
    if (!check_inputs(r, s, &names, &variable, awaited))
        return false;
    bool graded = *variable == 'r', dispersive = *variable == 'k';
    if (graded && s->operand->layer > 1) {
        numbered_name("a#", s->operand->layer - 1, inner);
        *awaited = *awaited ? *awaited : source_of(r, inner);
    }
    if (*awaited)
        return true;
    double complex value = NAN;
    double from = inner[0] ? creal(values_get(&p->values, inner)) : 0;
    if (isnan(from))
        return complain(r->complaint, "%.100s needs the operand %s", r->family->text, inner);
    /* A formula may be 0/0 on the axis. */
    for (int tries = 0; tries < 1 + graded && isnan(creal(value)); tries++)
        if (!formula_value(s, r->family, &p->values, variable,
                           dispersive ? TYPICAL_K
                           : tries    ? from * (1 + 1e-15) + 1e-100
                                      : from,
                           &value, r->complaint))
            return setting_blame(s, r->complaint);
    if (!is_finite(value))
        return complain(r->complaint, graded ? "it is not finite at r = %.6g" : "it is not finite", from) ||
               setting_blame(s, r->complaint);
    if (!takes_unit(s->operand) && formula_units(s).count &&
        !formula_is_homogeneous(s, r->family, &p->values, variable,
                                dispersive ? TYPICAL_K : from + PROBED_RADIUS))
        return refuse(
            r, s, "it is no length, so its units must cancel; give one to every length in it, or to none");
    r->pending[i] &= ALIAS_PENDING;
    p->step[p->steps++] = (struct step){s, true, graded, dispersive, graded || dispersive};
    return setting_check(s, value, r->complaint) &&
           (values_set(&p->values, s->operand->name, value) || complain(r->complaint, "too many operands"));
}

/* Derives the parameter that alias i gives, unless it must wait for `*awaited`. */
static bool take_alias(struct resolver *r, size_t i, const struct setting **awaited)
{
    static const char *const inputs[][8] = {
        [MATERIAL] = {"k"},
        [APERTURE] = {"eps_b"},
        [V_NUMBER] = {"a", "a1", "eps_c", "eps1", "eps_b", "mu_c", "mu1", "mu_b"}};
    const struct setting *s = &r->settings[i];
    for (size_t n = 0; n < COUNT(*inputs) && inputs[s->operand->role][n] && !*awaited; n++)
        *awaited = source_of(r, inputs[s->operand->role][n]);
    if (*awaited)
        return true;
    r->pending[i] = 0;
    bool dispersive = s->operand->role == MATERIAL && is_of_frequency(r->family);
    if (s->operand->role == APERTURE && is_dispersive(r, "eps_b"))
        return refuse(r, s, "it needs a background that does not depend on k");
    r->problem->step[r->problem->steps++] = (struct step){s, false, false, dispersive, dispersive};
    return alias_derive(r->problem, r->family, s, r->complaint) || setting_blame(s, r->complaint);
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
    for (const struct parameter *parameter = r->family->parameters; parameter->name; parameter++)
        for (int layer = 1; layer <= (strchr(parameter->name, '#') ? p->layered * layers : 1); layer++) {
            char name[MAX_NAME];
            numbered_name(parameter->name, layer, name);
            if (parameter->fallback == OPTIONAL || values_find(&p->values, name) || is_part(p, name) ||
                !strcmp(name, unknown) || (p->layered && is_of_core(name)))
                continue;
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
    return true;
}

bool resolve_values(struct problem *problem, const struct family *family, const struct setting *settings,
                    size_t count, struct complaint *complaint)
{
    struct resolver r = {problem, family, settings, count, .no_formulas = true, .complaint = complaint};
    int layers = 1;
    if (count > MAX_VALUES)
        return complain(complaint, "too many operands");
    if (!choose_form(&r, &layers) || !read_numbers(&r) || !take_all(&r))
        return false;
    return fill_defaults(&r, layers) || settings_blame_line(settings, count, complaint);
}
