#include "base/unit.h"

#include <ctype.h>
#include <strings.h>

/*
 * µm is spelt three ways: with the micro sign, with Greek mu, and with the one-byte micro sign of the Western
 * code pages. The list ends with a NULL name.
 */
static const struct unit {
    const char *name;
    int exponent;
} units[] = {{"nm", -3},   {"um", 0}, {"\xC2\xB5m", 0}, {"\xCE\xBCm", 0},
             {"\xB5m", 0}, {"mm", 3}, {"m", 6},         {0}};

bool take_unit(struct span *text, int *exponent)
{
    while (text->length > 0 && text->bytes[text->length - 1] == ' ')
        text->length--;
    for (const struct unit *u = units; u->name && text->length > 0 && text->bytes[text->length - 1] == 'm';
         u++) {
        size_t length = strlen(u->name);
        if (text->length >= length && !memcmp(text->bytes + text->length - length, u->name, length)) {
            text->length -= length;
            *exponent = u->exponent;
            return true;
        }
    }
    return false;
}

size_t leading_unit(const char *text, int *exponent)
{
    for (const struct unit *u = units; u->name; u++) {
        size_t length = strlen(u->name);
        if (!strncmp(text, u->name, length) && !isalnum((unsigned char)text[length]) && text[length] != '_') {
            *exponent = u->exponent;
            return length;
        }
    }
    return 0;
}

bool header_unit(const char *rest, int *exponent)
{
    char lower[32] = "";
    rest += strspn(rest, " _/,([");
    rest += strncasecmp(rest, "in ", 3) ? 0 : 3;
    for (size_t i = 0; i < strcspn(rest, ")]") && i + 1 < sizeof lower; i++)
        lower[i] = (char)tolower((unsigned char)rest[i]);
    struct span unit = span_of(strncmp(lower, "micro", 5) ? lower : "um");
    *exponent = NO_UNIT;
    return !lower[0] || (take_unit(&unit, exponent) && unit.length == 0);
}
