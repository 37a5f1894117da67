#include "guide/mode/geometry.h"

#define TRAITS(index, file, ...) {__VA_ARGS__},
const struct geometry geometries[] = {GEOMETRIES(TRAITS)};
