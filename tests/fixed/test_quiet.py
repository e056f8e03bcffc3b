"""Scaling that follows the data: quiet signals in loops, and --norm block."""

import unittest

import numpy as np

from fixed import signals
from fixed.test_overflow import SANITIZED
from support import native, reference, tool
from support.case import Case


def quiet(case, amplitude, rows=8):
    random = np.random.default_rng(1)
    return random.integers(-amplitude, amplitude + 1, (rows, case.in_cells)).astype(case.dtype)


def rms(values):
    return np.sqrt(np.mean(np.square(values, dtype=float)))


class Loops(unittest.TestCase):
    def test_a_small_mean_comes_back(self):
        case = Case(1024, "rdft", "q15", True, "forward", options=signals.LOOPED)
        run = tool.run(str(case))
        self.assertEqual(run.stderr, "")
        result = native.Library(run.stdout).call(case, [100] + [0] * 1023)
        self.assertEqual(set(result.tolist()), {100})

    def test_round_trip(self):
        """Rounding the spectrum alone leaves an error of 13 if real, and 9 if complex."""
        cases = [Case(1024, transform, name, inverse, "forward", options=signals.LOOPED)
                 for transform in ("rdft", "cdft") for name in ("q15", "q31")
                 for inverse in (False, True)]
        functions = native.build_all(cases)
        for forward, back in zip(functions[::2], functions[1::2]):
            case = forward.case
            for amplitude in [5000] if case.type == "q15" else [5000, 5000 << 16]:
                cells = quiet(case, amplitude)
                error = rms(back(forward(cells)) - cells)
                self.assertLess(error, 26 if case.type == "q15" else 60, (case, amplitude))

    def test_every_scale_rounds_quiet_signals_once(self):
        cases = [Case(128, "cdft", "q15", False, "none", options=signals.LOOPED),
                 Case(64, "cdft", "q31", True, "ortho", "split", options="--kernel 4 --loop"),
                 Case(256, "rdft", "q15", False, "ortho", "padded", options="--kernel 8 --loop"),
                 Case(128, "rdft", "q31", True, "none", "halfcomplex", options=signals.LOOPED),
                 Case(120, "cdft", "q15", True, "forward", options="-O size", out_of_place=True),
                 Case(75, "rdft", "q15", False, "none", options="-O size", stride=2),
                 Case(64, "dct2", "q15", False, "ortho", options="-O size"),
                 Case(120, "mdct", "q31", True, "ortho", options="-O size", window="sine")]
        for function in native.build_all(cases, SANITIZED):
            cells = quiet(function.case, 20)
            errors = signals.errors(function.case, cells, function(cells))
            self.assertLess(rms(errors), 0.33, function.case)
            self.assertFalse(function(0 * cells)[:, function.case.written].any(), function.case)


class Block(unittest.TestCase):
    CASES = [Case(256, type="q15", norm="block", options="-O size"),
             Case(256, type="q15", norm="block", options=signals.LOOPED),
             Case(256, "rdft", "q15", norm="block"),
             Case(128, "rdft", "q31", True, "block", "padded", options=signals.LOOPED),
             Case(60, "cdft", "q15", False, "block", "split", options="-O size", stride=3),
             Case(8, "dct4", "q31", norm="block", out_of_place=True),
             Case(1, type="q15", norm="block")]

    @classmethod
    def setUpClass(cls):
        cls.functions = native.build_all(cls.CASES, SANITIZED)

    def compare(self, function, cells):
        """The exact results and the errors, both in last places."""
        case, results = function.case, function(cells)
        exact = reference.expected(case.but(norm="none"), cells)
        exact = np.ldexp(exact.astype(float), -np.array(function.library.exponents)[:, None])
        return exact[:, case.written], (results - exact)[:, case.written]

    def test_noise_of_any_level_keeps_60_decibels(self):
        for function in self.functions:
            for amplitude in 1, 100, 129, 32767:
                exact, errors = self.compare(function, quiet(function.case, amplitude))
                self.assertGreater(rms(exact), 1000 * rms(errors), (function.case, amplitude))

    def test_no_input_wraps(self):
        for function in self.functions:
            case = function.case
            loud = np.vstack([signals.extremes(case), signals.hardest(case.but(norm="none"))[::5]])
            for cells in loud, loud >> 9:
                _, errors = self.compare(function, cells)
                self.assertLess(np.abs(errors).max(), 12, case)

    def test_quiet_input_has_a_negative_exponent(self):
        self.functions[0](quiet(self.CASES[0], 3))
        self.assertLess(max(self.functions[0].library.exponents), 0)
