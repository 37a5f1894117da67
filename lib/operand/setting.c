#include "operand/setting.h"

#include "base/number.h"
#include "base/unit.h"
#include "guide/layered/stack/stack.h"

#include <strings.h>

bool setting_blame(const struct setting *s, struct complaint *complaint)
{
    if (s->line)
        return complain_at(complaint, "line %ld, column %d (%s=%.60s)", s->line, s->column + 1,
                           s->operand->name, s->text);
    return complain_at(complaint, "%s=%.60s", s->operand->name, s->text);
}

/* Why z is not a valid value of this quantity, or NULL if it is. */
static const char *fault_in(enum quantity quantity, double complex z)
{
    double x = creal(z);
    if (quantity != ANY_COMPLEX && quantity != MEDIUM && quantity != MEASURE && quantity != CONDUCTANCE &&
        cimag(z) != 0)
        return "it must be real";
    switch (quantity) {
    case POSITIVE:
    case LENGTH:
    case FREQUENCY:
    case DURATION:
    case TEMPERATURE:
        return x > 0 && isfinite(x) ? NULL : "it must be positive";
    case NOT_NEGATIVE:
        return x >= 0 ? NULL : "it must not be negative";
    case ORDER:
        return x != rint(x)          ? "it must be a whole number"
               : fabs(x) > MAX_ORDER ? "it is past the limit of 20000"
                                     : NULL;
    case TALLY:
        return x == rint(x) && x >= 1 && x <= 5000 ? NULL : "it must be a whole number from 1 to 5000";
    case SWITCH:
        return x == 0 || x == 1 ? NULL : "it must be 0 or 1";
    case POLARISATION:
        return x == ONLY_TE || x == ONLY_TM ? NULL : "it must be TE or TM";
    case CUT_ANGLE:
        return x >= -360 && x <= 0 ? NULL : "it must be proper, leaky, or degrees from -360 to 0";
    case ANY_ANGLE:
        return fabs(x) <= 360 ? NULL : "it must be degrees from -360 to 360";
    default:
        return NULL;
    }
}

bool setting_is_number(const struct setting *s, double complex *number, bool *unit)
{
    enum quantity quantity = s->operand->quantity;
    struct span text = span_of(s->text);
    enum dimension dimension = unit_dimension(s->operand);
    const struct unit *given = dimension != DIMENSIONS ? take_unit_of(&text, dimension) : NULL;
    *unit = given;
    if (quantity == CUT_ANGLE && (!strcmp(s->text, "proper") || !strcmp(s->text, "leaky")))
        text = span_of(s->text[0] == 'p' ? "-180" : "-270");
    if (quantity == POLARISATION || (quantity == MEDIUM && !strcasecmp(s->text, "pec"))) {
        int polarisation = !strcasecmp(s->text, "TE") ? ONLY_TE : !strcasecmp(s->text, "TM") ? ONLY_TM : 0;
        *number = quantity == MEDIUM ? PERFECT_CONDUCTOR : (double)polarisation;
        return true;
    }
    if (!parse_complex(text, number))
        return false;
    if (given)
        *number = unit_convert(given, *number);
    return true;
}

bool setting_check(const struct setting *s, double complex number, struct complaint *complaint)
{
    const char *fault = fault_in(s->operand->quantity, number);
    return !fault || complain(complaint, "%s", fault) || setting_blame(s, complaint);
}

bool setting_parse(const struct setting *s, double complex *number, bool *unit, struct complaint *complaint)
{
    if (setting_is_number(s, number, unit))
        return setting_check(s, *number, complaint);
    enum dimension dimension = unit_dimension(s->operand);
    complain(complaint, "it is not a finite number%s%s", dimension != DIMENSIONS ? ", bare or with " : "",
             dimension != DIMENSIONS ? units_of(dimension) : "");
    return setting_blame(s, complaint);
}

bool settings_blame_line(const struct setting *settings, size_t count, struct complaint *complaint)
{
    for (const struct setting *s = settings;
         s < settings + count && strncmp(complaint->text, "line ", 5) != 0; s++)
        if (s->line)
            return complain_at(complaint, "line %ld", s->line);
    return false;
}
