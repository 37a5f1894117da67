#include "guide/layered/relation/best_engine.h"

const struct engine *best_engine(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
        return &engine_avx512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return &engine_avx2;
#endif
    return &engine_portable;
}
