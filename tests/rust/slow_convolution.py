"""Convolutions and filters in Rust, against the definition's sum."""

import random
import unittest

import numpy as np

from convolution import filters
from convolution.filters import Filter
from convolution.test_convolution import MOST_UNITS
from rust import crates


def calls(trial, index):
    """As Trial.source() has them in C."""
    case, name, channels = trial.case, f"F{index}", trial.case.channels

    def array(slot, values, which, mutable):
        return (f"&{'mut ' * mutable}*a[{slot}]"
                f".cast::<[{crates.TYPES[values.dtype.name]}; {values[0].size}]>().add({which})")

    private = {"kernel": not case.from_file and crates.private(f"{name}_KERNEL_LENGTH"),
               "state": case.stream and crates.private(f"{name}_STATE_LENGTH * {channels or 1}", "0.0"),
               "work": case.work and crates.private(f"{name}_WORK_LENGTH")}
    arguments = [array(0, trial.input, "call", not case.apart),
                 *(each for each in ("kernel", "state") if private[each]),
                 *[array(1, trial.output, "call", True)] * case.apart,
                 *["_n"] * bool(channels), *["work"] * case.work]
    prepare = (f"let taps: &[_; code::{name}_TAPS_LENGTH] = {array(2, trial.taps, 'call % 2', False)};"
               f"code::f{index}_prepare(taps, kernel{', work' * case.work});")
    return ("".join(f"let {each} = {value};" for each, value in private.items() if value)
            + f"for call in 0..{trial.calls} {{ {prepare * (not case.from_file)}"
            f"code::f{index}({', '.join(arguments)}); }}")


class Convolution(unittest.TestCase):
    def check(self, cases, flags):
        crates.require()
        trials = [filters.Trial(case, np.random.default_rng(1)) for case in cases]
        source = crates.source_of(trial.arguments() for trial in trials)
        crates.lint(source, flags)
        returned = crates.run(
            source, [calls(trial, i) for i, trial in enumerate(trials)],
            [(trial.case, trial.case.channels or 1, [trial.input, trial.output, trial.taps])
             for trial in trials], flags)
        for trial, arrays in zip(trials, returned):
            self.assertLess(trial.error(arrays), MOST_UNITS, trial.case)

    def test_seeded_options(self):
        draw = random.Random(24)
        options = ["-O size", "--loop", "--simd=128 --loop", "--simd=256 --loop"]
        self.check([filters.drawn(draw, options, 60) for _ in range(12)], "")

    def test_optimised_for_this_processor(self):
        self.check([case.but(type="float", options="-O speed") for case in (
            Filter("rconv", (512,), (100,)), Filter("rfir", (64,), (1000,), channels=2),
            Filter("cfir", (16,), (5,), from_file=True))], "-O -Ctarget-cpu=native")
