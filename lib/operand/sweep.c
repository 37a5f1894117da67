#include "operand/sweep.h"

#include "base/unit.h"
#include "operand/value_formula.h"

#include <stdlib.h>
#include <unistd.h>

/* Lets the last value be reached in spite of rounding. */
#define SLACK 1e-9

/*
 * The power of ten that makes the first value and the step whole numbers, or 0 if a double cannot hold them.
 */
static double common_denominator(const struct sweep_item *s)
{
    double parts[] = {creal(s->first), cimag(s->first), creal(s->step), cimag(s->step)};
    double reach = magnitude(s->first) + (double)s->count * magnitude(s->step), scale = 1;
    for (int places = 0; places <= 22 && reach * scale < 0x1p53; places++) {
        bool whole = true;
        for (size_t i = 0; i < COUNT(parts); i++)
            whole &= rint(parts[i] * scale) / scale == parts[i];
        if (whole)
            return scale;
        scale *= 10;
    }
    return 0;
}

/* x of a unit, in the base of that unit: in µm for nm, and in eV for meV. */
static double complex in_base(const struct unit *unit, double complex x)
{
    return unit ? unit_convert(&(struct unit){.exponent = unit->exponent, .factor = 1}, x) : x;
}

/* Reads the two or three numbers of a range. `unit` holds for each that has none of its own. */
static bool read_ends(const char *text, const struct unit *unit, enum dimension dimension,
                      double complex *number, int *count, struct complaint *complaint)
{
    for (*count = 0;; text++) {
        struct span part = {text, strcspn(text, ":")};
        text += part.length;
        const struct unit *own = take_unit_of(&part, dimension);
        if (own && !unit)
            return complain(complaint, "the unit must come at the end, as in 1.2:0.01:1.7um");
        if (own && own->factor != unit->factor)
            return complain(complaint, "a range cannot mix %s and %s", own->name, unit->name);
        if (*count == 3 || !constant_value(part, &number[*count]))
            return complain(complaint, "a range is FIRST:LAST or FIRST:STEP:LAST, in finite numbers");
        number[*count] = in_base(own ? own : unit, number[*count]);
        ++*count;
        if (!*text)
            return true;
    }
}

static bool read_range(struct sweep_item *s, const char *text, const struct unit *unit,
                       enum dimension dimension, struct complaint *complaint)
{
    double complex number[3];
    int count;
    if (!read_ends(text, unit, dimension, number, &count, complaint))
        return false;
    *s = (struct sweep_item){.first = number[0], .step = count == 3 ? number[1] : in_base(unit, 1)};
    if (s->step == 0)
        return complain(complaint, "the step is zero");
    double complex steps = (number[count - 1] - s->first) / s->step;
    double slack = SLACK + 4 * DBL_EPSILON * magnitude(s->first / s->step);
    if (!(creal(steps) >= -slack && fabs(cimag(steps)) <= slack * (1 + creal(steps))))
        return complain(
            complaint, "the step does not lead from the first value to the last; a range is FIRST:STEP:LAST");
    if (!(creal(steps) < MAX_SWEEP) || slack > 0.25)
        return complain(complaint, "the step is too small: a range may have at most %ld distinct values",
                        MAX_SWEEP);
    s->count = (long)(creal(steps) * (1 + 4 * DBL_EPSILON) + slack) + 1;
    s->falls_short = creal(steps) - (double)(s->count - 1) > slack * (1 + creal(steps));
    s->denominator = common_denominator(s);
    if (s->denominator == 0) {
        s->denominator = 1;
        return true;
    }
    s->first = CMPLX(rint(creal(s->first) * s->denominator), rint(cimag(s->first) * s->denominator));
    s->step = CMPLX(rint(creal(s->step) * s->denominator), rint(cimag(s->step) * s->denominator));
    return true;
}

/* A unit at the end of the whole list holds for every constant that has none. */
static bool read_item(struct sweep *sweep, struct sweep_item *s, const char *text, const struct unit *unit,
                      struct complaint *complaint)
{
    enum dimension dimension = unit_dimension(&sweep->operand);
    struct span bare = span_of(text);
    double complex x;
    const struct unit *own = take_unit_of(&bare, dimension);
    *s = (struct sweep_item){.text = text, .count = 1};
    if (!is_text(&sweep->operand) && strchr(text, ':'))
        return own && unit && own->factor != unit->factor
                   ? complain(complaint, "a list with a range cannot mix %s and %s", own->name, unit->name)
                   : read_range(s, text, own ? own : unit, dimension, complaint);
    if (!own && unit && constant_value(bare, &x) && (cimag(x) == 0 || dimension != OF_LENGTH))
        *s = (struct sweep_item){.first = in_base(unit, x), .denominator = 1, .count = 1};
    return text[0] || complain(complaint, "a value is empty");
}

/* The operand's own unit, if one ends the text; otherwise NULL. */
static const struct unit *final_unit(const struct operand *operand, const char *text)
{
    struct units units = formula_units(&(struct setting){operand, text, 0, 0});
    return units.at_end && units.last->dimension == unit_dimension(operand) ? units.last : NULL;
}

bool sweep_open(struct sweep *sweep, const struct operand *operand, const char *text,
                struct complaint *complaint)
{
    *sweep = (struct sweep){.operand = *operand, .text = strdup(text), .item_count = 1};
    /* A file's name may hold commas, and so may a formula's brackets. */
    bool is_file = is_text(operand) && !access(text, F_OK);
    int depth = 0;
    for (char *c = sweep->text; c && *c && !is_file; c++) {
        depth += is_text(operand) ? 0 : (*c == '(' || *c == '[') - (*c == ')' || *c == ']');
        if (*c == ',' && depth <= 0) {
            *c = '\0';
            sweep->item_count++;
        }
    }
    sweep->items = calloc(sweep->item_count, sizeof *sweep->items);
    if (!sweep->text || !sweep->items)
        return complain_of_memory(complaint);
    const struct unit *unit = final_unit(operand, text);
    sweep->unit = unit ? unit->base : "";
    sweep->has_units =
        !is_text(operand) && formula_units(&(struct setting){operand, text, 0, 0}).of[OF_LENGTH];
    const char *item = sweep->text;
    for (size_t i = 0; i < sweep->item_count; i++, item += strlen(item) + 1) {
        bool stray_unit = !unit && final_unit(operand, item);
        if (stray_unit ? !complain(complaint, "%s with and without units are mixed",
                                   unit_dimension(operand) == OF_LENGTH ? "lengths" : "values")
                       : !read_item(sweep, &sweep->items[i], item, unit, complaint))
            return complain_at(complaint, "%s=%.60s", operand->name, text);
    }
    return true;
}

const char *sweep_value(struct sweep *sweep)
{
    const struct sweep_item *s = &sweep->items[sweep->at];
    if (s->text)
        return s->text;
    size_t length =
        format_complex(sweep->value, (s->first + (double)sweep->index * s->step) / s->denominator);
    memcpy(sweep->value + length, sweep->unit, strlen(sweep->unit) + 1);
    return sweep->value;
}

bool sweep_advance(struct sweep *sweep)
{
    if (++sweep->index < sweep->items[sweep->at].count)
        return true;
    sweep->index = 0;
    sweep->at = (sweep->at + 1) % sweep->item_count;
    return sweep->at > 0;
}

void sweep_free(struct sweep *sweep)
{
    free(sweep->text);
    free(sweep->items);
}
