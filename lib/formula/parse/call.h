/* A function's call, once its operands have been parsed. */
#pragma once

#include "formula/parse/parser.h"

/*
 * Checks the number of operands and their values, and appends a call of builtins[which]. `start` points to
 * the function's name in the text, for messages.
 */
bool call_emit(struct parser *p, int which, int operands, const char *start);
