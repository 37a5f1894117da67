/* A program's command line. */
#pragma once

#include "pipeline/filter/output.h"
#include "roots/plugin.h"
#include "winding.h"

#define MAX_OPERANDS 1100 /* five for each layer, and the rest */

/*
 * An option. After parsing, *value is its argument, or its name if it takes none, or NULL if it was not
 * given.
 */
struct flag {
    const char *name, *argument, *help;
    const char **value;
};

struct command {
    const char *name, *operand_synopsis, *summary; /* no synopsis means that it takes no operands */
    const char *example;
    const struct flag *flags; /* ends with a NULL name */

    bool takes_verb; /* its first operand is a plain word, as in `modeplot portrait` */

    /* Set by command_parse. */
    const char *verb;
    bool strict;
    const char *function;                                    /* or NULL */
    const char *operand[MAX_OPERANDS], *value[MAX_OPERANDS]; /* NAME and VALUE of each NAME=VALUE */
    size_t operands;
    const struct plugin *plugin; /* set by command_load_plugin, which points it at `loaded` */
    struct plugin loaded;
};

/* Handles --help and --version, and exits on wrong usage. */
void command_parse(struct command *command, int argc, char **argv);
void command_load_plugin(struct command *command);

/* A flag's argument as a whole number in a range, or the fallback if the flag is absent. */
long flag_whole(const char *name, const char *text, long least, long most, long fallback);

/* A flag's argument as a length, in micrometres if it has a unit. It must be positive. */
double flag_length(const char *name, const char *text, bool *has_unit);

/* Explains and exits if standard input is a terminal. */
void command_need_input(const struct command *command);
