/* One case: from the text of its operands to a function. */
#ifndef PROBLEM_H
#define PROBLEM_H

#include "material/shelf.h"
#include "operand/family.h"
#include "operand/setting.h"
#include "optics/dispersion.h"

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

#endif
