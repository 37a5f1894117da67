#include "pipeline/filter/command.h"

#include "base/number.h"
#include "base/suggest.h"
#include "base/unit.h"
#include "operand/family.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#define KEPT_BYTES (64 << 20) /* of freed memory; half of it is the largest block that glibc will keep */

static void print_usage(const struct command *c, FILE *to)
{
    fprintf(to, "usage: %s%s%s", c->name, c->operand_synopsis ? " " : "",
            c->operand_synopsis ? c->operand_synopsis : "");
    for (const struct flag *f = c->flags; f->name; f++)
        fprintf(to, " [%s%s%s]", f->name, f->argument ? " " : "", f->argument ? f->argument : "");
    fprintf(to, " [--strict]\n");
}

static void print_help(const struct command *c)
{
    print_usage(c, stdout);
    printf("%s\n\n", c->summary);
    for (const struct flag *f = c->flags; f->name; f++)
        printf("  %s %-*s %s\n", f->name, 20 - (int)strlen(f->name), f->argument ? f->argument : "", f->help);
    printf("  %-21s make each warning a failure\n", "--strict");
    printf("  %-21s show this help\n  %-21s show the version\n", "--help", "--version");
    printf("\nExample:\n  %s\n\nSee %s(1) and winding(7).\n", c->example, c->name);
}

/* Takes --name, --name VALUE, --name=VALUE, -n VALUE or -nVALUE. Returns how many arguments it used. */
static int take_flag(const struct flag *f, char **argv)
{
    size_t length = strlen(f->name);
    if (strncmp(argv[0], f->name, length) != 0)
        return 0;
    const char *rest = argv[0] + length;
    if (*rest && (!f->argument || (length > 2 ? *rest != '=' : strchr("*/^+ ", *rest) != NULL)))
        return 0;
    if (*f->value)
        quit(EXIT_USAGE, "%s is given twice", f->name);
    *f->value = !f->argument ? f->name : *rest ? rest + (length > 2) : argv[1];
    if (!*f->value)
        quit(EXIT_USAGE, "%s needs %s", f->name, f->argument);
    return f->argument && !*rest ? 2 : 1;
}

/* Takes a word that is no option as the verb, the function or a NAME=VALUE. */
static void take_operand(struct command *c, char *text)
{
    char *equals = text + strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
    if (!c->operand_synopsis)
        quit(EXIT_USAGE, "'%.60s': this program takes no operands", text);
    if (c->takes_verb && !c->verb) {
        c->verb = text;
        return;
    }
    if (*equals != '=' || equals == text || equals[1] == '=' ||
        (equals == text + 1 && *text == 'z' && !c->function)) {
        if (c->function)
            quit(EXIT_USAGE, "'%.60s' is not NAME=VALUE, and the function is already '%.60s'", text,
                 c->function);
        c->function = text;
        return;
    }
    *equals = '\0';
    for (size_t i = 0; i < c->operands; i++)
        if (!strcmp(c->operand[i], text))
            quit(EXIT_USAGE, "%.60s is given twice", text);
    c->operand[c->operands] = text;
    c->value[c->operands++] = equals + 1;
}

static void refuse_flag(const struct command *c, char *word)
{
    struct suggestion nearest = {strlen(word) > 4 ? 3 : 0, ""};
    word[strcspn(word, "=")] = '\0';
    suggestion_consider(&nearest, "--strict", word);
    for (const struct flag *f = c->flags; f->name; f++)
        suggestion_consider(&nearest, f->name, word);
    quit(EXIT_USAGE, "%.60s is not an option; see %s --help%s", word, c->name, nearest.text);
}

/*
 * Our own threads share the work; OpenBLAS's would only compete with them, and change the rounding. A plugin
 * may want them for itself. And matrices are made and freed so often that handing their memory back takes a
 * fifth of the time.
 */
static void prepare_for_matrices(const struct command *c)
{
    if (!c->function || !is_plugin_path(c->function))
        setenv("OPENBLAS_NUM_THREADS", "1", 1);
#ifdef M_TRIM_THRESHOLD
    mallopt(M_MMAP_THRESHOLD, KEPT_BYTES / 2);
    mallopt(M_TRIM_THRESHOLD, KEPT_BYTES);
#endif
}

void command_parse(struct command *c, int argc, char **argv)
{
    output_configure(c->name, false);
    if (argc - 1 > MAX_OPERANDS)
        quit(EXIT_USAGE, "more arguments than the limit of %d", MAX_OPERANDS);
    bool flags = true;
    for (int i = 1, used; i < argc; i += used ? used : 1) {
        char *word = argv[i];
        used = 0;
        for (const struct flag *f = c->flags; flags && f->name && !used; f++)
            used = take_flag(f, argv + i);
        if (used)
            continue;
        bool help = !strcmp(word, "--help") || !strcmp(word, "-h");
        if (flags && (help || !strcmp(word, "--version"))) {
            if (help)
                print_help(c);
            else
                printf("%s (winding) %s\n", c->name, WINDING_VERSION);
            exit(output_close(EXIT_DONE));
        }
        if (flags && !strcmp(word, "--"))
            flags = false;
        else if (flags && !strcmp(word, "--strict"))
            output_configure(c->name, c->strict = true);
        else if (flags && word[0] == '-' && (word[1] == '-' || !strchr(word, 'z')))
            refuse_flag(c, word);
        else
            take_operand(c, word);
    }
    prepare_for_matrices(c);
}

void command_load_plugin(struct command *c)
{
    struct complaint complaint;
    if (!c->function || !is_plugin_path(c->function))
        return;
    if (!plugin_load(&c->loaded, c->function, &complaint))
        quit_over(&complaint);
    c->plugin = &c->loaded;
}

long flag_whole(const char *name, const char *text, long least, long most, long fallback)
{
    double x = (double)fallback;
    if (text && !(parse_real(span_of(text), &x) && x == rint(x) && x >= (double)least && x <= (double)most))
        quit(EXIT_USAGE, "%s %.60s: it must be a whole number from %ld to %ld", name, text, least, most);
    return (long)x;
}

double flag_length(const char *name, const char *text, bool *has_unit)
{
    struct span bare = span_of(text);
    int exponent = 0;
    double x;
    *has_unit = take_unit(&bare, &exponent);
    if (!parse_real(bare, &x) || !isfinite(x = shift_decimal(x, exponent)))
        quit(EXIT_USAGE, "%s=%.60s: it is not a finite number, bare or with nm, um, mm or m", name, text);
    if (!(x > 0))
        quit(EXIT_USAGE, "%s=%.60s: it must be positive", name, text);
    return x;
}

void command_need_input(const struct command *c)
{
    if (!isatty(STDIN_FILENO))
        return;
    print_usage(c, stderr);
    quit(EXIT_USAGE, "this program reads CSV from a pipe or a file, as in\n  %s", c->example);
}
