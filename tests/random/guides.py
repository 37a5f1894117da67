"""Random guides and resonators of the kinds that people design. Lengths are whole nanometres."""
import math
from dataclasses import dataclass, field, replace


@dataclass
class Guide:
    function: str
    lengths: dict  # radii or thicknesses from the inside out, in nanometres
    media: dict
    wavelength: float
    others: dict = field(default_factory=dict)

    def words(self, **changes):
        """Its operands, in nanometres. A change of None leaves one out."""
        every = {**{name: f"{x}nm" for name, x in self.lengths.items()}, **self.media, **self.others}
        if self.function.endswith("beta"):
            every["wavelength"] = f"{self.wavelength}nm"
        return [self.function] + [f"{name}={x}" for name, x in {**every, **changes}.items() if x is not None]

    def interfaces(self):
        sizes = [x / 1000 for x in self.lengths.values()]
        return [sum(sizes[:i]) for i in range(len(sizes) + 1)] if self.function == "slab-beta" else sizes

    def resized(self, factor):
        return replace(self, lengths={name: round(x * factor) for name, x in self.lengths.items()})


def index(rng, n):
    return f"{n:.5f}" + (f"+{10 ** rng.uniform(-8, -3):.2g}i" if rng.random() < 0.2 else "")


def size_for(rng, wavelength, core, outside, least_v=1.2, most_v=6.0):
    """A multiple of 10 nm, so that samples of the field can fall on the interfaces."""
    return 10 * math.ceil(rng.uniform(least_v, most_v) * wavelength / (20 * math.pi * math.sqrt(core**2 - outside**2)))


def indices(rng):
    outside = rng.choice([1, 1.33, 1.444])
    return outside + (10 ** rng.uniform(-2.5, -1.3) if rng.random() < 0.5 else rng.uniform(0.2, 2)), outside


def rod(rng, wavelength):
    core, outside = indices(rng)
    media = {"n_c": index(rng, core), "n_b": outside}
    if rng.random() < 0.3:
        media, core, outside = rng.choice([
            ({"material_c": "silica"}, 1.45, 1), ({"material_c": "As2S3", "material_b": "silica"}, 2.45, 1.45),
            ({"material_c": "germania-silica:0.05", "material_b": "silica"}, 1.4575, 1.45),
            ({"na": 0.15, "material_b": "silica"}, 1.4577, 1.45)])
    return Guide("fiber-beta", {"a": size_for(rng, wavelength, core, outside)}, media, wavelength)


def wire(rng, wavelength):
    return Guide("fiber-beta", {"a": 10 * rng.randint(2, 20)},
                 {"material_c": rng.choice(["gold", "silver"]), "n_b": rng.choice([1, 1.45])}, wavelength, {"m": 0})


def layered(rng, wavelength):
    core, outside = indices(rng)
    lengths, media, radius = {}, {"n_b": outside}, 0
    count = rng.randint(2, 3)
    densest = rng.randint(1, count)
    for i in range(1, count + 1):
        radius += size_for(rng, wavelength, core, outside, 1.2 if i == densest else 0.3, 2.8)
        lengths[f"a{i}"] = radius
        media[f"n{i}"] = index(rng, core if i == densest else max(1, outside + rng.uniform(-0.4, 0.8) * (core - outside)))
    return Guide("fiber-beta", lengths, media, wavelength)


def graded(rng, wavelength):
    core, outside = indices(rng)
    return Guide("fiber-beta", {"a": size_for(rng, wavelength, core, outside, 2, 6)},
                 {"n_c": f"{core:.5f}", "n_b": outside}, wavelength, {"alpha": rng.choice([2, 2, 4]), "m": rng.randint(0, 2)})


def slab(rng, wavelength):
    core, outside = indices(rng)
    lengths, media = {}, {"n_s": outside, "n_b": rng.choice([1, outside])}
    count = rng.randint(1, 3)
    densest = rng.randint(1, count)
    for i in range(1, count + 1):
        lengths[f"d{i}"] = size_for(rng, wavelength, core, outside, 2 if i == densest else 0.3, 7)
        media[f"n{i}"] = index(rng, core if i == densest else max(1.01, outside + rng.uniform(-0.4, 0.9) * (core - outside)))
    if rng.random() < 0.3:
        media["n_s"], media["n_b"] = media["n_b"], media["n_s"]
    return Guide("slab-beta", lengths, media, wavelength)


def crystal(rng, wavelength):
    """A biaxial film, often on a crystal; or a uniaxial rod or coat."""
    guide = rng.choice([slab, slab, rod, layered])(rng, wavelength)
    if guide.function == "slab-beta" and rng.random() < 0.3:
        return Guide("slab-beta", {"d1": 10 * rng.randint(40, 90)}, {"material1": "LiNbO3-o", f"material1_{rng.choice('xyz')}": "LiNbO3-e",
                     "material_s": "sapphire-o", f"material_s_{rng.choice('xyz')}": "sapphire-e"}, wavelength)
    for name in [name for name in guide.media if name[0] == "n" and name not in ("na", "n_b")]:
        axis = rng.choice("xyz") if guide.function == "slab-beta" else "z"
        guide.others[f"{name}_{axis}"] = f"{name}*{1 + rng.uniform(-1, 1) * (0.1 if axis == 'z' else 0.001):.5f}"
    return guide


def coated(rng, wavelength):
    """A guide with an absorbing sheet; or in the infrared, a gated sheet of graphene or a coated wire."""
    sheet = rng.choice(["graphene", "0.04i/(k+0.01i)", "0.002+0.2imS"])
    others = {"fermi": round(rng.uniform(0.3, 0.6), 3), "relaxation": 1} if sheet == "graphene" else {}
    if rng.random() < 0.4:
        guide = slab(rng, wavelength)
        guide.others.update({"sigma1": "graphene", "fermi": 0.1, "relaxation": 0.1, "pol": "TE"})
        return guide
    if rng.random() < 0.5:
        return Guide("slab-beta", {"d1": 10 * rng.randint(2, 30)}, {"n1": 1.5, "n_s": 1.4}, 10 * wavelength, {"sigma1": sheet, "pol": "TM", **others})
    return Guide("fiber-beta", {"a": 10 * rng.randint(20, 50)}, {"n_c": 1.5}, 10 * wavelength, {"sigma_c": sheet, "m": rng.randint(0, 1), **others})


def diffused(rng, wavelength):
    core, outside = indices(rng)
    return Guide("slab-beta", {"d1": size_for(rng, wavelength, core, outside, 6, 14)}, {"n_s": outside, "n_b": rng.choice([1, outside])},
                 wavelength, {"n1": "n_s+rise*exp(-(3*(d1-x)/d1)^2)", "rise": round(core - outside, 5)})


def bent(rng, wavelength):
    core, outside = indices(rng)
    thickness = size_for(rng, wavelength, core, outside, 2, 3)
    radius = 1000 * math.ceil(rng.uniform(3, 12) * wavelength / 1000 * outside**2 / (core**2 - outside**2) ** 1.5 + thickness / 250)
    return Guide("slab-beta", {"d1": thickness}, {"n1": index(rng, core), "n_b": outside}, wavelength,
                 {"bend": f"{radius}nm", "modes": 1, "near": core})


def hollow(rng, wavelength):
    return Guide("fiber-beta", {"a": 1000 * rng.randint(8, 60)}, {"n_c": 1, "material_b": "silica"}, wavelength,
                 {"m": rng.randint(0, 2), "modes": rng.randint(1, 3), "near": 1})


def resonator(rng, wavelength):
    """With a window that its first radial orders of one azimuthal order pass through."""
    n, radius = rng.uniform(1.45, 3), 10 * rng.randint(100, 400)
    function, order = rng.choice([("sphere-k", "l"), ("fiber-k", "m")])
    window = {"wavelength_from": f"{wavelength}nm", "wavelength_to": f"{round(wavelength * rng.uniform(1.1, 1.4))}nm",
              "q_min": 30, order: max(2, round(rng.uniform(0.5, 0.75) * 2 * math.pi * n * radius / wavelength))}
    return Guide(function, {"a": radius}, {"n_c": f"{n:.4f}"}, wavelength, window)


BOUND = [rod] * 6 + [slab] * 6 + [layered] * 4 + [wire, graded] + [crystal, coated] * 2 + [diffused]
GUIDES = BOUND + [hollow] * 2 + [bent]
EVERY = GUIDES + [resonator] * 3


def draw(rng, kinds):
    return rng.choice(kinds)(rng, rng.randint(700, 1700))
