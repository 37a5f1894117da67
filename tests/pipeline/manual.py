#!/usr/bin/env python3
"""usage: manual.py PAGE...

Runs each command that the README or a man page shows after "$ ", in the current directory. Where output is
shown, the real output must match it, with numbers equal to nine digits. None may get a hint.
"""
import re
import subprocess
import sys
from pathlib import Path

NUMBER = re.compile(r"-?\d+\.?\d*(?:e[-+]?\d+)?")


def commands(page):
    text = page.read_text()
    if page.suffix == ".md":
        blocks = re.findall(r"^```console\n(.*?)^```", text, re.S | re.M)
    else:
        blocks = re.findall(r"^\.Bd -literal.*?\n(.*?)^\.Ed", text, re.S | re.M)
        blocks = [b.replace("\\&", "").replace("\\(aq", "'").replace("\\(ha", "^").replace("\\e", "\\") for b in blocks]
    for block in blocks:
        for part in re.split(r"^\$ ", block, flags=re.M)[1:]:
            lines = part.splitlines()
            end = next(i for i in range(len(lines)) if not lines[i].endswith(("|", "\\"))
                       and "".join(lines[:i + 1]).count("'") % 2 == 0) + 1
            yield "\n".join(lines[:end]), "\n".join(lines[end:]).strip()


def alike(shown, real):
    pairs = zip(map(float, NUMBER.findall(shown)), map(float, NUMBER.findall(real)))
    return NUMBER.sub("#", shown) == NUMBER.sub("#", real) and all(abs(a - b) <= 1e-9 * abs(a) for a, b in pairs)


def main(pages):
    faults = count = 0
    for page in map(Path, pages):
        for command, shown in commands(page):
            count += 1
            run = subprocess.run(["bash", "-o", "pipefail", "-c", command], stdin=subprocess.DEVNULL,
                                 capture_output=True, text=True, check=False)
            if run.returncode != (3 if "unresolved" in shown else 0) or "hint:" in run.stderr or \
                    (shown and not alike(shown, run.stdout.strip())):
                faults += 1
                print(f"{page.name}: status {run.returncode}\n$ {command}\n{run.stdout[:2000]}{run.stderr}")
    print(f"ran {count} commands")
    return 1 if faults or not count else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
