#!/usr/bin/env python3
"""usage: known.py [--derivative-free] SET...

Compares the pipeline with the answers in tests/data/known. They were counted by the winding of a pole-free form
with SciPy's Bessel functions and refined with mpmath at 50 digits, or come from the source that the case names.
The graded ones are from the radial equations, integrated with SciPy, or for graded-1 summed as series in Arb.
Those of "graded-slab" are by Gauss collocation, and those of "bent" from mpmath's Bessel functions of complex order.
The set "typed" is from mpmath at 300 digits, and "functions" from its secant method, started on a grid.
The set "holey" is from a separate multipole program in double precision, counted at two orders.
"""
import csv
import shlex
import subprocess
import sys
from pathlib import Path

DATA = Path(__file__).resolve().parent.parent / "data" / "known"


def read(name):
    with (DATA / name).open() as file:
        return list(csv.DictReader(file))


def at(row):
    return complex(float(row["re"]), float(row["im"]))


def agrees(case, want, got, floor):
    slack = float(case.get("tolerance") or 1e-11) * (1 if want["order"] == "1" or "symmetry" in got else 100)
    checks = [abs(at(got) - at(want)) <= slack * max(abs(at(want)), floor), got["order"] == want["order"],
              want.get("label") in (None, "", got.get("label"))]
    checks += [abs(float(got[c]) - float(want[c])) <= 1e-7 * max(1, abs(float(want[c])))
               for c in ("log_r", "theta") if want.get(c)]
    if not case.get("source") and not case.get("tolerance"):
        checks.append(abs(at(got) - at(want)) <= float(got["error"]) + 3e-16 * abs(at(want)))
    if case["about"] == "tiny loss" or case.get("im_tolerance"):
        checks.append(abs(at(got).imag / at(want).imag - 1) <= float(case.get("im_tolerance") or 1e-6))
    return all(checks)


def fault(case, wanted, flags):
    script = f'singularities "$@" | contours | apm {flags[0]} | polish {flags[1]} | modeinfo'
    if case["function"] == "holey-beta":  # its answers have no labels, which are slow
        script += " --columns symmetry"
    run = subprocess.run(["bash", "-o", "pipefail", "-c", script, "-", case["function"], *shlex.split(case["operands"])],
                         capture_output=True, text=True, check=False, cwd=DATA)
    if run.returncode != int(case.get("status") or 0):
        return f"status {run.returncode}: {run.stderr}"
    left = [row for row in csv.DictReader(run.stdout.splitlines()) if row["kind"] == "root"]
    floor = max((abs(at(want)) for want in wanted), default=0) / 100 or 0.01
    for want in wanted:
        fits = [got for got in left if agrees(case, want, got, floor)]
        if not fits:
            return f"nothing matches {want}"
        left.remove(min(fits, key=lambda got, want=want: abs(at(got) - at(want))))
    return f"{len(left)} roots too many" if left and case.get("match") != "some" else None


def main(arguments):
    flags = ("--derivative-free", "--secant") if "--derivative-free" in arguments else ("", "")
    faults = checked = 0
    for name in (a for a in arguments if not a.startswith("-")):
        roots = read(f"{name}.roots.csv")
        for case in read(f"{name}.cases.csv"):
            checked += 1
            if problem := fault(case, [r for r in roots if r["case"] == case["case"]], flags):
                faults += 1
                print(f"{case['case']}: {problem}")
    return 1 if faults or not checked else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
