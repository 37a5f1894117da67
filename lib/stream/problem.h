/* One case: from the text of its operands to a function. */
#ifndef PROBLEM_H
#define PROBLEM_H

#include "optics/dispersion.h"
#include "stream/family.h"

/* An operand's text, and where it came from: line 0 is the command line. */
struct setting {
    const struct operand *operand;
    const char *text;
    long line;
    int column;
};

/* Start from zero; it can then be read into again and again, and keeps the materials it has opened. */
struct problem {
    struct values values; /* lengths in micrometres if `micrometres` */
    bool micrometres;
    struct function *function;
    struct glass glass;
    struct complaint doubt; /* a warning about the case, unless its text is empty */

    bool skip_materials; /* trust a permittivity that is given beside its material */
    struct shelf *shelf;
};

bool problem_read(struct problem *problem, const struct family *family, const struct setting *settings,
                  size_t count, struct complaint *complaint);
void problem_free(struct problem *problem);

/* The number in one setting, checked against its quantity. `unit` tells whether it had one. */
bool setting_parse(const struct setting *setting, double complex *number, bool *unit,
                   struct complaint *complaint);

/* Puts the setting's place in front of a complaint. Returns false. */
bool setting_blame(const struct setting *setting, struct complaint *complaint);

#endif
