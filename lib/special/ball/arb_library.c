#include "special/ball/arb_library.h"

#include "base/library.h"

#include <stdio.h>
#include <stdlib.h>

/* Arb is part of FLINT from release 3.0, whose library is libflint.so.18. */
#define FIRST_FLINT 18
#define LAST_FLINT 40

static bool load_from(struct arb *arb, const char *file)
{
    bool whole = (arb->handle = library_open(file));
#define FIND(type, name, parameters) whole = whole && library_find(arb->handle, #name, &arb->name);
    ARB_CALLS(FIND)
#undef FIND
    if (!whole)
        arb_unload(arb);
    return whole;
}

bool arb_load(struct arb *arb)
{
    const char *named = getenv("WINDING_ARB");
    if (named && *named)
        return load_from(arb, named);
    bool loaded = load_from(arb, "libflint-arb.so.2") || load_from(arb, "libarb.so.2");
    for (int release = FIRST_FLINT; release <= LAST_FLINT && !loaded; release++) {
        char file[32];
        snprintf(file, sizeof file, "libflint.so.%d", release);
        loaded = load_from(arb, file);
    }
    return loaded;
}

void arb_unload(struct arb *arb)
{
    library_close(arb->handle);
    arb->handle = NULL;
}

ball_unary *arb_unary(const struct arb *arb, const char *name)
{
    ball_unary *function;
    return library_find(arb->handle, name, &function) ? function : NULL;
}
