"""The same for what modeinfo adds on request, for beams, and for track --against."""
import math
from dataclasses import replace

import guides
from checks import LIGHT_SPEED, is_well_bound, key_of, sweep_of
from programs import Disagreement, close, require, root, run, solve


def higher_derivatives(rng):
    """β₃ and β₄ against differences of β₂ at five frequencies. A bend's β₂ has only some seven digits to spare for that."""
    guide = guides.draw(rng, guides.GUIDES)
    try:
        return compare_higher(guide, 2e-3)
    except Disagreement:  # as in checks.derivatives
        return compare_higher(guide, 2e-4)


def compare_higher(guide, h):
    k, compared = 2000 * math.pi / guide.wavelength, 0
    omega = k * LIGHT_SPEED / 1e6
    rows = solve(guide.words(wavelength=None, k=",".join(repr(k * (1 + h * i)) for i in range(-2, 3))),
                 "modeinfo --columns b_normalised,beta2_ps2_km,beta3_ps3_km,beta4_ps4_km | track").rows
    for row in (row for row in rows if float(row["k"]) == k and row["beta4_ps4_km"] and row["beta3_ps3_km"] and is_well_bound(row, 0.02)):
        b = [float(other["beta2_ps2_km"]) for other in rows if other["curve"] == row["curve"] and other["beta2_ps2_km"]]
        if len(b) < 5:
            continue
        step, size = omega * h, 1e9 * abs(root(row)) ** 0.5
        noise = (1e-7 if "bend" in row else 1e-9) * (size / omega**2 + abs(b[2]))
        third = (b[3] - b[1]) / 2 / step, (b[4] - b[0]) / 4 / step
        fourth = (b[3] + b[1] - 2 * b[2]) / step**2, (b[4] + b[0] - 2 * b[2]) / 4 / step**2
        for n, (fine, coarse) in ((3, third), (4, fourth)):
            close(f"beta{n}", row[f"beta{n}_ps{n}_km"], (4 * fine - coarse) / 3, 10.0 ** (n - 8),
                  abs(fine - coarse) / 3 + noise / step ** (n - 2) + 10.0 ** (n - 10) * size / omega**n)
        compared += 1
    return compared


def split_layers(rng):
    """A layer cut in two has the same γ and bend loss, and its share of the power in two parts."""
    guide = guides.draw(rng, [guides.layered])
    last = len(guide.lengths)
    outer, inner = guide.lengths[f"a{last}"], guide.lengths[f"a{last - 1}"]
    cut = replace(guide, lengths={**guide.lengths, f"a{last}": (inner + outer) // 2, f"a{last + 1}": outer},
                  media={**guide.media, f"n{last + 1}": guide.media[f"n{last}"]})
    n2 = [f"{rng.uniform(0, 9):.2f}e-20" for _ in range(last + 1)]
    whole, parts = (solve(g.words(), f"modeinfo --columns fractions,core_fraction --bend {outer / 4}um --kerr {','.join(values)}").rows
                    for g, values in ((guide, n2), (cut, n2[:last] + n2[last - 1:])))
    require(len(whole) == len(parts), f"{len(parts)} rows, not {len(whole)}")
    for one, two in ((one, two) for one, two in zip(whole, parts) if one["fraction1"]):
        close("the sum of the fractions", sum(float(x) for name, x in two.items() if name.startswith("fraction")), 1, 1e-9)
        close("fraction1", one["fraction1"], one["core_fraction"], 1e-9, 1e-15)
        close("the two parts", float(two[f"fraction{last}"]) + float(two[f"fraction{last + 1}"]), one[f"fraction{last}"], 3e-6, 1e-9)
        for name in ("gamma_per_w_km", "bend_loss_db_per_m"):
            close(name, two[name] or 0, one[name] or 0, 3e-6, 1e-290)
    return len(whole)


def resonances(rng):
    """The free spectral range against a direct solve of the next order; a larger resonator's volume."""
    guide = guides.draw(rng, [guides.resonator])
    order, power = ("l", 3) if guide.function == "sphere-k" else ("m", 2)
    ask = "modeinfo --columns family,q_factor,mode_volume,fsr_ghz"
    rows = solve(guide.words(), ask).rows
    doubled = solve(guide.resized(2).words(**{end: f"2*{guide.others[end]}" for end in ("wavelength_from", "wavelength_to")}), ask).rows
    above = solve(guide.words(**{order: guide.others[order] + 1, "wavelength_from": f"{guide.wavelength // 2}nm", "q_min": 10}), ask).rows
    for row, twin in zip(rows, doubled):
        close("mode_volume", twin["mode_volume"] or 0, 2**power * float(row["mode_volume"] or 0), 1e-6)
        higher = [float(other["re"]) for other in above if other["family"] == row["family"] and float(other["re"]) > float(row["re"])]
        if row["fsr_ghz"] and float(row["q_factor"]) > 100:
            close("fsr_ghz", row["fsr_ghz"], (min(higher) - float(row["re"])) * LIGHT_SPEED / 2000 / math.pi, 1e-9)
    return len(rows)


def beams(rng):
    """A beam's shares add up to at most 1, and a round fiber cannot tell it from its mirror image."""
    guide = guides.draw(rng, guides.BOUND)
    size, stream = guide.interfaces()[-1], solve(guide.words(modes=2)).text
    offset, tilt = round(rng.uniform(0, size), 3), round(rng.uniform(0, 9), 1)
    there, mirrored = (run(f"overlap --gaussian {2 * size:.3f}um --offset={sign * offset}um --tilt={sign * tilt}", stream) for sign in (1, -1))
    for polarisation in {row.get("pol") for row in there.rows}:
        total = sum(float(row["coupling"]) for row in there.rows if row.get("pol") == polarisation)
        require(total <= 1.001 or there.messages, f"shares add up to {total}")
    for row, twin in zip(there.rows, mirrored.rows if guide.function == "fiber-beta" else []):
        close("coupling", twin["coupling"], row["coupling"], 1e-9, 1e-14)
    return len(there.rows)


def matches(rng):
    """track --against a sweep with other steps, for a gap in n_eff that a direct solve has at a known place."""
    guide = guides.draw(rng, guides.BOUND)
    name, words, first, step = sweep_of(rng, guide)
    place = round(first + rng.uniform(0.1, 2.9) * step, 2)
    def bound(value):
        return [row for row in solve(words(value)).rows if is_well_bound(row)]
    direct, ends = bound(place), [bound(first), bound(first + 3 * step)]
    tops = [next(row for row in direct if key_of(row) == key) for key in dict.fromkeys(map(key_of, direct))
            if all(any(key_of(row) == key for row in end) for end in ends)]
    if len(tops) < 2:
        return 0
    one, two = rng.sample(tops, 2)
    solve(words(f"{first}:{3 * step // 4}:{first + 3 * step}"), "tee other.csv")
    # The last term makes the left side rise steadily, so that it passes the value only once.
    found = solve(words(f"{first}:{step}:{first + 3 * step}"), "track --against other.csv --where "
                  f"'neff_re-other_neff_re+1e3*({name}/{place}nm-1)={one['neff_re']}-{two['neff_re']}'").rows
    require(any(abs(1000 * float(row[name]) - place) < 1e-7 and abs(float(row["other_neff_re"]) - float(two["neff_re"])) < 1e-10
                and abs(float(row["neff_re"]) - float(one["neff_re"])) < 1e-10 for row in found), f"no row at {place} nm")
    return len(found)
