#include "base/library.h"

#include <dlfcn.h>
#include <string.h>

void *library_open(const char *file)
{
    return dlopen(file, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
}

void library_close(void *library)
{
    if (library)
        dlclose(library);
}

/* ISO C has no cast from an object's pointer to a function's, so the bytes are copied. */
bool library_find(void *library, const char *name, void *function_pointer)
{
    void *address = dlsym(library, name);
    memcpy(function_pointer, &address, sizeof address);
    return address;
}
