#include "pipeline/filter/flag_values.h"

#include "operand/sweep.h"
#include "operand/value_formula.h"

#include <stdio.h>

static double read_value(const char *name, const char *text, bool lengths, bool *has_unit)
{
    struct span bare = span_of(text);
    const struct unit *unit = lengths ? take_unit_of(&bare, OF_LENGTH) : NULL;
    double complex x;
    if (!constant_value(bare, &x) || cimag(x) != 0 || !is_finite(x = unit ? unit_convert(unit, x) : x))
        quit(EXIT_USAGE, "%s=%.60s: it is not a finite number%s", name, text,
             lengths ? ", bare or with nm, um, mm or m" : "");
    *has_unit |= unit != NULL;
    return creal(x);
}

struct flag_values flag_values_read(const char *name, const char *text, bool lengths)
{
    struct operand operand = {PARAMETER, lengths ? MEASURE : ANY_ANGLE, .physical = lengths};
    struct flag_values list = {.is_list = text && strpbrk(text, ",:")};
    struct complaint complaint;
    struct sweep sweep;
    size_t capacity = 0;
    snprintf(operand.name, sizeof operand.name, "%s", name);
    if (!sweep_open(&sweep, &operand, text ? text : "0", &complaint))
        quit_over(&complaint);
    do {
        if (list.count == MOST_FLAG_VALUES)
            quit(EXIT_USAGE, "%s=%.60s: that is more values than the limit of %d", name, text,
                 MOST_FLAG_VALUES);
        list.value = grow(list.value, &capacity, list.count + 1, sizeof *list.value);
        require_memory(list.value);
        list.value[list.count++] = read_value(name, sweep_value(&sweep), lengths, &list.has_unit);
    } while (sweep_advance(&sweep));
    sweep_free(&sweep);
    return list;
}
