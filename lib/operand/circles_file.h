/* The CSV file of a holey fiber's circles. Its cells may be formulas, so they are kept as text. */
#pragma once

#include "base/base.h"
#include "base/values.h"

enum circle_column {
    CIRCLE_X,
    CIRCLE_Y,
    CIRCLE_RADIUS,
    CIRCLE_DIAMETER,
    CIRCLE_N,
    CIRCLE_EPS,
    CIRCLE_MATERIAL,
    CIRCLE_CORE,
    CIRCLE_COLUMNS
};

struct circles_file {
    struct circle_row {
        long line;
        char *cell[CIRCLE_COLUMNS]; /* NULL if it is empty; all are in one block from malloc */
        char *block;
    } * row;
    size_t count, capacity;
    struct circle_heading {
        int column; /* from 0, or −1 if the file has none */
        int unit;   /* the exponent of the unit in its name, or NO_UNIT */
        char name[MAX_NAME];
    } heading[CIRCLE_COLUMNS];
    struct complaint warning; /* there is none if its text is empty */
};

/* Both read a whole file. Free it whether or not they succeed. */
bool circles_file_read(struct circles_file *file, const char *path, struct complaint *complaint);
bool circles_file_parse(struct circles_file *file, int fd, struct complaint *complaint);
void circles_file_free(struct circles_file *file);
