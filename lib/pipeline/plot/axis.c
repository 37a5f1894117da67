#include "pipeline/plot/axis.h"

#include "base/unit.h"
#include "guide/mode/label_list.h"

#define MICRONS " (µm)" /* a label that ends so is changed to mm for long lengths */

static const char *const axis_names[] = {"x", "y", "color"};

bool axis_is_logarithmic(const struct plot *plot, enum axis_name name)
{
    char item[MAX_ITEM];
    bool found = false;
    for (const char *list = plot->log; list_next(&list, item);) {
        if (strcmp(item, "x") != 0 && strcmp(item, "y") != 0 && strcmp(item, "color") != 0)
            quit(EXIT_USAGE, "--log: '%s' is not x, y or color", item);
        found |= !strcmp(item, axis_names[name]);
    }
    return found;
}

bool axis_given_range(const struct plot *plot, enum axis_name name, double *low, double *high)
{
    const char *text = name == AXIS_COLOR ? NULL : plot->range[name],
               *colon = text ? strchr(text, ':') : NULL;
    if (!text)
        return false;
    struct span ends[2] = {{text, colon ? (size_t)(colon - text) : 0}, span_of(colon ? colon + 1 : "")};
    double *value[2] = {low, high};
    const struct unit *unit = NULL;
    bool sound = colon;
    for (int i = 1; i >= 0; i--) { /* a unit at the end holds for both */
        const struct unit *own = take_unit_of(&ends[i], OF_FREQUENCY);
        own = own ? own : take_unit_of(&ends[i], OF_LENGTH);
        unit = own ? own : unit;
        sound = sound && (!ends[i].length || parse_real(ends[i], value[i]));
        *value[i] = sound && ends[i].length && unit ? creal(unit_convert(unit, *value[i])) : *value[i];
    }
    if (!sound || !(*low < *high))
        quit(EXIT_USAGE, "--%srange %.60s: it must be LOW:HIGH in rising order; either may be left out",
             axis_names[name], text);
    return true;
}

/* Ticks for a logarithmic axis with a narrow range, on which gnuplot would mark only powers of ten. */
static void write_close_tics(const struct plot *plot, const char *which, double low, double high)
{
    fprintf(plot->script, "set %stics (", which);
    for (int i = 0; i <= 5; i++) {
        double at = low * pow(high / low, (i + 0.3) / 5.6),
               grain = pow(10, floor(log10(at * log(high / low) / 5)));
        fprintf(plot->script, "%.15g%s", grain * rint(at / grain), i < 5 ? ", " : ")\n");
    }
}

struct axis plot_axis(struct plot *plot, enum axis_name name, const char *label, bool enhanced, double low,
                      double high)
{
    struct axis axis = {0, 1};
    const char *which = name == AXIS_X ? "x" : name == AXIS_Y ? "y" : "cb";
    bool logarithmic = axis_is_logarithmic(plot, name);
    axis_given_range(plot, name, &low, &high);
    if (logarithmic && !(low > 0))
        quit(EXIT_USAGE, "--log %s: that axis has no positive range", axis_names[name]);
    if (!(high - low > 1e-14 * fabs(high))) {
        double pad = high != 0 ? fabs(high) / 10 : 1;
        low -= pad;
        high += pad;
    }
    if (!logarithmic && high - low < 2e-4 * fabs(high)) {
        double grain = pow(10, ceil(log10(high - low)));
        axis.offset = grain * rint((low + high) / 2 / grain);
    }
    int exponent = (int)floor(log10(larger(fabs(low - axis.offset), fabs(high - axis.offset))));
    exponent = !logarithmic && (exponent < -3 || exponent > 4) ? exponent : 0;
    size_t length = strlen(label), stem = length > strlen(MICRONS) ? length - strlen(MICRONS) : 0;
    bool millimetres =
        !logarithmic && axis.offset == 0 && high >= 3e3 && high < 1e7 && !strcmp(label + stem, MICRONS);
    axis.unit = millimetres ? 1e3 : pow(10, exponent);

    char offset[40] = "", scale[40] = "", text[300];
    if (axis.offset != 0)
        snprintf(offset, sizeof offset, " %s %.14g", axis.offset > 0 ? "−" : "+", fabs(axis.offset));
    if (exponent && !millimetres)
        snprintf(scale, sizeof scale, enhanced ? "  (×10^{%d})" : "  (×1e%d)", exponent);
    snprintf(text, sizeof text, "%.*s%s%s", (int)(millimetres ? stem : length), label,
             millimetres ? " (mm)" : offset, scale);
    fprintf(plot->script, "set %srange [%.17g:%.17g]\nset %slabel ", which, on_axis(axis, low),
            on_axis(axis, high), which);
    plot_quoted(plot, text);
    fputs(enhanced ? "\n" : " noenhanced\n", plot->script);
    if (logarithmic && high < 30 * low)
        write_close_tics(plot, which, low, high);
    if (name == AXIS_COLOR)
        fputs("set format cb '%g'\nset cblabel offset 0.7,0\n", plot->script);
    if (logarithmic)
        fprintf(plot->script, "set logscale %s\nset format %s '%s'\n", which, which,
                high >= 30 * low ? "10^{%T}" : "%g");
    return axis;
}

bool column_label(const char *name, bool micrometres, char label[128])
{
    /* A column's name, its label, and its unit if lengths are in micrometres. */
    static const char *const known[][3] = {
        {"k", "k", " (1/µm)"},
        {"beta", "β", " (1/µm)"},
        {"beta_re", "Re β", " (1/µm)"},
        {"beta_im", "Im β", " (1/µm)"},
        {"wavelength", "wavelength", " (µm)"},
        {"frequency", "frequency", " (THz)"},
        {"bend", "bend radius", " (µm)"},
        {"fermi", "Fermi level (eV)", ""},
        {"a", "radius", " (µm)"},
        {"diameter", "diameter", " (µm)"},
        {"pitch", "pitch", " (µm)"},
        {"hole_diameter", "hole diameter", " (µm)"},
        {"core_diameter", "core diameter", " (µm)"},
        {"tube_diameter", "tube diameter", " (µm)"},
        {"nested_diameter", "nested tube diameter", " (µm)"},
        {"wall", "wall thickness", " (µm)"},
        {"x", "x", " (µm)"},
        {"y", "y", " (µm)"},
        {"r", "r", " (µm)"},
        {"area_eff", "effective area", " (µm²)"},
        {"neff_re", "Re n_{eff}", ""},
        {"neff_im", "Im n_{eff}", ""},
        {"loss_db_per_m", "loss (dB/m)", ""},
        {"group_index", "group index", ""},
        {"dispersion_ps_nm_km", "dispersion (ps/(nm·km))", ""},
        {"core_fraction", "fraction of power in the core", ""},
        {"q_factor", "Q", ""},
        {"v_number", "V", ""},
        {"b_normalised", "b", ""},
        {"cutoff_v", "V at cutoff", ""},
        {"mfd", "mode field diameter", " (µm)"},
        {"propagation_length", "propagation length", " (µm)"},
        {"group_delay_ns_km", "group delay (ns/km)", ""},
        {"resonance_wavelength", "resonance wavelength", " (µm)"},
        {"cutoff_wavelength", "cutoff wavelength", " (µm)"},
        {"coupling_db", "coupling (dB)", ""},
        {"offset", "offset", " (µm)"},
        {"beam_mfd", "beam diameter", " (µm)"},
        {"tilt", "tilt (degrees)", ""},
        {"sz", "S_z", " (W/µm²)"},
        {"beta2_ps2_km", "β_2 (ps²/km)", ""},
        {"beta3_ps3_km", "β_3 (ps³/km)", ""},
        {"beta4_ps4_km", "β_4 (ps⁴/km)", ""},
        {"dispersion_slope_ps_nm2_km", "dispersion slope (ps/(nm²·km))", ""},
        {"gamma_per_w_km", "γ (1/(W·km))", ""},
        {"fsr_ghz", "free spectral range (GHz)", ""},
        {"bend_radius", "bend radius", " (µm)"},
        {"bend_loss_db_per_m", "bend loss (dB/m)", ""}};
    if ((*name == 'a' || *name == 'd') && name[1] && !name[1 + strspn(name + 1, "0123456789")]) {
        snprintf(label, 128, "%s %c_{%.9s}%s", *name == 'a' ? "radius" : "thickness", *name, name + 1,
                 micrometres ? " (µm)" : "");
        return true;
    }
    for (size_t i = 0; i < COUNT(known); i++)
        if (!strcmp(name, known[i][0])) {
            snprintf(label, 128, "%s%s", known[i][1], micrometres ? known[i][2] : "");
            return true;
        }
    snprintf(label, 128, "%.60s", name);
    return false;
}

void unknown_label(const struct relation *relation, bool micrometres, bool imaginary, char label[128])
{
    static const char *const labels[][2] = {[BETA_SQUARED] = {"β²", " (1/µm²)"},
                                            [PERMITTIVITY] = {"ε", ""},
                                            [WAVENUMBER] = {"k", " (1/µm)"},
                                            [PERMEABILITY] = {"μ", ""}};
    snprintf(label, 128, "%s %s%s", imaginary ? "Im" : "Re", relation ? labels[relation->unknown][0] : "z",
             relation && micrometres ? labels[relation->unknown][1] : "");
}
