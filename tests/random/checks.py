"""The things that must agree. Each check takes a random generator, and returns how many roots it compared."""
import math
import shlex
from collections import defaultdict
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import guides
from programs import Disagreement, close, require, root, run, same_row, same_rows, solve

LIGHT_SPEED = 299792458
NANOMETRES = {"nm": 0, "um": 3, "µm": 3, "micron": 3, "Å": -1, "cm": 7, "mm": 6, "m": 9}


def in_unit(nanometres, unit):
    return f"{Decimal(nanometres).scaleb(-NANOMETRES[unit]):f}"


def spelt(rng, nanometres, earlier):
    """A length in any unit, as a formula of constants, or as one of an earlier length."""
    unit, part = rng.choice(list(NANOMETRES)), rng.randint(1, nanometres - 1)
    ways = [in_unit(nanometres, unit) + unit, f"{in_unit(part, unit)}+{in_unit(nanometres - part, unit)}{unit}",
            f"{in_unit(part, unit)}{unit}+{nanometres - part}nm", f"{in_unit(2 * nanometres, unit)} {unit}/2"]
    for name, size in earlier.items():
        more = f"{in_unit(abs(nanometres - size), unit)}{unit}"
        ways += [f"{name}{'+-'[nanometres < size]}{more}", f"{'+-'[nanometres < size]}{more} + {name}", f"{name}*{nanometres}/{size}"]
    return rng.choice(ways)


def spellings(rng):
    """The same guide in other units, by formulas, by other operands, or from a file."""
    guide = guides.draw(rng, guides.GUIDES)
    plain, lengths = solve(guide.words()), {"wavelength": guide.wavelength, **guide.lengths}
    if "a" in lengths and rng.random() < 0.4:
        lengths["diameter"] = 2 * lengths.pop("a")
    changes = {"a": None}
    for name, n in guide.media.items():
        if name[0] == "n" and name != "na" and rng.random() < 0.4:
            changes.update({name: None, "eps" + name[1:]: f"({n}+0)^2"})
    if rng.random() < 0.3:
        units = {name: rng.choice(list(NANOMETRES)) for name in lengths}
        header = [rng.choice(["{} [{}]", "{} ({})", "{}_{}", "{}/{}"]).format(
            rng.choice(["a", "radius", "Radius"]) if name == "a" else name, units[name]) for name in lengths]
        table = ",".join(header) + "\n" + ",".join(in_unit(x, units[name]) for name, x in lengths.items()) + "\n"
        Path("cases.csv").write_text(table, encoding="utf-8")
        other = solve(guide.words(**{**changes, **dict.fromkeys(lengths)}) + ["-i", "cases.csv"])
    else:
        for i, (name, size) in enumerate(lengths.items()):
            changes[name] = spelt(rng, size, dict(list(lengths.items())[:i]))
        if rng.random() < 0.2:
            changes.update(wavelength=None, k=f"2*pi/{guide.wavelength}nm")
        elif rng.random() < 0.2 and not any("wavelength" in str(x) for x in changes.values()):
            changes.update(wavelength=None, frequency=rng.choice(["299792.458/{}THz", "1239.841984332/{}eV", "1e7/{}cm-1"]).format(guide.wavelength))
        other = solve(guide.words(**changes))
    hints = [line for line in (plain.messages + other.messages).splitlines() if "hint" in line]
    require(all("core's first mode" in line for line in hints), f"a needless hint: {hints}")
    return same_rows(other, plain)


def is_well_bound(row, least=1e-3):
    """Near cutoff every quantity is so steep that differences and rounded operands say little."""
    return row["order"] == "1" and (not row.get("b_normalised") or float(row["b_normalised"]) > least)


def rounded_streams(rng):
    """A stream whose numbers were rounded to ten digits, after any stage."""
    def rounded(cell):
        try:
            return f"{float(cell):.10g}"
        except ValueError:
            return cell
    stages = ["contours", "apm", "polish", "modeinfo"]
    words, cut = guides.draw(rng, guides.EVERY).words(), rng.randint(0, 3)
    stored = run(" | ".join(["singularities " + shlex.join(words)] + stages[:cut])).text
    text = "".join(",".join(map(rounded, line.split(","))) + "\n" for line in stored.splitlines())
    # A crystal's permittivities have more than ten digits. V and b follow their differences, which may be 1/250 of them.
    crystal = any(word.split("=")[0].endswith(("_x", "_y", "_z")) for word in words)
    return same_rows(run(" | ".join(stages[cut:]), text), solve(words), least=2e-7 if crystal else 3e-9)


def derivatives(rng):
    """The group index and dispersion against differences of β at seven frequencies; and what follows from β."""
    guide = guides.draw(rng, guides.GUIDES)
    try:
        return compare_derivatives(guide, 2e-3)
    except Disagreement:  # an avoided crossing narrower than the step spoils the differences, and their error
        return compare_derivatives(guide, 1e-4)


def compare_derivatives(guide, h):
    k = 2000 * math.pi / guide.wavelength
    output = solve(guide.words(wavelength=None, k=",".join(repr(k * (1 + h * i)) for i in range(-3, 4))))
    ranked, compared = defaultdict(list), 0
    for row in output.rows:  # roots of one order never change places, unless they are TE and TM
        polarisation = row["family"] if row.get("m", "0") == "0" else ""
        ranked[row.get("m"), polarisation, row["k"]].append(row)
    for (m, polarisation, at), rows in ranked.items():
        near = [other for key, other in ranked.items() if key[:2] == (m, polarisation)]
        for i, row in enumerate(rows if float(at) == k and len(near) == 7 else []):
            if all(len(other) > i and other[i]["order"] == "1" for other in near):
                compared += check_derivatives(row, [float(other[i]["beta_re"]) for other in near], k * h)
    return compared


def check_derivatives(row, beta, step):
    """Differences of fourth and sixth order; what they differ by is their error."""
    k, odd, even = float(row["k"]), [beta[3 + i] - beta[3 - i] for i in (1, 2, 3)], \
        [beta[3 + i] + beta[3 - i] - 2 * beta[3] for i in (1, 2, 3)]
    slopes = (45 * odd[0] - 9 * odd[1] + odd[2]) / (60 * step), (8 * odd[0] - odd[1]) / (12 * step)
    to_d = -k * k / (2 * math.pi) / LIGHT_SPEED * 1e12 / step**2
    bends = to_d * (270 * even[0] - 27 * even[1] + 2 * even[2]) / 180, to_d * (16 * even[0] - even[1]) / 12
    if row["group_index"]:
        close("group_index", row["group_index"], slopes[0], 2e-8, 4 * abs(slopes[0] - slopes[1]))
        close("group_delay_ns_km", row["group_delay_ns_km"], float(row["group_index"]) * 1e12 / LIGHT_SPEED, 1e-14)
    if row["dispersion_ps_nm_km"] and is_well_bound(row, 0.01):
        close("dispersion_ps_nm_km", row["dispersion_ps_nm_km"], bends[0], 2e-5, 1e-3 + 4 * abs(bends[0] - bends[1]))
    decay = abs((root(row) ** 0.5).imag)
    close("neff_re", row["neff_re"], (root(row) ** 0.5).real / k, 1e-14)
    close("loss_db_per_m", row["loss_db_per_m"], 2e7 / math.log(10) * decay, 1e-6)
    if decay:
        close("propagation_length", row["propagation_length"], 0.5 / decay, 1e-6)
    return 1


def midpoint_sums(samples, stride, m, core):
    """Panels are 2·stride samples wide, and the interfaces are at their ends. m is None for a slab."""
    def at(i, *names):
        return [complex(float(samples[i][name + "_re"]), float(samples[i][name + "_im"])) for name in names]
    width = float(samples[2 * stride]["x"]) - float(samples[0]["x"])
    sums = [0.0] * 6
    for i in range(stride, len(samples) - stride, 2 * stride):
        x, (hr, hphi) = float(samples[i]["x"]), at(i, "hr", "hphi")
        e2, flux = sum(abs(e) ** 2 for e in at(i, "er", "ephi", "ez")), float(samples[i]["sz"])
        gradient = sum(abs((b - a) / width) ** 2 for a, b in zip(at(i - stride, "hr", "hphi"), at(i + stride, "hr", "hphi")))
        if m is not None:
            gradient += (abs(1j * m * hr - hphi) ** 2 + abs(1j * m * hphi + hr) ** 2) / x**2
        terms = flux, flux * (0 < x < core), e2, e2 * e2, abs(hr) ** 2 + abs(hphi) ** 2, gradient
        sums = [total + term * width * (1 if m is None else 2 * math.pi * x) for total, term in zip(sums, terms)]
    power, in_core, square, fourth, magnetic, gradient = sums
    return {"power": power, "core_fraction": in_core / power, "area_eff": square**2 / fourth,
            "mfd": 2 * math.sqrt((1 if m is None else 2) * magnetic / gradient)}


def integrals(rng):
    """Core fraction, area and diameter against the midpoint rule on the samples of fields(1)."""
    guide = guides.draw(rng, guides.BOUND)
    grain = max(10, 10 * round(sum(guide.lengths.values()) / 400))
    guide = replace(guide, lengths={name: grain * math.ceil(x / grain + i) for i, (name, x) in enumerate(guide.lengths.items())})
    output, ends, flat = solve(guide.words()), guide.interfaces(), guide.function == "slab-beta"
    rows = [(row, line) for row, line in zip(output.rows, output.text.splitlines()[1:])
            if row["area_eff"] and math.exp(float(row["log_r"]) / 2) * ends[-1] > 0.7]
    if not rows:
        return 0
    row, line = rng.choice(rows)
    grain /= 3000 * math.ceil(grain / 1000 * abs(root(row)) ** 0.5 * 4 if "material_c" in guide.media and row["im"] != "0" else 1)
    tail = grain * math.ceil(8 / math.exp(float(row["log_r"]) / 2) / grain)
    points = 6 * round((ends[-1] + tail * (1 + flat)) / grain) + 1
    samples = run(f"fields --points {points} --extent {tail + ends[-1] * (not flat)!r}um",
                  output.text.splitlines()[0] + "\n" + line + "\n").rows
    fine, coarse = (midpoint_sums(samples, stride, None if flat else int(row["m"]), ends[-1 if flat else 0]) for stride in (1, 3))
    if any(name.startswith("sigma") for name in guide.others):  # mfd leaves out the field's jump at a sheet
        fine.pop("mfd", None)
    for name, value in fine.items():
        close(name, row.get(name, math.copysign(1, value)), value + (value - coarse[name]) / 8, 2e-5, abs(value - coarse[name]) / 30 + 1e-7)
    return 1


def sweep_of(rng, guide):
    """A parameter, what gives its operands at a value or a range, and the ends of a sweep in nanometres."""
    names = list(guide.lengths)
    if guide.function.endswith("beta") and rng.random() < 0.4:
        name, size, tied = "wavelength", guide.wavelength, {}
    else:
        name, size = names[-1], guide.lengths[names[-1]]
        tied = {other: f"{name}*{guide.lengths[other]}/{size}" for other in names[:-1]} if rng.random() < 0.5 else {}
    step = max(12, 12 * round(size * rng.uniform(0.03, 0.12) / 12))
    return name, lambda value: guide.words(**{**tied, name: f"{value}nm"}), size, step


def key_of(row):
    return row.get("m", row.get("l")), row.get("pol")


def places(rng):
    """track --where against a direct solve, and against the same question of a finer sweep."""
    guide = guides.draw(rng, guides.EVERY)
    name, words, first, step = sweep_of(rng, guide)
    coarse, place = solve(words(f"{first}:{step}:{first + 3 * step}")), round(first + rng.uniform(0, 3) * step, 2)
    direct, swept = solve(words(place)), [1000 * float(row[name]) for row in coarse.rows]
    if not direct.rows or not swept or not min(swept) < place < max(swept):
        return 0
    aim = rng.choice(direct.rows)
    column = rng.choice([name] * 3 + [c for c in ("neff_re", "re", "mfd", "area_eff", "group_index", "dispersion_ps_nm_km",
                                                  "core_fraction", "loss_db_per_m", "q_factor") if float(aim.get(c) or 0)])
    found = run(f"track --where {column}={aim[column]}", coarse.text)
    for row in found.rows if column == name else rng.sample(found.rows, min(2, len(found.rows))):
        there = direct if column == name else solve(words(Decimal(row[name]).scaleb(3)))
        twins = [other for other in there.rows if key_of(other) == key_of(row)]
        require(twins, f"a direct run has no {row['label']} at {row[name]}")
        twin = min(twins, key=lambda other: abs(root(other) - root(row)))
        # Beside a cutoff the dispersion is so steep that the last digit of the place changes it.
        if is_well_bound(twin, 1e-4 if column == "dispersion_ps_nm_km" else 1e-7) or "near" in guide.others:
            same_row(row, twin, found.messages + there.messages)
    if "modes" in guide.others or not guide.function.endswith("beta"):  # a root may come and go within one step
        return len(found.rows)
    if column == name:
        require(len(found.rows) == len(direct.rows) or found.messages, f"{len(found.rows)} rows, not {len(direct.rows)}")
    elif column == "neff_re" and name == "wavelength" and is_well_bound(aim, 1e-7):  # n_eff falls as that grows
        require(any(abs(1000 * float(row[name]) - place) < 1e-4 for row in found.rows) or found.messages, f"no row at {place} nm")
    return len(found.rows)


def curves(rng):
    """The roots that share a curve in a coarse sweep, against those in one twelve times as fine."""
    guide = guides.draw(rng, guides.EVERY)
    _, words, first, step = sweep_of(rng, guide)
    coarse, fine = (solve(words(f"{first}:{step // parts}:{first + 3 * step}"), "track") for parts in (1, 12))
    if "may be swapped" in coarse.messages + fine.messages:
        return 0
    def place_of(row):
        return key_of(row), row["re"], row["im"], row["log_r"], row["k" if "k" in row else "a"]
    in_fine = {place_of(row): row["curve"] for row in fine.rows}
    pairs = {(row["curve"], in_fine[place_of(row)]) for row in coarse.rows if row["order"] == "1"}
    require(len(pairs) == len({b for _, b in pairs}), f"the coarse sweep breaks a curve: {sorted(pairs)}")
    if "modes" not in guide.others:  # a root may leave the selection and come back within one step
        require(len(pairs) == len({a for a, _ in pairs}), f"the coarse sweep joins two curves: {sorted(pairs)}")
    return len(coarse.rows)


def shares(rng):
    """Couplings lie between 0 and 1, add up to at most 1, and are the same both ways."""
    one = guides.draw(rng, guides.BOUND)
    maker = guides.slab if one.function == "slab-beta" else rng.choice([guides.rod, guides.layered])
    maker = guides.layered if maker is guides.rod and one.wavelength > 3000 else maker  # the rods' glasses end there
    other = rng.choice([one, one.resized(rng.uniform(0.8, 1.25)), maker(rng, one.wavelength)])
    offset = rng.choice([0, round(rng.uniform(0, 0.5) * one.interfaces()[-1], 3)])
    counts = [len(solve(guide.words(modes=2), f"tee {path}").rows) for guide, path in ((one, "one.csv"), (other, "other.csv"))]
    if not all(counts):
        return 0
    there, back = run(f"overlap other.csv --offset {offset}um <one.csv"), run(f"overlap one.csv --offset={-offset}um <other.csv")
    totals = defaultdict(float)
    for row in there.rows:
        require(float(row["coupling"]) >= 0, f"a coupling of {row['coupling']}")
        totals[row["case"], row["re"], row["log_r"]] += float(row["coupling"])
        if other is one and not offset and row["label"] and row["other_label"]:
            close(f"{row['label']} into {row['other_label']}", row["coupling"], row["label"] == row["other_label"], 1e-8, 1e-8)
    require(max(totals.values(), default=0) <= 1 + 1e-6 or "neglects reflection" in there.messages, f"shares add up to {totals}")
    def both_patterns(row):
        return float(row["coupling"]) * (1 if row.get("m", "0") == "0" else 2)
    returning = {(row["other_label"], row["label"]): both_patterns(row) for row in back.rows}
    for row in there.rows:
        if row["label"] and row["other_label"]:
            close(f"{row['label']} into {row['other_label']}", both_patterns(row), returning[row["label"], row["other_label"]], 0, 1e-7)
    return len(there.rows)
