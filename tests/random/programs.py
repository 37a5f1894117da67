"""Runs the real programs, and compares their rows."""
import csv
import io
import os
import shlex
import signal
import subprocess

SECONDS = 120  # for one pipeline; a stall counts as wrong

history = []  # the commands of the case in hand, for its report


class Disagreement(Exception):
    pass


class Unresolved(Exception):
    pass


class Output:
    def __init__(self, text, messages):
        self.text, self.messages = text, messages
        self.rows = list(csv.DictReader(io.StringIO(text)))


def run(command, stdin=""):
    history.append(command)
    job = subprocess.Popen(["bash", "-o", "pipefail", "-c", command], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                           stderr=subprocess.PIPE, text=True, start_new_session=True)
    try:
        text, messages = job.communicate(stdin, timeout=SECONDS)
    except subprocess.TimeoutExpired:
        os.killpg(job.pid, signal.SIGKILL)
        job.wait()
        raise Disagreement(f"no answer in {SECONDS} s") from None
    if job.returncode:
        raise (Unresolved if job.returncode == 3 else Disagreement)(f"status {job.returncode}: {messages.strip()}")
    return Output(text, messages)


def solve(words, then="modeinfo"):
    return run(f"singularities {shlex.join(words)} | contours | apm | polish | {then}")


def require(condition, what):
    if not condition:
        raise Disagreement(what)


def close(what, got, wanted, tolerance, floor=0.0):
    require(abs(float(got) - float(wanted)) <= tolerance * abs(float(wanted)) + floor, f"{what} is {got}, not {wanted}")


def root(row):
    return complex(float(row["re"]), float(row["im"]))


# The digits that modeinfo(1) states, as a share and a floor, with room for both sides to err.
DIGITS = {"group_index": (3e-8, 0), "group_delay_ns_km": (3e-8, 0), "dispersion_ps_nm_km": (3e-5, 1e-3),
          "loss_db_per_m": (3e-6, 0), "propagation_length": (3e-6, 0), "q_factor": (3e-6, 0), "area_eff": (3e-6, 0),
          "mfd": (3e-6, 0), "core_fraction": (3e-6, 1e-12), "b_normalised": (1e-8, 1e-10), "v_number": (1e-9, 0),
          "neff_re": (1e-11, 0), "neff_im": (3e-6, 1e-13), "cutoff_v": (1e-10, 0), "resonance_wavelength": (1e-11, 0)}
NAMES = ("m", "l", "pol", "order", "label", "lp_label", "family")


def same_row(got, wanted, messages, least=0.0):
    """One cell may be empty where the other is not, if a message has said why. No share is below `least`."""
    for name in NAMES:
        require(got.get(name) == wanted.get(name), f"{name} is {got.get(name)}, not {wanted.get(name)}")
    for name, (share, floor) in DIGITS.items():
        if got.get(name) and wanted.get(name):
            floor = max(floor, least) if name == "b_normalised" else floor  # b is itself a share, of n_c² − n_b²
            close(f"{name} of {wanted.get('label')}", got[name], wanted[name], max(share, least), floor)
        elif got.get(name) or wanted.get(name):
            require("empty" in messages, f"{name} is '{got.get(name)}', not '{wanted.get(name)}'")


def same_rows(got, wanted, least=0.0):
    require(len(got.rows) == len(wanted.rows), f"{len(got.rows)} rows, not {len(wanted.rows)}")
    for row, other in zip(got.rows, wanted.rows):
        same_row(row, other, got.messages + wanted.messages, least)
    return len(got.rows)
