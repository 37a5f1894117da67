/* Formulas pasted from Python, MATLAB or Mathematica: the syntax to skip, and hints for names we lack. */
#pragma once

#include "formula/parse/parser.h"

/* Moves past Python's module names, and says whether there were any. */
bool foreign_modules(struct parser *p);

/* Moves past `lambda z:`, `@(z)`, `f(z) =` or `f[z_] :=`. */
void foreign_definition(struct parser *p);

/* Complains that a called name is not one of our functions, with a hint if possible. Returns false. */
bool foreign_refuse(struct parser *p, const char *start, const char *name);

/* A hint to end a message with, if this name is a constant or the unknown in other languages; or "". */
const char *foreign_constant(const char *name);
