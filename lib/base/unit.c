#include "base/unit.h"

#include "base/number.h"

#include <ctype.h>
#include <stdint.h>
#include <strings.h>

#define VACUUM_IMPEDANCE 376.730313668 /* ohms */

#define LENGTH(name, exponent)             \
    {                                      \
        name, OF_LENGTH, exponent, "um", 1 \
    }
#define HERTZ(name, exponent)                  \
    {                                          \
        name, OF_FREQUENCY, exponent, "THz", 1 \
    }
#define PHOTON(name, exponent)                                                        \
    {                                                                                 \
        name, OF_FREQUENCY, exponent, "eV", LIGHT_SPEED_UM_THZ / ELECTRONVOLT_MICRONS \
    }
#define WAVENUMBER(name)                                        \
    {                                                           \
        name, OF_FREQUENCY, 0, "cm-1", LIGHT_SPEED_UM_THZ / 1e4 \
    }
#define SIEMENS(name, exponent)                               \
    {                                                         \
        name, OF_CONDUCTANCE, exponent, "S", VACUUM_IMPEDANCE \
    }

/*
 * The prefix µ is spelt three ways: with the micro sign, with Greek mu, and with the one-byte micro sign of
 * the Western code pages. Å is the letter, or the sign for the unit.
 */
/* clang-format off */
static const struct unit units[] = {
    LENGTH("nm", -3), LENGTH("um", 0), LENGTH("µm", 0), LENGTH("μm", 0), LENGTH("\xB5m", 0), LENGTH("mm", 3),
    LENGTH("m", 6), LENGTH("cm", 4), LENGTH("pm", -6), LENGTH("micron", 0), LENGTH("microns", 0),
    LENGTH("\xC3\x85", -4), LENGTH("\xE2\x84\xAB", -4), LENGTH("angstrom", -4), LENGTH("angstroms", -4),
    HERTZ("Hz", -12), HERTZ("kHz", -9), HERTZ("MHz", -6), HERTZ("GHz", -3), HERTZ("THz", 0),
    PHOTON("eV", 0), PHOTON("meV", -3), WAVENUMBER("cm-1"), WAVENUMBER("cm^-1"), WAVENUMBER("cm⁻¹"),
    SIEMENS("S", 0), SIEMENS("mS", -3), SIEMENS("uS", -6), SIEMENS("µS", -6), SIEMENS("μS", -6),
    {"eV", OF_ENERGY, 0, "eV", 1}, {"meV", OF_ENERGY, -3, "eV", 1},
    {"fs", OF_TIME, -3, "ps", 1}, {"ps", OF_TIME, 0, "ps", 1}, {"ns", OF_TIME, 3, "ps", 1},
    {"K", OF_TEMPERATURE, 0, "K", 1},
    {0}};
/* clang-format on */

double complex unit_convert(const struct unit *unit, double complex x)
{
    if (unit->exponent)
        x = CMPLX(shift_decimal(creal(x), unit->exponent), shift_decimal(cimag(x), unit->exponent));
    return x * unit->factor;
}

const char *units_of(enum dimension dimension)
{
    static const char *const lists[DIMENSIONS] = {
        "nm, um, mm or m", "Hz to THz, meV, eV or cm-1", "S, mS or uS", "eV or meV", "fs, ps or ns", "K"};
    return lists[dimension];
}

/* Of two that fit, as m and nm do, the longer is meant. */
const struct unit *take_unit_of(struct span *text, enum dimension dimension)
{
    const struct unit *best = NULL;
    while (text->length > 0 && text->bytes[text->length - 1] == ' ')
        text->length--;
    if (text->length == 0 ||
        (dimension != OF_FREQUENCY && isdigit((unsigned char)text->bytes[text->length - 1])))
        return NULL;
    for (const struct unit *u = units; u->name; u++) {
        size_t length = u->dimension == dimension ? strlen(u->name) : SIZE_MAX;
        if (text->length >= length && !memcmp(text->bytes + text->length - length, u->name, length) &&
            (!best || length > strlen(best->name)))
            best = u;
    }
    text->length -= best ? strlen(best->name) : 0;
    return best;
}

const struct unit *leading_unit(const char *text, enum dimension wanted)
{
    const struct unit *best = NULL;
    for (const struct unit *u = units; u->name; u++) {
        size_t length = strlen(u->name);
        bool fits = (u->dimension <= OF_CONDUCTANCE || u->dimension == wanted) &&
                    !strncmp(text, u->name, length) && !isalnum((unsigned char)text[length]) &&
                    text[length] != '_' && text[length] != '.';
        /* In a length, 2cm-1mm is a difference. */
        if (fits && (!best || length >= strlen(best->name)) &&
            !(wanted == OF_LENGTH && u->name[length - 1] == '1'))
            best = u;
    }
    return best;
}

bool header_unit_of(const char *rest, enum dimension dimension, const struct unit **unit)
{
    rest += strspn(rest, " _/,([");
    rest += strncasecmp(rest, "in ", 3) ? 0 : 3;
    struct span name =
        strncasecmp(rest, "micro", 5) ? (struct span){rest, strcspn(rest, ")]")} : span_of("um");
    while (name.length > 0 && name.bytes[name.length - 1] == ' ')
        name.length--;
    *unit = NULL;
    for (const struct unit *u = units; u->name && !*unit; u++)
        if (u->dimension == dimension && strlen(u->name) == name.length &&
            !strncasecmp(name.bytes, u->name, name.length))
            *unit = u;
    return *unit || name.length == 0;
}

bool take_unit(struct span *text, int *exponent)
{
    const struct unit *unit = take_unit_of(text, OF_LENGTH);
    *exponent = unit ? unit->exponent : *exponent;
    return unit;
}

bool header_unit(const char *rest, int *exponent)
{
    const struct unit *unit;
    bool known = header_unit_of(rest, OF_LENGTH, &unit);
    *exponent = unit ? unit->exponent : NO_UNIT;
    return known;
}
