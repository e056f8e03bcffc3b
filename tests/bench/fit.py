#!/usr/bin/python3
"""Fits the cost model's weights for one vector width to this machine, and rebuilds the generator.

It times some plans of each case, and moves the weights in generator/method/weights_BITS.def until
the model picks fast ones. A weight moves only as far as the times pay for, so one that they say
nothing about keeps its value. New weights bring new plans to the front, so it does all this a few
times over. It needs SciPy.
"""

import argparse
import dataclasses
import os
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.dont_write_bytecode = True
sys.path[0] = str(Path(__file__).resolve().parents[1])
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np  # noqa: E402

from bench import build, race, suites  # noqa: E402
from support import tool  # noqa: E402
from support.case import Case, powers_of_two  # noqa: E402

COMPILERS = {512: f"gcc {suites.NATIVE}", 256: f"gcc {suites.HASWELL}"}
GRIDS = [suites.Grid(powers_of_two(32, 4096) + [16384, 65536], suites.COMPLEX),
         suites.Grid(powers_of_two(32, 4096) + [400, 32768], suites.REAL),
         suites.Grid([60, 120, 240, 480, 960, 1536], suites.COMPLEX, options=suites.APART),
         suites.Grid([320, 960, 3840], suites.REAL, options=f"{suites.APART} --layout padded"),
         suites.Grid(["64x64", "128x128", "32x32x32"], suites.COMPLEX, options=suites.WORK),
         suites.Grid(["128x128", "240x320"], suites.REAL, suites.FLOAT, options=suites.WORK),
         suites.Grid(["512x512"], suites.COMPLEX, suites.FLOAT, options=suites.WORK)]
UNFITTED = "COST_UNWANTED"

BLUR = 0.03  # plans whose costs differ by this share are about equally likely to be picked
LARGE_LOSS = 10  # one pick that loses a fifth is worse than ten that lose a fiftieth
ORDER, LEVEL = 1.5, 0.3  # the price of errors in cost: among a case's plans, and of all of them
INERTIA, SMALL_WEIGHT = 0.04, 0.05  # the price of moving a weight by a factor, above this floor


@dataclasses.dataclass
class Plans:
    """Those of one case that have been timed."""

    case: Case
    amounts: dict = dataclasses.field(default_factory=dict)  # of each kind of cost, by plan
    times: np.ndarray = None

    @property
    def matrix(self):
        return np.array(list(self.amounts.values()))

    def loss(self, weights):
        return self.times[np.argmin(self.matrix @ weights)] / self.times.min()


def kinds():
    header = (tool.ROOT / "generator/method/target.h").read_text()
    names = re.findall(r"^    (COST_\w+),", header, re.M)
    return names[:names.index(UNFITTED)]


def read_weights(path):
    given = dict(re.findall(r"\[(\w+)\] = (.+),", path.read_text()))
    return np.array([float(given.get(kind, 0)) for kind in kinds()])


def write_weights(path, weights):
    path.write_text(f"/* Written by tests/bench/fit.py on {build.processor()}. */\n" + "".join(
        f"[{kind}] = {weight:g},\n" for kind, weight in zip(kinds(), weights) if weight))


def add_plans(plans, best, others):
    """Takes the model's best few, and others that cost up to a third more."""
    rows = [line.split() for line in tool.generate(f"{plans.case} --dump costs").splitlines()]
    # Scalar plans have weights of their own.
    rows = [row for row in rows if re.match(r"[a-z]+\d", row[0]) and not float(row[-1])
            and float(row[1]) < float(rows[0][1]) * 4 / 3]
    rest = rows[best:]
    spread = {int(len(rest) * (i / others) ** 2) for i in range(others) if rest}
    for row in rows[:best] + [rest[i] for i in sorted(spread)]:
        plans.amounts[row[0]] = np.array(row[2:2 + len(kinds())], float)


def time_plans(plans, compiler, settings):
    with ThreadPoolExecutor(settings.jobs) as pool:
        contenders = list(pool.map(
            lambda plan: race.generated(plans.case, f"+ --factors {plan}", compiler), plans.amounts))
    for contender in contenders[1:]:
        contender.checked = False  # the reference would take longer than the race
    race.run(plans.case, contenders, "", settings.seconds)
    plans.times = np.array([contender.nanoseconds for contender in contenders])


def fit(cases, start):
    """The weights with the least expected loss from a wrong pick. Costs should also follow the
    times, or the model would be right for the wrong reasons and fail on other sizes."""
    from scipy.optimize import minimize
    tables = [(plans.matrix, np.log(plans.times)) for plans in cases]
    origin = np.log(start + SMALL_WEIGHT)
    cycles = np.mean([np.mean(np.log(matrix @ start) - times) for matrix, times in tables])

    def price(point):
        weights, total = np.exp(point) - SMALL_WEIGHT, 0
        for matrix, times in tables:
            costs = np.log(matrix @ weights)
            chances = np.exp((costs.min() - costs) / BLUR)
            errors, losses = costs - times - cycles, times - times.min()
            total += (chances @ (losses + LARGE_LOSS * losses ** 2) / chances.sum() +
                      ORDER * errors.var() + LEVEL * errors.mean() ** 2)
        return total / len(tables) + INERTIA * np.sum((point - origin) ** 2)

    point = minimize(price, origin, bounds=[(np.log(SMALL_WEIGHT), None)] * len(start)).x
    return np.array([float(f"{round(weight, 3):.2g}") for weight in np.exp(point) - SMALL_WEIGHT])


def mean_loss(cases, weights):
    return suites.mean(plans.loss(weights) for plans in cases)


def summary(cases, weights):
    most = max(plans.loss(weights) for plans in cases)
    return f"mean {mean_loss(cases, weights):.3f}, most {most:.2f}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bits", type=int, choices=COMPILERS)
    parser.add_argument("--plans", type=int, default=12, help="to time at first, for each case")
    parser.add_argument("--rounds", type=int, default=3, help="of timing and fitting")
    parser.add_argument("--seconds", type=float, default=0.3, help="of timing for each case")
    parser.add_argument("--make", default="make -s", help="the command that rebuilds the generator")
    parser.add_argument("-j", dest="jobs", type=int, default=os.cpu_count())
    settings = parser.parse_args()
    if settings.plans < 2 or settings.rounds < 1:
        parser.error("a fit needs two plans and one round")
    path = tool.ROOT / f"generator/method/weights_{settings.bits}.def"
    before = path.read_text()
    weights = start = read_weights(path)
    cases = [Plans(case.but(options=f"{case.options} --simd={settings.bits}"))
             for grid in GRIDS for case in grid.cases()]
    print("the time of the model's pick over that of the fastest plan")
    for turn in range(settings.rounds + 1):
        for plans in cases:
            known = len(plans.amounts)
            add_plans(plans, *((2, 0) if turn else (settings.plans // 2,) * 2))
            if len(plans.amounts) > known:
                time_plans(plans, COMPILERS[settings.bits], settings)
        print(f"after {turn} fits: {summary(cases, weights)}", flush=True)
        if turn < settings.rounds:
            weights = fit(cases, start)
            write_weights(path, weights)
            tool.execute(settings.make, cwd=tool.ROOT, timeout=None)
            race.generate.cache_clear()
    for plans in cases:
        names = list(plans.amounts)
        print(f"{plans.loss(start):.2f} -> {plans.loss(weights):.2f}  {plans.case}: "
              f"{names[np.argmin(plans.matrix @ weights)]}; fastest {names[plans.times.argmin()]}")
    if mean_loss(cases, weights) >= mean_loss(cases, start):
        print("the new weights pick no better, so the old ones stay")
        path.write_text(before)
        tool.execute(settings.make, cwd=tool.ROOT, timeout=None)


if __name__ == "__main__":
    try:
        main()
    except (AssertionError, OSError) as problem:
        sys.exit(f"fit.py: {problem}")
