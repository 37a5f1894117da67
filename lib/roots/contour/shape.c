#include "roots/contour/shape.h"

static double complex lower(double complex a, double complex b)
{
    return CMPLX(smaller(creal(a), creal(b)), smaller(cimag(a), cimag(b)));
}

static double complex upper(double complex a, double complex b)
{
    return CMPLX(larger(creal(a), creal(b)), larger(cimag(a), cimag(b)));
}

struct box box_between(double complex a, double complex b)
{
    return (struct box){lower(a, b), upper(a, b)};
}

struct box box_union(struct box a, struct box b)
{
    return (struct box){lower(a.lo, b.lo), upper(a.hi, b.hi)};
}

struct box box_overlap(struct box a, struct box b)
{
    return (struct box){upper(a.lo, b.lo), lower(a.hi, b.hi)};
}

void box_without(struct box box, struct box hole, struct box rest[4])
{
    struct box core = box_overlap(box, hole);
    rest[0] = (struct box){box.lo, CMPLX(creal(core.lo), cimag(box.hi))};
    rest[1] = (struct box){CMPLX(creal(core.hi), cimag(box.lo)), box.hi};
    rest[2] = (struct box){CMPLX(creal(core.lo), cimag(box.lo)), CMPLX(creal(core.hi), cimag(core.lo))};
    rest[3] = (struct box){CMPLX(creal(core.lo), cimag(core.hi)), CMPLX(creal(core.hi), cimag(box.hi))};
}

bool box_meets(struct box a, struct box b)
{
    struct box both = box_overlap(a, b);
    return box_holds(both, both.lo);
}

bool shape_holds(const struct shape *shape, double complex z, double slack)
{
    slack += 2 * DBL_EPSILON * magnitude(z); /* the shape's own edge is rounded too */
    if (shape->kind != SHAPE_ELLIPSE)
        return box_holds(box_widened(shape->box, slack), z);
    double complex half = box_half(shape->box), from_centre = z - box_centre(shape->box);
    return norm2(CMPLX(creal(from_centre) / (creal(half) + slack + DBL_MIN),
                       cimag(from_centre) / (cimag(half) + slack + DBL_MIN))) <= 1 + 8 * DBL_EPSILON;
}

double complex box_nearest(struct box box, double complex z)
{
    return lower(upper(z, box.lo), box.hi);
}

bool shape_meets(const struct shape *shape, struct box box)
{
    return shape_holds(shape, box_nearest(box, box_centre(shape->box)), 0);
}

double complex ray_nearest(double complex start, double complex along, double complex z)
{
    return start + along * larger(creal((z - start) * conj(along)), 0);
}

bool ray_meets(double complex start, double complex along, struct box box)
{
    double complex lo = box.lo - start, hi = box.hi - start;
    double axes[2][3] = {{creal(along), creal(lo), creal(hi)}, {cimag(along), cimag(lo), cimag(hi)}};
    double enter = 0, leave = INFINITY;
    for (int i = 0; i < 2; i++) {
        double speed = axes[i][0], first = axes[i][1], last = axes[i][2];
        if (speed == 0 && (first > 0 || last < 0))
            return false;
        if (speed != 0) {
            enter = larger(smaller(first / speed, last / speed), enter);
            leave = smaller(larger(first / speed, last / speed), leave);
        }
    }
    return enter <= leave;
}
