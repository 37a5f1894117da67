#include "special/ball/arb_library.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Arb is part of FLINT from release 3.0, whose library is libflint.so.18. */
#define FIRST_FLINT 18
#define LAST_FLINT 40

/* ISO C has no cast from an object's pointer to a function's, so the bytes are copied. */
static bool find(void *handle, const char *name, void *function_pointer)
{
    void *address = dlsym(handle, name);
    memcpy(function_pointer, &address, sizeof address);
    return address;
}

/* The library stays mapped once it is loaded (RTLD_NODELETE), since it keeps constants for each thread. */
static bool load_from(struct arb *arb, const char *file)
{
    bool whole = (arb->handle = dlopen(file, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE));
#define FIND(type, name, parameters) whole = whole && find(arb->handle, #name, &arb->name);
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
    if (arb->handle)
        dlclose(arb->handle);
    arb->handle = NULL;
}

ball_unary *arb_unary(const struct arb *arb, const char *name)
{
    ball_unary *function;
    return find(arb->handle, name, &function) ? function : NULL;
}
