#include "guide/mode/geometry.h"

#define TRAITS(index, file, ...) {__VA_ARGS__, .of_circles = false},
const struct geometry geometries[] = {GEOMETRIES(TRAITS)};
