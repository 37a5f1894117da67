/*
 * A fiber's media at one value of the unknown. This is the only place that knows what the unknown is: the
 * geometry sees numbers with derivatives.
 */
#ifndef WAVE_H
#define WAVE_H

#include "function/fiber.h"
#include "special/dual.h"

struct medium {
    struct dual ke, km; /* kε and kμ */
    struct dual decay2; /* γ² = β² − k²εμ */
};

struct wave {
    const struct fiber *fiber;
    struct dual beta2;
    struct dual log_decay2; /* log γ² in the background, on the sheet in use; finite where γ² underflows */
    struct medium medium[MAX_LAYERS + 1];
};

/* How fast the parameters change along some path. Those of the unknown are ignored. */
struct rates {
    double complex k, beta2, eps[MAX_LAYERS + 1];
};

/*
 * Derivatives are in x, or with `rates` along that path at fixed x. For β² a chart that is centred on the
 * branch point moves with it.
 */
void wave_at(struct wave *wave, const struct fiber *fiber, const struct chart *chart, double complex x,
             const struct rates *rates);

/*
 * F = f·exp(scale). In a metal the scale changes ten million times faster than f, so f alone says best how a
 * root moves.
 */
struct relation_value {
    struct dual f, scale;
};

/* The relation of a cylinder with any number of layers. Unless `scaled`, the scale's value is not complete.
 */
struct relation_value cylinder_relation(const struct wave *wave, bool scaled);

/* How fast a root at x moves along a path: −(∂F/∂s)/(∂F/∂x). */
double complex root_rate(const struct fiber *fiber, const struct chart *chart, double complex x,
                         const struct rates *rates);

#endif
