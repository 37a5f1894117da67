/* A mode's family and its rank in it. */
#pragma once

#include "guide/layered/modes/polarisation.h"
#include "roots/moments/search.h"

/* How many modes of each family have been ranked, and how many of those are like scalar modes. */
struct ranks {
    int all[MODE_FAMILIES], scalar[MODE_FAMILIES];
};

/*
 * A mode's rank is its place among these, which are sorted by falling Re β². They come from a search of their
 * own, so that a rank does not depend on the region that the user asked for.
 */
struct ranking {
    struct search search;
    struct mode_name *names;
    struct box box; /* what was searched, for a hollow */
};

/*
 * The rankings of one case: of its guided modes, and of the hollow inside each metal wall. Start from zero.
 */
struct rankings {
    struct ranking *ranking[MAX_MEDIA]; /* by the wall's medium; 0 for the guided modes */
    bool searched;                      /* otherwise all of those are NULL */
    double lowest; /* the least Re β² that will be asked for; no guided mode below it is sought */

    /* While the guided modes come in order from the first, counting them gives their ranks with no search. */
    int place;         /* of the last mode that came so */
    struct ranks seen; /* among the modes that came so */

    bool incomplete; /* some rank was withheld because a ranking was unresolved */
};

/*
 * `place` is the root's rank among all guided roots, from 1, or 0 if that is not known. False if memory runs
 * out.
 */
bool name_mode(struct rankings *known, const struct function *function, const struct root *root, int place,
               const struct layered_mode *mode, struct mode_name *name);
void rankings_free(struct rankings *known);
