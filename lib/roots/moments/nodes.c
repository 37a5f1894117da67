#include "roots/moments/nodes.h"

#define QUARTER 16

/* clang-format off */
/* The ends of [−1, 1] and the extrema of the Legendre polynomial P_15. */
const double lobatto_node[PANEL_NODES] = {
    -1.0, -0.969568046270218, -0.8992005330934721, -0.7920082918618151, -0.6523887028824931,
    -0.48605942188713763, -0.2998304689007632, -0.10132627352194945, 0.10132627352194945,
    0.2998304689007632, 0.48605942188713763, 0.6523887028824931, 0.7920082918618151, 0.8992005330934721,
    0.969568046270218, 1.0};

/* P_15 at those nodes. */
const double lobatto_legendre[PANEL_NODES] = {
    -1.0, 0.4048203693037106, -0.30532047329514556, 0.2589713807558598, -0.2326006776672268,
    0.21668063087166223, -0.20742244570158133, 0.20313207974613415, -0.20313207974613415,
    0.20742244570158133, -0.21668063087166223, 0.2326006776672268, -0.2589713807558598, 0.30532047329514556,
    -0.4048203693037106, 1.0};

/* 2/(16·15·P_15²) at those nodes. */
const double lobatto_weights[PANEL_NODES] = {
    0.008333333333333333, 0.05085036100591989, 0.08939369732593079, 0.1242553821325141,
    0.1540269808071643, 0.17749191339170411, 0.19369002382520362, 0.20195830817822985,
    0.20195830817822985, 0.19369002382520362, 0.17749191339170411, 0.1540269808071643,
    0.1242553821325141, 0.08939369732593079, 0.05085036100591989, 0.008333333333333333};

/* cos(2πj/64) over a quarter turn. */
static const double quarter_cosine[QUARTER + 1] = {
    1.0, 0.9951847266721969, 0.9807852804032304, 0.9569403357322088, 0.9238795325112867, 0.881921264348355,
    0.8314696123025452, 0.773010453362737, 0.7071067811865476, 0.6343932841636455, 0.5555702330196022,
    0.47139673682599764, 0.3826834323650898, 0.2902846772544624, 0.19509032201612828, 0.0980171403295606,
    0.0};
/* clang-format on */

double complex root_of_unity(int j, int n)
{
    if (n > 4 * QUARTER)
        return direction(2 * PI * j / n);
    j <<= __builtin_ctz(4 * QUARTER) - __builtin_ctz((unsigned)n);
    double c = quarter_cosine[j % QUARTER], s = quarter_cosine[QUARTER - j % QUARTER];
    const double turned[5] = {s, c, -s, -c, s};
    return CMPLX(turned[j / QUARTER + 1], turned[j / QUARTER]);
}

double unwrap(double complex *logarithm, int n)
{
    double largest = 0;
    for (int i = 1; i < n; i++) {
        logarithm[i] = CMPLX(creal(logarithm[i]), angle_near(cimag(logarithm[i]), cimag(logarithm[i - 1])));
        largest = larger(fabs(cimag(logarithm[i] - logarithm[i - 1])), largest);
    }
    return largest;
}
