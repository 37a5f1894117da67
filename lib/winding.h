/*
 * libwinding: every complex root of a function in a region, by the argument principle. See winding(3).
 *
 * Calls may run in any number of threads at once. The library never prints or exits, and keeps no state.
 * The one exception is in Arb, which a formula that cancels loads: it aborts if memory runs out.
 */
#ifndef WINDING_H
#define WINDING_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define WINDING_VERSION "0.2.0"

#ifdef __GNUC__
#define WINDING_EXPORT __attribute__((visibility("default")))
#else
#define WINDING_EXPORT
#endif

/* The first four values are also the programs' exit statuses. */
enum winding_status {
    WINDING_OK = 0,         /* the result holds every root in the region, once */
    WINDING_NO_MEMORY = 1,  /* the result is empty */
    WINDING_INVALID = 2,    /* a bad argument; the result is empty and its message says why */
    WINDING_UNRESOLVED = 3, /* the roots are true, but more may lie in the gaps */
    WINDING_STOPPED = 4     /* the callback returned nonzero; the result is empty */
};

/* A pole that the caller knows of. */
struct winding_pole {
    double _Complex z;
    int order;
};

/* Members left zero mean: no derivative, no known poles, no cut. */
struct winding_function {
    /* Sets f[i], and df[i] unless df is NULL, for n points. NaN means undefined. Returns 0 to go on. */
    int (*evaluate)(void *context, size_t n, const double _Complex *z, double _Complex *f,
                    double _Complex *df);
    void *context;
    int has_derivative;

    const struct winding_pole *poles;
    size_t pole_count;

    int has_cut; /* a straight cut to keep off, from `branch` at the angle `cut` */
    double _Complex branch;
    double cut; /* degrees */
};

/*
 * For a function that would overflow, or is costly. Members left zero mean: use the function's `evaluate`,
 * and the usual cap on work. The callbacks get the function's `context`, and return 0 to go on.
 */
struct winding_options {
    /* Replaces `evaluate`. The function is f[i]·exp(log_scale[i]), and its derivative
     * df[i]·exp(log_scale[i]). */
    int (*evaluate_scaled)(void *context, size_t n, const double _Complex *z, double _Complex *f,
                           double _Complex *df, double _Complex *log_scale);

    /*
     * Replaces both: the function is the determinant of a matrix with this many rows. Sets its entry (i, j),
     * which is a[i + rows·j], and unless da is NULL that entry's derivative. Both arrays come filled with
     * zeros.
     */
    int (*matrix)(void *context, double _Complex z, double _Complex *a, double _Complex *da);
    size_t rows;

    size_t budget; /* evaluations, after which the rest of the region is given up as gaps */
};

enum winding_shape { WINDING_RECTANGLE, WINDING_DISC };

/* The region to search. It is closed: a root on its edge is inside. */
struct winding_region {
    enum winding_shape shape;
    double _Complex from, to; /* a rectangle's opposite corners */
    double _Complex around;   /* a disc's centre */
    double within;            /* a disc's radius */
};

struct winding_root {
    double _Complex z;
    int order;           /* its multiplicity */
    double error;        /* an estimate of the absolute error */
    double log_r, theta; /* z = branch + exp(log_r + i·theta); zero without a branch point */
};

/* A rectangle in which the number of roots could not be confirmed, so that some may be missing. */
struct winding_gap {
    double _Complex from, to;
    const char *reason; /* static text */
};

/* What a call found. Release it with winding_result_free(). */
struct winding_result {
    struct winding_root *roots;
    size_t root_count;
    struct winding_gap *gaps;
    size_t gap_count;
    size_t evaluations; /* of the function */
    char message[256];
};

/* One layer of a fiber, from the layer before it out to `radius`. A lossy medium has Im eps > 0. */
struct winding_layer {
    double radius;
    double _Complex eps, mu;
};

struct winding_fiber {
    const struct winding_layer *layers; /* outwards; a step-index fiber has one */
    size_t layer_count;
    double _Complex eps_b, mu_b; /* of the background, outside the last layer */
    double k;                    /* 2π over the wavelength, in the inverse of the radii's unit */
    double cut; /* degrees, from −360 to 0: the angle of the branch cut, which picks the sheet to search */
};

/*
 * All roots of a function in a region, by rising real part. The result is overwritten, whatever the status.
 */
WINDING_EXPORT enum winding_status winding_roots(const struct winding_function *function,
                                                 const struct winding_region *region,
                                                 struct winding_result *result);

/* The same with options, which may be NULL. */
WINDING_EXPORT enum winding_status winding_roots_with(const struct winding_function *function,
                                                      const struct winding_options *options,
                                                      const struct winding_region *region,
                                                      struct winding_result *result);

/*
 * A fiber's roots β² of azimuthal order m, by falling real part. If `region` is NULL, finds all the guided
 * modes.
 */
WINDING_EXPORT enum winding_status winding_modes(const struct winding_fiber *fiber, int m,
                                                 const struct winding_region *region,
                                                 struct winding_result *result);

/*
 * The roots of one case of any built-in function or expression, with its NAME=VALUE operands as
 * singularities(1) takes them, and NULL after the last. There are no sweeps, so the order and the
 * polarisation must be given. With WINDING_OK, a message that is not empty is a warning.
 */
WINDING_EXPORT enum winding_status winding_solve(const char *function, const char *const *operands,
                                                 struct winding_result *result);

/* Frees the arrays and leaves the result empty. */
WINDING_EXPORT void winding_result_free(struct winding_result *result);

/* The version of the library that is running. */
WINDING_EXPORT const char *winding_version(void);

/* Plugins for the programs: see winding-plugin(3). A plugin need not link with the library. */

#define WINDING_PLUGIN_ABI 1

struct winding_parameter {
    const char *name;
    double fallback; /* the default value; NAN if the parameter is required */
};

/* `p` holds the parameters' values in the order declared. Calls may come from several threads at once. */
struct winding_plugin {
    int abi;                                    /* WINDING_PLUGIN_ABI */
    const struct winding_parameter *parameters; /* ends with a NULL name; may be NULL */
    void (*evaluate)(const double _Complex *p, size_t n, const double _Complex *z, double _Complex *f,
                     double _Complex *df);
    int has_derivative;
    /*
     * Both are optional. `pole` returns 0 if there is no pole with that index, and `branch` if there is no
     * branch point.
     */
    int (*pole)(const double _Complex *p, int index, struct winding_pole *pole);
    int (*branch)(const double _Complex *p, double _Complex *branch, double *cut);
};

/* Each plugin defines this. */
WINDING_EXPORT extern const struct winding_plugin winding_plugin;

/* As struct winding_options. With `evaluate_scaled` or `matrix`, the plugin's `evaluate` may be NULL. */
struct winding_plugin_options {
    void (*evaluate_scaled)(const double _Complex *p, size_t n, const double _Complex *z, double _Complex *f,
                            double _Complex *df, double _Complex *log_scale);
    void (*matrix)(const double _Complex *p, double _Complex z, double _Complex *a, double _Complex *da);
    size_t (*rows)(const double _Complex *p); /* needed with `matrix` */
    size_t budget;
};

/* A plugin may define this too. */
WINDING_EXPORT extern const struct winding_plugin_options winding_plugin_options;

#ifdef __cplusplus
}
#endif

#endif
