/* A function's call, once its operands have been parsed. */
#pragma once

#include "formula/parse/parser.h"

/* Checks the number of operands and their values, and appends the call. `start` is where its name stands. */
bool call_emit(struct parser *p, int which, int operands, const char *start);
