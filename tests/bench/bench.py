"""usage: bench.py [sweep] [scaling] [formulas] [multimode]

Times the pipeline and its peers on one core, checks that they agree, and prints ratios. Our times are those of
whole pipelines, start-up included, and the best of five. A peer's time leaves out its start-up.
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
PATIENCE = 30  # seconds for a peer on one problem
Rows = list[dict[str, str]]


def ours(operands: str, last: str = "polish") -> tuple[Rows, float]:
    best = float("inf")
    with tempfile.NamedTemporaryFile("r") as out:
        for _ in range(5):
            start = time.perf_counter()
            subprocess.run(f"singularities {operands} | contours | apm | {last} >{out.name}", shell=True, stderr=subprocess.DEVNULL)
            best = min(best, time.perf_counter() - start)
        return [row for row in csv.DictReader(out) if row["kind"] == "root"], best


def at(row: dict[str, str]) -> complex:
    return complex(float(row["re"]), float(row["im"]))


def among(z: complex, others: list[complex], tolerance: float) -> bool:
    return any(abs(z - other) <= tolerance * max(abs(other), 1e-2) for other in others)


def sweep() -> None:
    rows, seconds = ours("m=0:5 k=1:0.01:6 eps_c=12+1i")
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


def scaling() -> None:
    short, long = (f"m=0:5 k=1:{step}:6 eps_c=12+1i" for step in (0.01, 0.001))
    print(f"ten times the cases: {ours(long)[1] / ours(short)[1]:.1f} times the time, "
          f"{peak_kilobytes(long) / peak_kilobytes(short):.2f} times the memory ({peak_kilobytes(long)} kB in all)")
    for m in (1, 100):
        small, large = (ours(f"m={m} k={V} eps_c=2")[1] for V in (500, 5000))
        print(f"ten times V, from 500, for m={m}: {large / small:.0f} times the time ({large:.2f} s)")


def silence() -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())


def attempt(peer: Callable[[peers.Case], peers.Answer], case: peers.Case) -> peers.Answer | None:
    with multiprocessing.Pool(1, silence) as pool:
        try:
            return pool.apply_async(peer, (case,)).get(PATIENCE)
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


def multimode() -> None:
    fiber = "n_c=1.46 n_b=1.444 a=25um wavelength=1.55um"
    rows, seconds = ours(fiber, "polish | modeinfo")[0], ours(fiber)[1]
    answer = attempt(peers.pyfibermodes, {"labels": " ".join(row["label"] for row in rows)})
    if not answer:
        print("PyFiberModes is not installed, or gave no answer")
        return
    agreed = sum(abs(index - float(row["neff_re"])) < 1e-7 for index, row in zip(answer[0], rows))
    print(f"multimode: {len(rows)} modes in {seconds:.4f} s; PyFiberModes agrees on {agreed} in {answer[1]:.2f} s; "
          f"{answer[1] / seconds:.0f} times faster")


if __name__ == "__main__":
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    for part in (sweep, scaling, formulas, multimode):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
