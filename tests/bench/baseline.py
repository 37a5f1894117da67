"""The paper's method in NumPy and SciPy, for a rod of radius 1 in vacuum: the yardstick for speed.

It stops at 512 nodes and confirms nothing, so it does less than the pipeline must.
"""
import numpy as np
import scipy.special as sp

EPS = 12 + 1j


def relation(m: int, k: float, z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """f and its derivative in z = beta^2."""
    U, W = k * k * EPS - z, z - k * k
    u, w = np.sqrt(U), np.sqrt(-1j * W) * np.exp(0.25j * np.pi)
    P, Q = sp.jve(m + 1, u) / (u * sp.jve(m, u)), sp.kve(m - 1, w) / (w * sp.kve(m, w))
    J, H = m / U - P, m / W + Q
    dJ = m / U**2 + (1 - 2 * (m + 1) * P + U * P * P) / (2 * U)
    dH = -m / W**2 + (W * Q * Q + 2 * (m - 1) * Q - 1) / (2 * W)
    D, s = 1 / U + 1 / W, (m / k) ** 2
    return ((J - H) * (EPS * J - H) - s * z * D * D,
            (dJ - dH) * (EPS * J - H) + (J - H) * (EPS * dJ - dH) - s * D * D * (1 + 2 * z * (1 / U - 1 / W)))


def integrand(m: int, k: float, centre: complex, radius: float) -> tuple[np.ndarray, np.ndarray]:
    """Nodes on the unit circle and their values, doubled until the count is nearly whole."""
    nodes, values = np.empty(0, complex), np.empty(0, complex)
    for count in (32, 64, 128, 256, 512):
        new = np.exp(2j * np.pi * (np.arange(count) if count == 32 else np.arange(1, count, 2)) / count)
        f, df = relation(m, k, centre + radius * new)
        nodes, values = np.concatenate([nodes, new]), np.concatenate([values, radius * new * df / f])
        if abs(values.mean() - round(values.mean().real)) < 1e-4:
            break
    return nodes, values


def guided_roots(m: int, k: float, zeros: np.ndarray) -> np.ndarray:
    poles = k * k * EPS - np.concatenate([[0], zeros]) ** 2
    orders = np.array([m > 0] + [2] * len(zeros))
    ends = np.concatenate([[2 * poles[0] - poles[1]], poles])
    roots = np.empty(0, complex)
    for n in range(len(zeros)):
        centre, radius = poles[n] / 4 + 3 / 8 * (ends[n] + ends[n + 2]), 3 / 8 * abs(ends[n + 2] - ends[n])
        if centre.real + radius < k * k:
            break
        radius = min(radius, 0.99 * abs(centre - k * k))
        nodes, values = integrand(m, k, centre, radius)
        at, weight = (np.concatenate([poles, roots]) - centre) / radius, np.concatenate([orders, -np.ones(len(roots))])
        at, weight = at[abs(at) < 1], weight[abs(at) < 1]
        count = round(values.mean().real + weight.sum())
        if count <= 0:
            continue
        moments = [(values * nodes**p).mean() + (weight * at**p).sum() for p in range(count + 1)]
        polynomial = [1]
        for p in range(1, count + 1):
            polynomial.append(-sum(polynomial[p - q] * moments[q] for q in range(1, p + 1)) / p)
        z = centre + radius * np.roots(polynomial)
        for _ in range(3):
            f, df = relation(m, k, z)
            z = z - f / df
        roots = np.concatenate([roots, z[np.isfinite(z)]])
    return roots[roots.real > k * k]


def sweep() -> list[np.ndarray]:
    """The roots of each case of m=0:5 k=1:0.01:6."""
    np.seterr(all="ignore")
    return [guided_roots(m, k, zeros) for m in range(6) for zeros in [sp.jn_zeros(m, 12)] for k in np.linspace(1, 6, 501)]


def is_root(case: int, z: complex) -> bool:
    """Whether a value from that sweep had converged, to a tenth of what the comparison allows."""
    f, df = relation(case // 501, 1 + case % 501 / 100, np.array([z]))
    return bool(abs(f / df)[0] < 1e-8 * abs(z))
