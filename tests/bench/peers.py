"""Other solvers on our problems. Each returns its roots and the seconds that the search alone took."""
import re
import time
from typing import Any, Callable

import numpy as np

Case = dict[str, str]
Answer = tuple[list[complex], float]


def operand(case: Case, name: str) -> complex | None:
    found = re.search(rf"\b{name}=(\S+)", case["operands"])
    return complex(found[1].replace("i", "j")) if found else None


def function_and_derivative(case: Case) -> list[Callable[..., Any]]:
    import sympy
    z = sympy.Symbol("z")
    f = sympy.sympify(case["function"].replace("^", "**"), {"i": sympy.I, "z": z})
    plain = [sympy.lambdify(z, g, ["scipy", "numpy"], cse=True) for g in (f, f.diff(z))]
    return [lambda x, g=g: g(x) + 0j * x for g in plain]


def cxroots(case: Case) -> Answer:
    import cxroots
    f, df = function_and_derivative(case)
    lo, hi, within = operand(case, "from"), operand(case, "to"), operand(case, "within")
    if lo is not None and hi is not None:
        region: Any = cxroots.Rectangle((lo.real, hi.real), (lo.imag, hi.imag))
    else:
        region = cxroots.Circle(operand(case, "around") or 0, abs(within or 0))
    start = time.perf_counter()
    return list(region.roots(f, df).roots), time.perf_counter() - start


def skzeros(case: Case) -> Answer:
    """It has only rectangles, so a disc is searched by way of its square."""
    import skzeros
    f, df = function_and_derivative(case)
    lo, hi, within = operand(case, "from"), operand(case, "to"), operand(case, "within")
    centre = operand(case, "around") or 0
    if within is not None:
        lo, hi = centre - within * (1 + 1j), centre + within * (1 + 1j)
    start = time.perf_counter()
    zeros = skzeros.find_zeros(skzeros.Rectangle(lo, hi), f, df, max_arg_principle=7, rng=np.random.default_rng(0)).zeros
    seconds = time.perf_counter() - start
    return [z for z in zeros if within is None or abs(z - centre) <= abs(within) * (1 + 1e-9)], seconds


def pyfibermodes(case: Case) -> Answer:
    """The effective index at 1.55 µm of each of the labels, which it has to be given."""
    import PyFiberModes as fm
    from TypedUnit import ureg
    start = time.perf_counter()
    fiber = fm.Fiber(wavelength=1.55 * ureg.micrometer)
    for radius, medium in zip([*case["radii"].split(), "inf"], case["indices"].split()):
        fiber.add_layer(f"to {radius}", float(radius) * ureg.micrometer, float(medium) * ureg.dimensionless)
    fiber.initialize_layers()
    indices = []
    for label in case["labels"].split():
        try:
            index = fiber.get_effective_index(fm.Mode(label[:2], *map(int, label[2:].split("_"))))
        except (fm.SolverError, fm.ValidationError):
            index = np.nan
        indices.append(complex(getattr(index, "magnitude", index)))
    return indices, time.perf_counter() - start


def pymmf(case: Case) -> Answer:
    """The effective indices of a parabolic fiber's scalar modes. The first, tiny solve compiles its kernels."""
    import pyMMF
    core, cladding, wavelength = (float(case[name]) for name in ("n_c", "n_b", "wavelength"))
    for radius in (3.0, float(case["a"])):
        start = time.perf_counter()
        profile = pyMMF.IndexProfile(npoints=64, areaSize=3.5 * radius)
        profile.initParabolicGRIN(n1=core, a=radius, NA=np.sqrt(core**2 - cladding**2))
        solver = pyMMF.propagationModeSolver()
        solver.setIndexProfile(profile)
        solver.setWL(wavelength)
        modes = solver.solve(mode="radial", r_max=3.5 * radius, dh=radius / 500, min_radius_bc=1.5)
    return [complex(beta * wavelength / (2 * np.pi)) for beta in modes.betas], time.perf_counter() - start


def pymoosh(case: Case) -> Answer:
    """The effective indices of a slab's TE modes. Its layers are listed from the cover down, in nanometres."""
    import PyMoosh as pm
    from PyMoosh.modes import guided_modes
    value = {name: float(text) for name, text in re.findall(r"(\w+)=([\d.]+)", case["operands"])}
    films = range(sum(name[0] == "d" for name in value), 0, -1)
    media = [1.0, *(value[f"eps{i}"] for i in films), value["eps_s"]]
    start = time.perf_counter()
    slab = pm.Structure(media, list(range(len(media))), [0, *(1000 * value[f"d{i}"] for i in films), 0], verbose=False)
    modes = guided_modes(slab, 2000 * np.pi / value["k"], 0, value["eps_s"] ** 0.5, max(media) ** 0.5)
    return [complex(n) for n in modes], time.perf_counter() - start


def femwell(case: Case) -> Answer:
    """Second-order elements, holes as polygons of the right area, and an absorber whose loss rises as a square."""
    from collections import OrderedDict

    import shapely
    from femwell.maxwell.waveguide import compute_modes
    from femwell.mesh import mesh_from_OrderedDict
    from skfem import Basis, ElementDG, ElementTriP2
    from skfem.io.meshio import from_meshio
    pitch, radius, n_b, wavelength = (float(case[name]) for name in ("pitch", "a", "n_b", "wavelength"))
    sides, clear, outer = 64, 1.8 * pitch, 5 * pitch
    start = time.perf_counter()
    corners = radius * np.sqrt(2 * np.pi / sides / np.sin(2 * np.pi / sides)) * np.exp(2j * np.pi * np.arange(sides) / sides)
    holes = {f"hole{i}": shapely.Polygon([(z.real, z.imag) for z in pitch * np.exp(1j * np.pi * i / 3) + corners]) for i in range(6)}
    shapes = OrderedDict(holes, glass=shapely.Point(0, 0).buffer(clear), absorber=shapely.Point(0, 0).buffer(outer))
    sizes = {"glass": {"resolution": 0.8, "distance": 5}}
    mesh = from_meshio(mesh_from_OrderedDict(shapes, sizes, default_resolution_max=2.5))
    basis = Basis(mesh, ElementDG(ElementTriP2()))
    depth = np.maximum(np.hypot(*basis.doflocs) - clear, 0) / (outer - clear)
    eps = n_b ** 2 + 0.03j * depth ** 2
    for name in holes:
        eps[basis.get_dofs(elements=name)] = 1
    modes = compute_modes(basis, eps, wavelength, num_modes=2, order=2, n_guess=float(case["near"]), metallic_boundaries=True)
    return [complex(mode.n_eff) for mode in modes], time.perf_counter() - start
