"""usage: bench.py [sweep] [scaling] [large_jobs] [formulas] [fibers] [described] [slabs] [holey] [slowest] [spectrum] [rings]

Times the pipeline and its peers on one core, checks that they agree, and prints ratios. Our times are those of
whole pipelines, start-up included, and the best of nine. A peer's time leaves out its start-up.
"""
import csv
import importlib.util
import multiprocessing
import os
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable

import baseline
import peers

KNOWN = Path(__file__).resolve().parent.parent / "data" / "known"
ROUNDS = 9
PATIENCE = 30  # seconds for a peer on one problem
SWEEP = "m=0:5 k=1:0.01:6 eps_c=12+1i"
CLADDING = "layered-beta m=0:10:240 a1=4.1um a2=62.5um n1=1.4504 n2=1.4447 wavelength=1550nm"
GRADED = "a=25um n_c=1.4667 n_b=1.453 alpha=2 wavelength=850nm"
Rows = list[dict[str, str]]


def in_turn(*jobs: tuple[str, str]) -> list[tuple[Rows, float]]:
    """Each job is operands and the last stages. They take turns, so that a slow spell of the machine meets them all."""
    best = [float("inf")] * len(jobs)
    with tempfile.TemporaryDirectory() as folder:
        outs = [Path(folder, str(i)) for i in range(len(jobs))]
        for _ in range(ROUNDS):
            for i, (operands, last) in enumerate(jobs):
                outs[i].unlink(missing_ok=True)
                start = time.perf_counter()
                subprocess.run(f"singularities {operands} | contours | apm | {last} >{outs[i]}", shell=True, stderr=subprocess.DEVNULL)
                best[i] = min(best[i], time.perf_counter() - start)
        tables = [list(csv.DictReader(out.read_text().splitlines())) for out in outs]
        for (operands, _), table in zip(jobs, tables):
            if any(row["kind"] == "unresolved" for row in table):
                print(f"UNRESOLVED: {operands}", flush=True)
        return [([row for row in table if row["kind"] == "root"], seconds) for table, seconds in zip(tables, best)]


def ours(operands: str, last: str = "polish") -> tuple[Rows, float]:
    return in_turn((operands, last))[0]


def both(one: str, other: str) -> list[tuple[Rows, float]]:
    return in_turn((one, "polish"), (other, "polish"))


def at(row: dict[str, str]) -> complex:
    return complex(float(row["re"]), float(row["im"]))


def among(z: complex, others: list[complex], tolerance: float) -> bool:
    return any(abs(z - other) <= tolerance * max(abs(other), 1e-2) for other in others)


def sweep() -> None:
    rows, seconds = ours(SWEEP)
    start = time.perf_counter()
    theirs = baseline.sweep()
    their_seconds = time.perf_counter() - start
    by_case: list[list[complex]] = [[] for _ in theirs]
    for row in rows:
        by_case[int(row["case"]) - 1].append(at(row))
    strays = [(case, z) for case, found in enumerate(theirs) for z in found if not among(z, by_case[case], 1e-7)]
    lacking = sum(baseline.is_root(case, z) for case, z in strays)
    missed = sum(not among(z, list(found), 1e-7) for mine, found in zip(by_case, theirs) for z in mine)
    print(f"sweep: {len(rows)} roots in {seconds:.3f} s; SciPy {their_seconds:.1f} s; {their_seconds / seconds:.0f} times faster")
    print(f"  SciPy lacks {missed} of our roots; of its {len(strays)} other values, {lacking} are roots")
    if lacking:
        sys.exit("the answers disagree")


def peak_kilobytes(operands: str) -> int:
    stages = [f"singularities {operands}", "contours", "apm", "polish"]
    command = " | ".join(f"/usr/bin/time -f %M {stage}" for stage in stages) + " >/dev/null"
    return sum(map(int, subprocess.run(command, shell=True, capture_output=True, text=True, check=True).stderr.split()))


def staircase(layers: int, k: int) -> str:
    """Three orders of a fiber whose permittivity falls in equal steps."""
    return f"layered-beta m=1:3 k={k} " + " ".join(f"a{i + 1}={(i + 1) / layers} eps{i + 1}={2 - i / layers}" for i in range(layers))


def scaling() -> None:
    short, long = (f"m=0:5 k=1:{step}:6 eps_c=12+1i" for step in (0.01, 0.001))
    (_, small), (_, large) = both(short, long)
    print(f"ten times the cases: {large / small:.1f} times the time, "
          f"{peak_kilobytes(long) / peak_kilobytes(short):.2f} times the memory ({peak_kilobytes(long)} kB in all)")
    for m in (1, 100):
        (_, small), (_, large) = both(f"m={m} k=500 eps_c=2", f"m={m} k=5000 eps_c=2")
        print(f"ten times V, from 500, for m={m}: {large / small:.0f} times the time ({large:.2f} s)")
    for name, pair in (("layers", [staircase(10, 100), staircase(100, 100)]), ("V, in three layers", [staircase(3, 300), staircase(3, 3000)])):
        (few, small), (many, large) = both(*pair)
        print(f"ten times the {name}: {large / small:.1f} times the time ({large:.2f} s), for {len(few)} and {len(many)} roots")


def large_jobs() -> None:
    """Each job at two sizes, ten times apart."""
    with tempfile.TemporaryDirectory() as folder:
        for rows in (10_000, 100_000):
            Path(folder, f"{rows}.csv").write_text(
                "r (um),n\n" + "".join(f"{25 * i / (rows - 1):.6f},{1.4667 - 0.0137 * (i / (rows - 1)) ** 2:.6f}\n" for i in range(rows)))
        for name, operands, last, sizes in (
                ("modes, with track", "a=@um m=1 n_c=1.45 wavelength=1.5:0.002:1.52um", "polish | track", ("125", "1250")),
                ("radius of a sphere", "sphere-k a=@um n_c=1.444 wavelength_from=1550nm wavelength_to=1550.3nm q_min=1e6", "polish", ("50", "500")),
                ("rows of a profile", f"profile={folder}/@.csv n_b=1.453 wavelength=850nm", "polish", ("10000", "100000")),
                ("wavelengths, with overlap", "m=1 a=4.1um na=0.12 n_b=1.444 wavelength=1.4:@:1.6um",
                 f"polish >{folder}/own.csv; overlap {folder}/own.csv <{folder}/own.csv", ("1e-4", "1e-5"))):
            (few, small), (many, big) = in_turn(*((operands.replace("@", size), last) for size in sizes))
            print(f"ten times the {name}: {big / small:.1f} times the time ({big:.2f} s), for {len(few)} and {len(many)} roots", flush=True)
        small_fiber = f"singularities a=4.1um na=0.12 n_b=1.45 wavelength=976nm m=1 modes=1 | contours | apm | polish >{folder}/own.csv"
        for radius in (200, 300):
            wide = f"singularities a={radius}um na=0.22 n_b=1.45 wavelength=976nm | contours | apm | polish >{folder}/wide.csv"
            run = subprocess.run(f"{small_fiber}; {wide}; /usr/bin/time -f '%e %M' overlap {folder}/wide.csv <{folder}/own.csv",
                                 shell=True, capture_output=True, text=True, check=True)
            seconds, kilobytes = run.stderr.split()[-2:]
            print(f"overlap into every mode of a core of radius {radius} um: {seconds} s and {int(kilobytes) / 1000:.0f} MB", flush=True)
        (few, small), (many, big) = in_turn(*((f"a={radius}um na=0.22 n_b=1.45 wavelength=976nm",
                                               f"polish >{folder}/wide.csv; overlap {folder}/wide.csv --offset 10um <{folder}/own.csv")
                                              for radius in (31.6, 100)))
        print(f"ten times the modes in an offset splice: {big / small:.1f} times the time ({big:.2f} s), for {len(few)} and {len(many)} rows", flush=True)


def silence() -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())
    os.chdir(tempfile.gettempdir())  # pyMMF writes a log where it runs


def attempt(peer: Callable[[peers.Case], peers.Answer], case: peers.Case, patience: int = PATIENCE) -> peers.Answer | None:
    with multiprocessing.Pool(1, silence) as pool:
        try:
            return pool.apply_async(peer, (case,)).get(patience)
        except Exception:  # however a peer fails, it has not solved the problem
            return None


def formulas() -> None:
    cases = list(csv.DictReader((KNOWN / "expr.cases.csv").open()))
    truth = list(csv.DictReader((KNOWN / "expr.roots.csv").open()))
    installed = [peer for peer in (peers.cxroots, peers.skzeros) if importlib.util.find_spec(peer.__name__)]
    solved: dict[str, list[tuple[float, float]]] = {peer.__name__: [] for peer in installed}
    print(f"{'seconds':42}{'ours':>9}" + "".join(f"{name:>9}" for name in solved))
    for case in cases:
        wanted = [at(row) for row in truth if row["case"] == case["case"]]
        rows, seconds = ours(f"{shlex.quote(case['function'])} {case['operands']}")
        if len(rows) != len(wanted) or not all(among(at(row), wanted, 1e-8) for row in rows):
            sys.exit(f"we are wrong on {case['case']}")
        line = f"{case['about']:42}{seconds:9.4f}"
        for peer in installed:
            answer = attempt(peer, case)
            if answer and len(answer[0]) == len(wanted) and all(among(z, answer[0], 1e-6) for z in wanted):
                solved[peer.__name__].append((seconds, answer[1]))
                line += f"{answer[1]:9.3f}"
            else:
                line += f"{'-':>9}"
        print(line, flush=True)
    for name, pairs in solved.items():
        ratios = sorted(theirs / mine for mine, theirs in pairs)
        print(f"{name} solves {len(pairs)} of {len(cases)}; over those we are "
              f"{sum(p[1] for p in pairs) / sum(p[0] for p in pairs):.1f} times faster in total, {ratios[len(ratios) // 2]:.1f} at the median")


def against(name: str, operands: str, peer: Callable[[peers.Case], peers.Answer], case: peers.Case, tolerance: float) -> None:
    """A peer's effective index agrees if it is within the tolerance of one of ours."""
    rows, seconds = ours(operands, "polish | modeinfo --columns label")[0], ours(operands)[1]
    answer = attempt(peer, case | {"labels": " ".join(row["label"] for row in rows)}, 10 * PATIENCE)
    if not answer:
        print(f"{name}: {peer.__name__} is not installed, or gave no answer")
        return
    mine = [complex(row["neff_re"]) for row in rows]
    print(f"{name}: {len(rows)} modes in {seconds:.4f} s; {peer.__name__} {answer[1]:.2f} s; {answer[1] / seconds:.0f} times faster")
    print(f"  to {tolerance:g}, {sum(among(n, mine, tolerance) for n in answer[0])} of its {len(answer[0])} values are ours, "
          f"and it has {sum(among(n, answer[0], tolerance) for n in mine)} of our modes", flush=True)


def fibers() -> None:
    against("step-index", "n_c=1.46 n_b=1.444 a=25um wavelength=1.55um", peers.pyfibermodes,
            {"radii": "25", "indices": "1.46 1.444"}, 1e-7)
    against("three layers", "layered-beta a1=4.1um a2=15um n1=1.4504 n2=1.4447 n_b=1.43 wavelength=1.55um", peers.pyfibermodes,
            {"radii": "4.1 15", "indices": "1.4504 1.4447 1.43"}, 1e-7)
    against("graded", GRADED, peers.pymmf, {"a": "25", "n_c": "1.4667", "n_b": "1.453", "wavelength": "0.85"}, 1e-5)


def described() -> None:
    for name, operands in (("cladding modes", CLADDING), ("bare rod", "m=0:10:240 a=62.5um n_c=1.4447 wavelength=1550nm"),
                           ("sweep", SWEEP), ("graded", GRADED), ("pipe", "m=1 a=10mm wavelength=10mm eps_c=1 eps_b=-1e7+1e5i")):
        ends = ("polish", "polish | modeinfo --columns label,group_index", "polish | modeinfo")
        (rows, seconds), (_, some), (_, every) = in_turn(*((operands, last) for last in ends))
        print(f"{name}: {len(rows)} roots in {seconds:.3f} s; {some / seconds:.1f} times that with labels and group indices, "
              f"{every / seconds:.1f} with every column", flush=True)


def slabs() -> None:
    case = next(row for row in csv.DictReader((KNOWN / "slab.cases.csv").open()) if row["case"] == "slab-5")
    against("forty films", f"slab-beta {case['operands']}", peers.pymoosh, case, 1e-7)
    (slab, small), (rod, large) = both("slab-beta d1=1 eps1=12+1i k=1:0.002:6", "m=0:5 eps_c=12+1i k=1:0.002:6")
    print(f"a root in a sweep of slabs costs {small / len(slab) / (large / len(rod)):.2f} times one in a sweep of rods")


def holey() -> None:
    truth = 1.44539523214929 + 3.194525e-8j
    rows, seconds = ours("holey-beta rings=1 pitch=6.75um hole_diameter=5um n_b=1.45 wavelength=1.45um modes=2 near=1.4454")
    mine = complex(float(rows[0]["neff_re"]), float(rows[0]["neff_im"]))
    answer = attempt(peers.femwell, {"pitch": "6.75", "a": "2.5", "n_b": "1.45", "wavelength": "1.45", "near": "1.4454"}, 20 * PATIENCE)
    results = {"ours": (mine, seconds)} | ({"femwell": (min(answer[0], key=lambda n: abs(n - truth)), answer[1])} if answer else {})
    for name, (n, taken) in results.items():
        print(f"six holes, {name}: {taken:.3f} s; off by {abs(n.real - truth.real):.1g} in Re n_eff, and by {abs(n.imag / truth.imag - 1):.1g} of the loss")
    print(f"  {answer[1] / seconds:.0f} times faster" if answer else "  femwell is not installed, or gave no answer", flush=True)
    if abs(mine - truth) > 1e-14:
        sys.exit("we are wrong on the six-hole fiber")


def once(operands: str, last: str) -> tuple[Rows, float, int]:
    """For jobs too long to repeat: the rows, the seconds, and the kilobytes that apm took."""
    start = time.perf_counter()
    run = subprocess.run(f"singularities {operands} | contours | /usr/bin/time -f %M apm | {last}", shell=True, capture_output=True, text=True, check=True)
    return list(csv.DictReader(run.stdout.splitlines())), time.perf_counter() - start, int(next(line for line in run.stderr.splitlines() if line.isdigit()))


def slowest() -> None:
    """The slowest ordinary job of each kind of guide and question, at two sizes about ten times apart, timed once."""
    for name, operands, last, sizes in (
            ("cores", "holey-beta cores=@ pitch=20um a=4.1um n_c=1.4504 n_b=1.4447 wavelength=1550nm", "modeinfo --columns label", ("7", "61")),
            ("modes of nested tubes", "holey-beta tubes=6 core_diameter=32um tube_diameter=25um nested_diameter=13um wall=400nm "
             "material_b=silica wavelength=1550nm near=1 modes=@", "cat", ("2", "20")),
            ("radius of a wire in graphene", "a=@um n_c=1.45 sigma_c=graphene fermi=0.4 relaxation=0.5 frequency=30THz", "modeinfo", ("20", "200")),
            ("depth of a diffused film", "slab-beta d1=@um n_s=2.2 'n1=2.2+0.03*exp(-10*(d1-x)/d1)' wavelength=500:100:1600nm", "modeinfo", ("20", "200")),
            ("radius of a bend", "slab-beta d1=220nm n1=3.476 n_s=1.444 wavelength=1.5:0.01:1.6um modes=1 near=2.5 bend=@um", "modeinfo", ("10", "100")),
            ("radius of a rod in gold", "fiber-k a1=@um n1=3.4 a2=a1+0.2um material2=gold m=0:60 wavelength_from=1500nm wavelength_to=1600nm q_min=10",
             "modeinfo", ("5", "50")),
            ("modes, with every column", "a=@um na=0.22 material_b=silica wavelength=976nm", "modeinfo", ("100", "316")),
            ("modes, with a beam off the axis", "a=@um na=0.22 material_b=silica wavelength=976nm", "overlap --gaussian 40um --offset 20um", ("50", "158")),
            ("cutoffs, with track --where", "a=@um n_c=1.467 n_b=1.45 wavelength=900:2:1000nm",
             "modeinfo --columns label,b_normalised | track --where b_normalised=0", ("16.6", "52.5"))):
        (few, small, _), (many, big, _) = (once(operands.replace("@", size), f"polish | {last}") for size in sizes)
        print(f"ten times the {name}: {small:.2f} s for {len(few)} rows, and {big:.2f} s for {len(many)}", flush=True)


def spectrum() -> None:
    rows, seconds, _ = once("holey-beta tubes=6 core_diameter=32um tube_diameter=25um nested_diameter=13um wall=400nm material_b=silica "
                            "wavelength=1.2:0.005:1.695um modes=2 near='sqrt(1-(4.5/(k*core_diameter))^2)'", "polish")
    print(f"nested tubes: {len(rows)} wavelengths in {seconds:.0f} s", flush=True)


def rings() -> None:
    for count in range(1, 6):
        rows, seconds, kilobytes = once(f"holey-beta rings={count} pitch=2.3um hole_diameter=1.2um n_b=1.444 wavelength=1550nm modes=2 near=1.4193", "polish")
        print(f"{count} rings: {seconds:.2f} s and {kilobytes / 1000:.0f} MB; Im n_eff is {float(rows[0]['neff_im']):.6g}", flush=True)


if __name__ == "__main__":
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    for part in (sweep, scaling, large_jobs, formulas, fibers, described, slabs, holey, slowest, spectrum, rings):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
