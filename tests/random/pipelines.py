#!/usr/bin/env python3
"""Seeded random jobs, from typed operands to the last column, against things that must agree.

It runs the programs on PATH. WINDING_FIRST is the first seed and WINDING_CASES their number. A case is wrong if
two results disagree, and unresolved if a program ends with status 3.
"""
import os
import random
import sys
import tempfile
from collections import Counter, defaultdict

import checks
import design
from programs import Disagreement, Unresolved, history

# A case's seed picks its kind from this cycle.
KINDS = [checks.spellings, checks.derivatives, checks.places, checks.curves, checks.shares,
         checks.spellings, checks.integrals, checks.places, checks.curves, checks.rounded_streams,
         design.higher_derivatives, design.split_layers, design.resonances, design.beams, design.matches]


def main():
    first, cases = int(os.environ.get("WINDING_FIRST", 0)), int(os.environ.get("WINDING_CASES", 200))
    tally = defaultdict(Counter)
    for seed in range(first, first + cases):
        kind = KINDS[seed % len(KINDS)]
        count = tally[kind.__name__.replace("_", " ")]
        count["cases"] += 1
        history.clear()
        try:
            count["roots"] += kind(random.Random(seed))
        except (Disagreement, Unresolved) as fault:
            count["wrong" if isinstance(fault, Disagreement) else "unresolved"] += 1
            print(f"case {seed}: {type(fault).__name__}: {fault}", *history, sep="\n    ", flush=True)
    for name, count in tally.items():
        print(f"pipeline {name}:", ", ".join(f"{count[c]} {c}" for c in ("cases", "roots", "wrong", "unresolved")))
    return any(count["wrong"] or (count["cases"] > 9 and not count["roots"]) for count in tally.values())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        sys.exit(main())
