/* A table of n or k against the wavelength in µm. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct curve {
    size_t count;                      /* 0 if there is none */
    double *wavelength, *value, *unit; /* `unit` is the place value of each last digit */
};

struct curve_row {
    double wavelength, value, place;
    size_t line;
};

/*
 * Sorts the rows, and keeps the first of those with one wavelength. False if memory runs out. Free the curve
 * either way.
 */
bool curve_from_rows(struct curve *curve, struct curve_row *rows, size_t count);
void curve_free(struct curve *curve);

/* Beyond its ends the curve is level. An empty one is 0. */
double curve_at(const struct curve *curve, double wavelength);
