#!/usr/bin/env python3
"""A custom stage: keeps each case's least lossy root, and every unresolved row.

    singularities m=1 k=2:0.5:3 eps_c=12+1i | contours | apm | polish | ./least-loss.py
"""
import csv
import itertools
import sys


def main() -> int:
    reader = csv.DictReader(sys.stdin)
    if not reader.fieldnames:
        print("least-loss: the input is empty", file=sys.stderr)
        return 2
    writer = csv.DictWriter(sys.stdout, reader.fieldnames, lineterminator="\n")
    writer.writeheader()
    for _, group in itertools.groupby(reader, key=lambda row: row["case"]):
        rows = list(group)
        roots = sorted((row for row in rows if row["kind"] == "root"), key=lambda row: abs(float(row["im"])))
        writer.writerows(roots[:1] + [row for row in rows if row["kind"] == "unresolved"])
    return 0


if __name__ == "__main__":
    sys.exit(main())
