/*
 * The columns that `singularities` writes: the stream's own, the parameters, other operands, carried columns.
 */
#pragma once

#include "pipeline/filter/source.h"

void source_plan_header(struct source *source);
