/* A measured profile: a file of the index or the permittivity against the radius, or against the height or
 * depth in a film. */
#pragma once

#include "guide/material/scan.h"

struct profile {
    struct grading grading;
    struct grading coarse;    /* empty, or the same in fewer segments; see coarse_grading.h */
    double coarse_k;          /* the wavenumber that it was made for */
    double radius;            /* the last radius in the file, or the film's thickness */
    bool micrometres;         /* the file gave a unit, and the radii have been converted */
    struct complaint warning; /* there is none if its text is empty */
};

/* `flat` is for a film. Free the profile whether or not this succeeds. */
bool profile_read(struct profile *profile, const char *path, bool flat, struct complaint *complaint);

/* Like profile_read, from a file that is already open. */
bool profile_parse(struct profile *profile, int fd, bool flat, struct complaint *complaint);

/* The grading to solve with at this wavenumber, or NULL if memory runs out. It lasts until the next call. */
struct grading *profile_grading_at(struct profile *profile, double k);

void profile_free(struct profile *profile);
