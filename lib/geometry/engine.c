/* Feeds points to the relation, a register at a time. */
#include "geometry/field.h"
#include "geometry/march.h"

static void evaluate(const struct query *query, size_t n, const double complex *x, struct sample *out)
{
    for (size_t done = 0; done < n; done += LANES) {
        struct place places[LANES];
        struct wave wave;
        vdual f, scale;
        size_t count = n - done < LANES ? n - done : LANES;
        for (size_t i = 0; i < count; i++)
            places[i] = (struct place){.x = x[done + i]};
        wave_at(&wave, query, count, places);
        march_relation(&wave, &f, &scale);
        vcomplex slope = c_add(f.d, c_mul(f.v, scale.d));
        for (int i = 0; i < (int)count; i++)
            out[done + (size_t)i] = (struct sample){c_get(f.v, i), c_get(slope, i), c_get(scale.v, i)};
    }
}

static void relation(const struct query *query, size_t n, const struct place *places,
                     struct relation_value *out)
{
    for (size_t done = 0; done < n; done += LANES) {
        struct wave wave;
        vdual f, scale;
        wave_at(&wave, query, n - done, places + done);
        march_relation(&wave, &f, &scale);
        vdual beta2 = d_scale(1 / (wave.length * wave.length), wave.beta2);
        for (int i = 0; i < LANES && done + (size_t)i < n; i++)
            out[done + (size_t)i] = (struct relation_value){d_get(f, i), d_get(scale, i), d_get(beta2, i)};
    }
}

const struct engine WITH_ISA(engine) = {evaluate, relation, field_solve, field_sample};
