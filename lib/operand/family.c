#include "operand/family.h"

#include "formula/formula.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const struct parameter region_operands[] = {
    {"from", ANY_COMPLEX, OPTIONAL},    {"to", ANY_COMPLEX, OPTIONAL}, {"around", ANY_COMPLEX, OPTIONAL},
    {"within", NOT_NEGATIVE, OPTIONAL}, {"poles", TALLY, OPTIONAL},    {0}};

/* An expression or a plugin may have parameters of its own with these names, and those take precedence. */
static const struct parameter nearest_operands[] = {
    {"modes", TALLY, OPTIONAL}, {"near", ANY_COMPLEX, OPTIONAL}, {0}};
/* The windows that can be searched, for each unknown. */
static const struct parameter window_operands[][6] = {
    [BETA_SQUARED] = {{"neff_from", ANY_COMPLEX, OPTIONAL}, {"neff_to", ANY_COMPLEX, OPTIONAL}},
    [WAVENUMBER] = {{"wavelength_from", LENGTH, OPTIONAL},
                    {"wavelength_to", LENGTH, OPTIONAL},
                    {"frequency_from", FREQUENCY, OPTIONAL},
                    {"frequency_to", FREQUENCY, OPTIONAL},
                    {"q_min", POSITIVE, OPTIONAL}},
    [PERMEABILITY] = {{0}}};

/* A relation takes an alias if the alias's target is among its parameters. */
static const struct alias {
    const char *name, *target;
    enum role role;
    enum quantity quantity;
} aliases[] = {{"wavelength", "k", WAVELENGTH, LENGTH},
               {"frequency", "k", WAVELENGTH, FREQUENCY},
               {"diameter", "a", DIAMETER, LENGTH},
               {"n_c", "eps_c", INDEX, ANY_COMPLEX},
               {"n_b", "eps_b", INDEX, ANY_COMPLEX},
               {"n_s", "eps_s", INDEX, ANY_COMPLEX},
               {"n_h", "eps_h", INDEX, ANY_COMPLEX},
               {"n#", "eps#", INDEX, ANY_COMPLEX},
               {"material_c", "eps_c", MATERIAL, ANY_COMPLEX},
               {"material_b", "eps_b", MATERIAL, ANY_COMPLEX},
               {"material_s", "eps_s", MATERIAL, ANY_COMPLEX},
               {"material_h", "eps_h", MATERIAL, ANY_COMPLEX},
               {"material#", "eps#", MATERIAL, ANY_COMPLEX},
               {"na", "eps_c", APERTURE, POSITIVE},
               {"profile", "mu_b", PROFILE, ANY_COMPLEX},
               {"v_number", "k", V_NUMBER, POSITIVE},
               {"unit", "eps_b", UNIT, ANY_COMPLEX}};

bool is_plugin_path(const char *text)
{
    size_t length = strlen(text);
    return length > 3 && !strcmp(text + length - 3, ".so");
}

/* Whether a name fits a pattern such as "eps#". Sets `*layer` to the number in place of '#', or 0. */
static bool matches(const char *pattern, const char *name, int *layer)
{
    size_t stem = strcspn(pattern, "#");
    *layer = 0;
    if (!pattern[stem])
        return !strcmp(pattern, name);
    if (strncmp(pattern, name, stem) != 0 || name[stem] < '1' || name[stem] > '9')
        return false;
    char *end;
    *layer = (int)strtol(name + stem, &end, 10);
    return !*end && end - name < (long)stem + 7;
}

static const struct parameter *find(const struct parameter *list, const char *name, int *layer)
{
    while (list && list->name && !matches(list->name, name, layer))
        list++;
    return list && list->name ? list : NULL;
}

void numbered_name(const char *pattern, int layer, char name[MAX_NAME])
{
    size_t stem = strcspn(pattern, "#");
    memcpy(name, pattern, stem);
    name[stem] = '\0';
    if (pattern[stem])
        snprintf(name + stem, MAX_NAME - stem, "%d", layer);
}

/* The lists of operands, by index: the function's own parameters, then those of searches, then NULL. */
static const struct parameter *list_of(const struct parameter *own, const struct relation *relation,
                                       int index)
{
    const struct parameter *lists[] = {own, region_operands, nearest_operands,
                                       relation ? window_operands[relation->unknown] : NULL, NULL};
    return lists[index];
}

static bool lookup(const struct parameter *parameters, const struct relation *physical, const char *name,
                   struct operand *operand)
{
    const struct parameter *found = NULL;
    *operand = (struct operand){.role = NO_ROLE};
    if (strlen(name) >= MAX_NAME)
        return false;
    memcpy(operand->name, name, strlen(name) + 1);
    for (int i = 0; !found && list_of(parameters, physical, i); i++)
        if ((found = find(list_of(parameters, physical, i), name, &operand->layer))) {
            operand->role = i ? REGION : PARAMETER;
            operand->quantity = found->quantity;
            operand->fallback = found->fallback;
        }
    for (const struct alias *a = aliases; a < aliases + COUNT(aliases) && physical && !found; a++) {
        if (!matches(a->name, name, &operand->layer))
            continue;
        numbered_name(a->target, operand->layer, operand->target);
        found = find(parameters, operand->target, &(int){0});
        found = a->role == V_NUMBER && !(physical->unknown == BETA_SQUARED && physical->geometry->has_rod)
                    ? NULL
                    : found;
        operand->layer += a->role == PROFILE && physical->geometry->has_substrate; /* it is the first film */
        operand->role = found ? a->role : NO_ROLE;
        operand->quantity = a->quantity;
    }
    operand->medium = operand->layer       ? operand->layer - !(physical && physical->geometry->has_substrate)
                      : strstr(name, "_b") ? BACKGROUND
                                           : strstr(name, "_h") != NULL;
    operand->physical = physical && (operand->role != REGION || unit_dimension(operand) != DIMENSIONS);
    return found;
}

/* Like lookup, but a permittivity, an index or a material of layers may also end with _x, _y or _z. */
static bool lookup_component(const struct parameter *parameters, const struct relation *physical,
                             const char *name, struct operand *operand)
{
    size_t length = strlen(name);
    if (!physical || physical->geometry->of_circles || length < 3 || length >= MAX_NAME ||
        name[length - 2] != '_' || !strchr("xyz", name[length - 1]))
        return lookup(parameters, physical, name, operand);
    char plain[MAX_NAME] = "";
    memcpy(plain, name, length - 2);
    bool found =
        lookup(parameters, physical, plain, operand) && is_permittivity(operand) && operand->role != APERTURE;
    memcpy(operand->name, name, length + 1);
    operand->role = found ? operand->role : NO_ROLE;
    operand->quantity = ANY_COMPLEX;
    operand->fallback = OPTIONAL;
    operand->component = (char)(found ? name[length - 1] : 0);
    if (found && operand->role != PARAMETER)
        memcpy(operand->target + strlen(operand->target), name + length - 2, 3);
    return found;
}

static const struct parameter graphene_operands[] = {{"fermi", ENERGY_LEVEL, OPTIONAL},
                                                     {"relaxation", DURATION, OPTIONAL},
                                                     {"temperature", TEMPERATURE, OPTIONAL},
                                                     {0}};

bool family_operand(const struct family *family, const char *name, struct operand *operand)
{
    if (lookup_component(family->parameters, family->relation, name, operand))
        return true;
    for (size_t i = 0; i < family->constants; i++)
        if (!strcmp(family->own_names[i], name)) {
            const struct parameter *special =
                family->has_graphene ? find(graphene_operands, name, &(int){0}) : NULL;
            *operand =
                (struct operand){CONSTANT, special ? special->quantity : MEASURE, OPTIONAL, .physical = true};
            snprintf(operand->name, MAX_NAME, "%s", name);
            snprintf(operand->target, MAX_NAME, "$%.30s", name);
            return true;
        }
    return false;
}

const struct relation *builtin_operand(const char *name, struct operand *operand)
{
    for (const struct relation *r = relations; r->name; r++)
        if (lookup_component(r->parameters, r, name, operand))
            return r;
    return NULL;
}

/* What other programs call some operands. */
static const char *const other_names[][2] = {
    {"radius", "a"},         {"lambda", "wavelength"}, {"wl", "wavelength"},    {"k0", "k"},
    {"ncore", "n_c"},        {"n_core", "n_c"},        {"nclad", "n_b"},        {"n_clad", "n_b"},
    {"thickness", "d1"},     {"d", "hole_diameter"},   {"t", "wall"},           {"thickness", "wall"},
    {"bend_radius", "bend"}, {"radius", "bend"},       {"energy", "frequency"}, {"freq", "frequency"},
    {"sigma", "sigma_s"},    {"sigma", "sigma_c"}};

struct suggestion family_suggest(const struct family *family, const char *name)
{
    struct suggestion best = {2 + (int)strnlen(name, MAX_NAME) / 3, ""};
    int layer = (int)larger((double)(strtol(name + strcspn(name, "123456789"), NULL, 10) % 1000), 1);
    char candidate[MAX_NAME];
    struct operand operand;
    for (int list = 0; list_of(family->parameters, family->relation, list); list++)
        for (const struct parameter *p = list_of(family->parameters, family->relation, list); p->name; p++) {
            numbered_name(p->name, layer, candidate);
            suggestion_consider(&best, candidate, name);
        }
    for (size_t i = 0; i < COUNT(aliases); i++) {
        numbered_name(aliases[i].name, layer, candidate);
        if (family_operand(family, candidate, &operand))
            suggestion_consider(&best, candidate, name);
    }
    for (size_t i = 0; i < family->constants; i++)
        if (strcmp(family->own_names[i], name) != 0 && !family_operand(family, name, &operand))
            suggestion_consider(&best, family->own_names[i], name);
    for (size_t i = 0; i < COUNT(other_names); i++)
        if (!strcasecmp(name, other_names[i][0]) && family_operand(family, other_names[i][1], &operand))
            suggestion_consider(&best, other_names[i][1], other_names[i][1]);
    return best;
}

bool family_refuse(const struct family *family, const char *name, struct complaint *complaint)
{
    if (family->unread.text[0])
        return complain(complaint, "%s", family->unread.text);
    if (family->relation && find(graphene_operands, name, &(int){0}))
        return complain(complaint,
                        "%s is an operand of graphene, but no sheet is graphene, as in sigma_s=graphene",
                        name);
    return complain(complaint, "%.100s takes no operand %.60s%s", family->text, name,
                    family_suggest(family, name).text);
}

/* Makes `name` parameter i of a plugin or an expression. */
static bool declare(struct family *family, size_t i, const char *name, double fallback,
                    struct complaint *complaint)
{
    if (i == MAX_PARAMETERS)
        return complain(complaint, "the function has more parameters than the limit of %d", MAX_PARAMETERS);
    if (strlen(name) >= MAX_NAME || !name[0] || name[strcspn(name, "#=")])
        return complain(complaint, "'%.60s' cannot name a parameter", name);
    if (find(region_operands, name, &(int){0}) ||
        (!family->plugin && (!strcmp(name, "branch") || !strcmp(name, "cut"))))
        return complain(complaint, "'%s' cannot name a parameter, because the stream uses that name", name);
    memcpy(family->own_names[i], name, strlen(name) + 1);
    family->own[i] = (struct parameter){family->own_names[i], ANY_COMPLEX, fallback};
    family->own[i + 1] = (struct parameter){0};
    return true;
}

/*
 * Appends a parameter to an expression's, unless `name` is NULL, and keeps branch and cut last in the list.
 */
static bool declare_more(struct family *family, const char *name, double fallback,
                         struct complaint *complaint)
{
    size_t count = 0;
    while (family->own[count].name && strcmp(family->own[count].name, "branch") != 0)
        count++;
    if (name && !declare(family, count++, name, fallback, complaint))
        return false;
    family->own[count] = (struct parameter){"branch", ANY_COMPLEX, OPTIONAL};
    family->own[count + 1] = (struct parameter){"cut", ANY_ANGLE, OPTIONAL};
    family->own[count + 2] = (struct parameter){0};
    return true;
}

/*
 * Declares each name in the expression as a parameter. Text that has no z, or does not parse, is refused as a
 * misspelling if it is close to a built-in function's name.
 */
static bool open_expression(struct family *family, struct complaint *complaint)
{
    struct values names;
    struct suggestion best = {4, ""};
    names.count = 0;
    struct function *trial =
        expression_function(family->text, (struct vocabulary){"z", &names, true, .unit = NULL}, complaint);
    bool parsed = trial;
    function_free(trial);
    for (const struct relation *r = relations; r->name && (!parsed || !strchr(family->text, 'z')); r++)
        suggestion_consider(&best, r->name, family->text);
    if (!parsed || best.text[0])
        return best.text[0] && complain(complaint, "'%s' is not a function%s", family->text, best.text);
    for (size_t i = 0; i < names.count; i++)
        if (!declare_more(family, names.item[i].name, REQUIRED, complaint))
            return false;
    return declare_more(family, NULL, 0, complaint);
}

bool family_add_constant(struct family *family, const char *name)
{
    struct complaint reported_later;
    if (!family->relation)
        return declare_more(family, name, OPTIONAL, &reported_later);
    if (family->constants == MAX_PARAMETERS || strlen(name) + 1 >= MAX_NAME)
        return false;
    snprintf(family->own_names[family->constants++], MAX_NAME, "%s", name);
    return true;
}

bool family_open(struct family *family, const char *text, const struct plugin *plugin,
                 struct complaint *complaint)
{
    family->text = text;
    family->relation = relation_find(text);
    family->plugin = is_plugin_path(text) ? plugin : NULL;
    family->parameters = family->relation ? family->relation->parameters : family->own;
    family->own[0] = (struct parameter){0};
    family->unread.text[0] = '\0';
    family->constants = 0;
    family->has_graphene = false;
    if (family->relation)
        return true;
    if (!is_plugin_path(text))
        return open_expression(family, complaint);
    if (!plugin)
        return complain(complaint,
                        "the function is the plugin %.200s, which is loaded only if this command names it",
                        text);
    for (size_t i = 0; plugin->main->parameters && plugin->main->parameters[i].name; i++)
        if (!declare(family, i, plugin->main->parameters[i].name, plugin->main->parameters[i].fallback,
                     complaint))
            return false;
    return true;
}
