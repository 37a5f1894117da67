#include "operand/holey_operands.h"

#include "guide/holey/modes/holey_function.h"
#include "guide/holey/modes/holey_guide.h"
#include "guide/holey/structure/patterns.h"
#include "operand/circle_cells.h"
#include "operand/circle_of_frequencies.h"
#include "operand/frequency.h"

#include <stdlib.h>

#define MOST_TOLERANCE 1e-3
#define TOUCHING (1 + 1e-9) /* circles may cross by rounding */

/* The ways of giving the circles: the operand that picks each, then those that it needs, and those that it
 * may have. */
static const struct form {
    const char *name, *needs[3], *takes[2];
} forms[] = {{"circles", {NULL}, {NULL}},
             {"rings", {"pitch", "hole_diameter"}, {"eps_h"}},
             {"cores", {"pitch", "a", "eps_c"}, {NULL}},
             {"tubes", {"core_diameter", "tube_diameter", "wall"}, {"eps_h", "nested_diameter"}}};

enum { FROM_FILE, RINGS, CORES, TUBES };

static bool is_among(const char *name, const char *const *list, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (list[i] && !strcmp(list[i], name))
            return true;
    return false;
}

static bool is_used_by(const struct form *form, const char *name)
{
    return is_among(name, form->needs, COUNT(form->needs)) || is_among(name, form->takes, COUNT(form->takes));
}

static double number(const struct holey_source *s, const char *name)
{
    return creal(values_get(&s->problem->values, name));
}

/* Finds the setting that picks the form, and returns the form's index; or −1. */
static int choose_form(const struct setting *settings, size_t count, const struct setting **picker,
                       struct complaint *complaint)
{
    int chosen = -1;
    for (const struct setting *s = settings; s < settings + count; s++)
        for (int i = 0; i < (int)COUNT(forms); i++) {
            if (strcmp(s->operand->name, forms[i].name) != 0)
                continue;
            if (chosen >= 0)
                return complain(complaint, "%s and %s each give the circles; keep one", forms[chosen].name,
                                forms[i].name),
                       -1;
            chosen = i;
            *picker = s;
        }
    if (chosen < 0)
        complain(complaint, "holey-beta needs its circles: give circles=FILE, rings=N, cores=N or tubes=N");
    return chosen;
}

/* Refuses an operand of another form, unless it is among the names that a file's formulas use. */
static bool check_operands(const struct holey_source *s, const struct form *form, const struct values *named,
                           const struct setting *settings, size_t count)
{
    for (const struct setting *given = settings; given < settings + count; given++) {
        const char *name = parameter_of(given->operand);
        bool stray = false;
        for (const struct form *other = forms; other < forms + COUNT(forms); other++)
            stray |= is_used_by(other, name) && !is_used_by(form, name);
        if (stray && !values_find(named, name) && !values_find(named, given->operand->name))
            return complain(s->complaint,
                            form == forms ? "no cell of the file of %s uses it" : "%s has no use for it%s",
                            form->name,
                            !strcmp(name, "eps_c") ? "; the glass is n_b, and what fills the holes is n_h"
                                                   : "") ||
                   setting_blame(given, s->complaint);
    }
    for (const char *const *need = form->needs; need < form->needs + COUNT(form->needs) && *need; need++)
        if (!values_find(&s->problem->values, *need) &&
            !(form == &forms[CORES] && number(s, "cores") == 1 && need == form->needs))
            return complain(s->complaint, "%s needs the operand %s", form->name,
                            strcmp(*need, "eps_c") ? *need : "n_c, eps_c, material_c or na");
    return true;
}

/* Adds the medium that an operand such as eps_b gives, which is vacuum if it is left out. Returns its index,
 * or −1. */
static int add_medium(const struct holey_source *s, const char *name, const struct material *material)
{
    const struct problem *p = s->problem;
    const struct value *given = values_find(&p->values, name);
    struct holey_medium medium = {0};
    double complex on_circle[SHIFTS_ON_CIRCLE];
    if (!holey_medium_set(&medium, given ? given->number : 1, s->complaint))
        return complain_at(s->complaint, "%s", name), -1;
    for (int i = 0; i < SHIFTS_ON_CIRCLE && given && s->shifted; i++)
        on_circle[i] = values_get(&s->shifted[i], name);
    if (given && s->shifted) {
        derivatives_from_circle(given->number, on_circle, medium.change);
        set_table_errors(&medium, material || medium.change[0] == 0 ? material : p->made_of.background,
                         p->made_of.wavelength);
    }
    return holey_add_medium(s->holey, &medium);
}

static bool fits(const struct holey_source *s, double circles)
{
    return circles <= MAX_CIRCLES ||
           complain(s->complaint, "that is %.0f circles, past the limit of %d", circles, MAX_CIRCLES);
}

static bool make_rings(const struct holey_source *s, int filling)
{
    double rings = number(s, "rings");
    if (number(s, "hole_diameter") > TOUCHING * number(s, "pitch"))
        return complain(s->complaint, "the holes cross, since hole_diameter is more than the pitch");
    if (!fits(s, 3 * rings * (rings + 1) + 1))
        return false;
    add_rings(s->holey, (int)rings, number(s, "pitch"), number(s, "hole_diameter") / 2, filling);
    return true;
}

static bool make_cores(const struct holey_source *s, int core)
{
    if (number(s, "cores") > 1 && 2 * number(s, "a") > TOUCHING * number(s, "pitch"))
        return complain(s->complaint, "the cores cross, since their radius a is more than half the pitch");
    if (!fits(s, number(s, "cores")))
        return false;
    add_cores(s->holey, (int)number(s, "cores"), number(s, "pitch"), number(s, "a"), core);
    return true;
}

static bool make_tubes(const struct holey_source *s, int filling)
{
    struct tubes t = {(int)number(s, "tubes"),
                      number(s, "core_diameter") / 2,
                      number(s, "tube_diameter") / 2,
                      number(s, "wall"),
                      larger(number(s, "nested_diameter") / 2, 0),
                      filling};
    double sine = sin(PI / t.count), widest = t.count > 2 ? t.core_radius * sine / (1 - sine) : INFINITY;
    if (t.radius > TOUCHING * widest)
        return complain(s->complaint, "the tubes cross; round this core their diameter can be %.6g at most",
                        2 * widest);
    if (t.wall >= (t.nested_radius > 0 ? smaller(t.nested_radius, t.radius) : t.radius))
        return complain(s->complaint, "the wall must be thinner than each tube's outer radius");
    if (t.nested_radius >= t.radius - t.wall)
        return complain(s->complaint, "nested_diameter must be less than the tubes' inner diameter, %.6g",
                        2 * (t.radius - t.wall));
    if (!fits(s, 2 + t.count * (t.nested_radius > 0 ? 4.0 : 2.0)))
        return false;
    add_tubes(s->holey, &t);
    return true;
}

static bool make_pattern(const struct holey_source *s, int form)
{
    const struct guide_materials *made_of = &s->problem->made_of;
    int medium =
        form == CORES ? add_medium(s, "eps_c", made_of->layer[0]) : add_medium(s, "eps_h", made_of->layer[1]);
    if (medium == 0)
        return complain(s->complaint,
                        "the circles have the medium of the background; give %s as n_b, eps_b or material_b",
                        form == CORES ? "the cladding" : "the glass");
    return medium > 0 && (form == RINGS ? make_rings : form == CORES ? make_cores : make_tubes)(s, medium);
}

static bool set_options(const struct holey_source *s)
{
    struct holey *h = s->holey;
    h->k = number(s, "k");
    h->cut = number(s, "cut") / 180 * PI;
    h->tolerance = larger(number(s, "tolerance"), 0);
    h->use_symmetry = number(s, "use_symmetry") != 0;
    return h->tolerance <= MOST_TOLERANCE ||
           complain(s->complaint, "tolerance is relative to beta^2, and may be %g at most", MOST_TOLERANCE);
}

/* Gives the fiber its circles. A complaint about them names the operand that picked their form. */
static bool add_circles(const struct holey_source *s, int form, const struct setting *picker,
                        const struct setting *settings, size_t count)
{
    struct circles_file file = {0};
    struct values named;
    named.count = 0;
    bool sound = form != FROM_FILE || circles_file_read(&file, picker->text, s->complaint) ||
                 setting_blame(picker, s->complaint);
    circles_collect_names(&file, &named);
    sound = sound && check_operands(s, &forms[form], &named, settings, count) &&
            ((form == FROM_FILE ? circles_evaluate(s, &file) : make_pattern(s, form)) ||
             setting_blame(picker, s->complaint));
    if (file.warning.text[0] && !s->problem->skip_materials)
        complain(&s->problem->warning, "circles=%.200s: %.280s", picker->text, file.warning.text);
    circles_file_free(&file);
    return sound;
}

struct function *holey_open(struct problem *p, const struct family *family, const struct setting *settings,
                            size_t count, struct complaint *complaint)
{
    const struct setting *picker = NULL;
    struct values *shifted = NULL;
    int form = choose_form(settings, count, &picker, complaint);
    if (form < 0 || (!p->skip_materials && !frequency_values(p, family, &shifted, complaint)))
        return NULL;
    struct holey_source s = {p, family, shifted, calloc(1, sizeof *s.holey), complaint};
    bool sound = (s.holey || complain_of_memory(complaint)) && set_options(&s) &&
                 add_medium(&s, "eps_b", p->made_of.background) == 0 &&
                 add_circles(&s, form, picker, settings, count);
    free(shifted);
    if (!sound) {
        free(s.holey);
        return NULL;
    }
    struct function *function = holey_function(s.holey, complaint);
    if (function)
        guide_of(function)->type = &holey_guide;
    else if (!complaint->system)
        setting_blame(picker, complaint);
    return function;
}
