/* The nearest right name to a mistyped one. */
#pragma once

/* Start with no text, and with `distance` as the least number of edits that is too many for a suggestion. */
struct suggestion {
    int distance;
    char text[128]; /* "; did you mean X?" */
};

/* Makes `candidate` the suggestion if it is fewer edits from what was typed than the best so far. */
void suggestion_consider(struct suggestion *best, const char *candidate, const char *typed);
