/* The nearest right name to a mistyped one. */
#pragma once

/* Start with the greatest distance that is too far, and no text. */
struct suggestion {
    int distance;
    char text[64]; /* "; did you mean X?" */
};

void suggestion_consider(struct suggestion *best, const char *candidate, const char *typed);
