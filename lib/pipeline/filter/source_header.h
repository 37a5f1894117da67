/*
 * The columns that `singularities` writes: the stream's own, the parameters, other operands, carried columns.
 */
#ifndef SOURCE_HEADER_H
#define SOURCE_HEADER_H

#include "pipeline/filter/source.h"

void source_plan_header(struct source *source);

#endif
