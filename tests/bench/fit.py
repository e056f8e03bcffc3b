#!/usr/bin/python3
"""Fits the weights of generator/method/target.c to the times that amqft-tune measures.

Times are kept in a file, so a change to the model can be fitted again without timing anything.
It needs SciPy.
"""

import argparse
import json
import os
import re
import sys
from pathlib import Path
from statistics import geometric_mean

import numpy as np
from scipy.optimize import nnls

sys.dont_write_bytecode = True
sys.path[0] = str(Path(__file__).resolve().parents[1])

from support import tool  # noqa: E402

FLAGS = {512: "-O2 -march=native", 256: "-O2 -march=haswell"}
COMPLEX = ["32", "64", "128", "256", "512", "1024", "2048", "4096", "16384", "65536"]
APART = ["60", "120", "240", "480", "960", "1536", "6000"]
REAL = ["64", "256", "400", "1024", "3840", "32768"]
CASES = [f"{problem} --type {element}" for element in ("float", "double") for problem in
         [f"-N {size}" for size in COMPLEX] + [f"-N {size} --out-of-place" for size in APART] +
         [f"-N {size} -t rdft" for size in REAL]]


def kinds():
    header = (tool.ROOT / "generator/method/target.h").read_text()
    return re.findall(r"^    (COST_\w+),", header, re.M)


def measure(options, bits, plans):
    table = tool.execute([tool.GENERATOR.with_name("amqft-tune"), *options.split(), "--table",
                          "--quiet", "--plans", plans], env={**os.environ, "CFLAGS": FLAGS[bits]})
    rows = [line.split() for line in table.stdout.splitlines()[:-1]]
    return {row[0]: float(row[2]) for row in rows}


def samples(options, times):
    """Each timed plan that is still a candidate: its text, its amounts and its nanoseconds."""
    rows = [line.split() for line in tool.generate(f"{options} --dump costs").splitlines()]
    return [(row[0], np.array(row[2:], float), times[row[0]]) for row in rows if row[0] in times]


def fit(cases):
    """Relative errors count, and most those of the fastest plans. A case's own mean error counts
    less, for it changes no choice."""
    rows, wanted = [], []
    for case in cases:
        shares = np.array([amounts / time for _, amounts, time in case])
        stress = np.array([time for _, _, time in case]) ** -4.0
        stress /= np.linalg.norm(stress)
        rows += [*((shares - 0.85 * stress ** 2 @ shares) * stress[:, None])]
        wanted += [*(0.15 * stress)]
    return nnls(np.array(rows), np.array(wanted))[0]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bits", type=int, choices=FLAGS)
    parser.add_argument("times", type=Path, help="the file of times")
    parser.add_argument("--plans", type=int, default=30, help="to time for each case; 0 for none")
    parser.add_argument("--gigahertz", type=float, default=4, help="to turn times into cycles")
    settings = parser.parse_args()
    known = json.loads(settings.times.read_text()) if settings.times.exists() else {}
    cases = {}
    for problem in CASES:
        options = f"{problem} -O speed --simd={settings.bits}"
        if settings.plans:
            known.setdefault(options, {}).update(measure(options, settings.bits, settings.plans))
            settings.times.write_text(json.dumps(known))
        cases[problem] = samples(options, known[options])
    weights, losses = fit(cases.values()), []
    for problem, case in cases.items():
        chosen = min(case, key=lambda plan: plan[1] @ weights)
        best = min(case, key=lambda plan: plan[2])
        losses.append(chosen[2] / best[2])
        print(f"{problem:38} {losses[-1]:.2f}  {chosen[0]:38} {best[0]}")
    print(f"the model's choice takes {geometric_mean(losses):.3f} times as long as the fastest")
    print(", ".join(f"[{kind}] = {weight * settings.gigahertz:.3g}"
                    for kind, weight in zip(kinds(), weights) if weight))


if __name__ == "__main__":
    main()
