/*
 * Feeds points to the relation, a register at a time. Spare lanes repeat the last, so they ask for no extra
 * work.
 */
#include "guide/layered/engine/amplitudes.h"
#include "guide/layered/engine/field.h"
#include "guide/layered/engine/march.h"
#include "guide/layered/engine/rough_rod.h"

static void evaluate(const struct query *query, size_t n, const double complex *x, struct sample *out)
{
    for (size_t done = 0; done < n; done += LANES) {
        struct wave wave;
        vdual f, scale;
        size_t count = n - done < LANES ? n - done : LANES;
        wave_at(&wave, query, c_load(x + done, count), d_all(0));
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
        vcomplex x = c_all(0);
        vdual s = d_all(0);
        for (int i = 0; i < LANES; i++) {
            const struct place *place = &places[done + (size_t)i < n ? done + (size_t)i : n - 1];
            c_set(&x, i, place->x);
            s.v.re[i] = place->s;
            s.d.re[i] = place->along;
        }
        wave_at(&wave, query, x, s);
        march_relation(&wave, &f, &scale);
        vdual beta2 = d_scale(1 / (wave.length * wave.length), wave.beta2);
        for (int i = 0; i < LANES && done + (size_t)i < n; i++)
            out[done + (size_t)i] = (struct relation_value){d_get(f, i), d_get(scale, i), d_get(beta2, i)};
    }
}

const struct engine WITH_ISA(engine) = {evaluate,        relation,     amplitudes_solve,
                                        rough_rod_solve, field_sample, field_integrate};
