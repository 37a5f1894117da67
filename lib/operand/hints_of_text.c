/* Hints that follow from how an operand is spelt. */
#include "operand/hints.h"

#include "base/unit.h"
#include "operand/value_formula.h"

#include <ctype.h>
#include <stdlib.h>

#define DIGITS "0123456789"
#define SHOWN 30   /* bytes of a number in a hint */
#define LONGEST 60 /* bytes of an operand that is examined for commas; no one number is longer */

/* Whether the text is one number, or one range of numbers, perhaps with a unit. */
static bool is_number_or_range(const char *text)
{
    for (;; text++) {
        struct span part = {text, strcspn(text, ":")};
        text += part.length;
        take_unit(&part, &(int){0});
        if (!parse_complex(part, &(double complex){0}))
            return false;
        if (!*text)
            return true;
    }
}

/*
 * Whether two runs of digits with a comma between look more like one number than like two. Lists such as
 * 25,50 and 980,1550 have members of like size. A `measured` quantity (a length, an index or an aperture)
 * seldom takes whole values below ten.
 */
static bool looks_like_one_number(struct span before, struct span after, bool measured)
{
    double first = strtod(before.bytes, NULL), second = strtod(after.bytes, NULL);
    bool round = after.bytes[after.length - 1] == '0';
    if (after.length > 1 && after.bytes[0] == '0')
        return true;
    if (!measured)
        return first > 0 && !round && (second > 10 * first || (after.length == 1 && second < first));
    return second > 10 * first || first > 10 * second ||
           ((before.length == 1 || after.length == 1) && !(round && after.length == 2));
}

/* The run of digits just before `end`. It is empty if those digits end a fraction or a name. */
static struct span whole_number_before(const char *text, const char *end)
{
    const char *start = end;
    while (start > text && isdigit((unsigned char)start[-1]))
        start--;
    bool whole = start == text || strchr(":+-(", start[-1]);
    return (struct span){start, whole ? (size_t)(end - start) : 0};
}

void hint_at_commas(struct hints *hints, const struct operand *o, const char *text)
{
    hint_note_unit(hints, o, formula_units(&(struct setting){o, text, 0, 0}).exponent);
    const char *comma = strchr(text, ',');
    if (!comma || strlen(text) > LONGEST || is_text(o) || o->quantity == ORDER || o->quantity == TALLY)
        return;
    struct span before = whole_number_before(text, comma), after = {comma + 1, strspn(comma + 1, DIGITS)};
    if (!before.length || !after.length)
        return;
    char pointed[LONGEST + 1] = "", joined[LONGEST + 1] = "";
    for (size_t i = 0, kept = 0; text[i]; i++) {
        pointed[i] = (char)(text[i] == ',' ? '.' : text[i]);
        joined[kept] = (char)(text[i] == ',' ? '\0' : text[i]);
        kept += text[i] != ',';
    }
    bool measured = o->quantity == LENGTH || o->role == INDEX || o->role == APERTURE;
    bool odd = strchr(comma + 1, ',') || looks_like_one_number(before, after, measured);
    bool decimal = odd && is_number_or_range(pointed);
    bool thousands = odd && after.length == 3 && before.length == 1 && before.bytes[0] != '0' &&
                     (decimal || !strchr(comma + 1, ',')) && is_number_or_range(joined);
    if (decimal || thousands)
        give_hint(
            hints,
            "%s=%s is read as a list, since a comma parts values. If the comma is part of a number, write "
            "%s=%s%s%s. For the list without this hint, write %s=%.*s.0%s",
            o->name, text, o->name, thousands ? joined : "", thousands && decimal ? " or " : "",
            decimal ? pointed : "", o->name, (int)(comma - text), text, comma);
}

/*
 * 1-5 is probably meant as a range. A small second term is left alone, since n2=1.45-0.006 may well be meant.
 */
void hint_at_dash(struct hints *hints, const struct operand *o, const char *text)
{
    const char *dash = is_text(o) || !*text ? NULL : strchr(text + 1, '-');
    struct span before = {text, dash ? (size_t)(dash - text) : 0}, after = span_of(dash ? dash + 1 : "");
    double first, second;
    if (o->quantity == FREQUENCY /* whose unit may be cm-1 */)
        return;
    take_unit(&before, &(int){0});
    take_unit(&after, &(int){0});
    if (parse_real(before, &first) && parse_real(after, &second) &&
        (o->quantity == ORDER || second >= first / 2))
        give_hint(hints,
                  "%s=%.60s is read as a subtraction. For a range, write FIRST:LAST or FIRST:STEP:LAST. For "
                  "the difference without this hint, write %.*s+-%.30s",
                  o->name, text, (int)smaller((double)(dash - text), SHOWN), text, dash + 1);
}

void hint_at_range(struct hints *hints, const struct sweep *sweep, const char *text)
{
    const char *name = sweep->operand.name, *unit = sweep->unit;
    for (const struct sweep_item *s = sweep->items; s < sweep->items + sweep->item_count; s++) {
        char first[NUMBER_BYTES], step[NUMBER_BYTES];
        if (!s->falls_short)
            continue;
        format_complex(first, s->first / s->denominator);
        format_complex(step, s->step / s->denominator);
        if (s->count == 1)
            give_hint(hints,
                      "%s=%.60s has the one value %s%s, since its step of %s%s passes the end. For a sweep, "
                      "write FIRST:STEP:LAST with a smaller step. For the one value, write %s=%s%s",
                      name, text, first, unit, step, unit, name, first, unit);
        else if (sweep->operand.role == WAVELENGTH && creal(s->step) > creal(s->first) &&
                 creal(s->step) < 2 * creal(s->first) && strchr(text, ':') != strrchr(text, ':'))
            give_hint(
                hints,
                "%s=%.60s is read as FIRST:STEP:LAST, so it goes in steps of %s%s. For a sweep that ends "
                "there, put the step in the middle. For these steps, end on a value that they reach",
                name, text, step, unit);
    }
}

bool hint_at_stray_i(struct hints *hints, const char *name, const char *text, bool divisors)
{
    for (const char *at = text; (at = strpbrk(at, "^*/")); at++) {
        bool power = *at == '^' || (at[0] == '*' && at[1] == '*');
        const char *number = at + 1 + (*at == '*');
        if (at == text || !(power ? isdigit((unsigned char)at[-1]) : divisors && *at == '/'))
            continue;
        char *end;
        strtod(number, &end);
        if (end == number || (*end != 'i' && *end != 'j') || isalnum((unsigned char)end[1]))
            continue;
        const char *from = at;
        while (from > text && at - from < SHOWN && strchr(DIGITS ".", from[-1]))
            from--;
        int lead = (int)(number - from), digits = end - number < SHOWN ? (int)(end - number) : SHOWN;
        give_hint(hints,
                  "%s%s%.100s: the %c is read as part of the %s. If it multiplies the whole term, write "
                  "%.*s%.*s*i. If not, write %.*s(%.*si)",
                  name, *name ? "=" : "", text, *end,
                  power ? "exponent, so the power is imaginary" : "divisor", lead, from, digits, number, lead,
                  from, digits, number);
        return true;
    }
    return false;
}
