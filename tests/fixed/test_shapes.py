"""Fixed point at lengths with factors 3 and 5, out of place, with windows, and the MDCT."""

import unittest

import numpy as np

from fixed import signals
from support import native, tool
from support.case import Case

SMALL = "-O size"


class Shapes(unittest.TestCase):
    def test_noise_is_near_that_of_rounding(self):
        """The most that each may have, in last places; rounding alone gives 0.29."""
        limits = {
            Case(480, type="q15", options=SMALL): 0.5,
            Case(45, type="q15", layout="split", options="--loop"): 0.6,
            Case(400, "rdft", "q15", options=SMALL, window="hann", out_of_place=True): 0.5,
            Case(135, "rdft", "q31", inverse=True, options=SMALL, work=True): 2.5,
            Case(120, type="q31", options=SMALL, out_of_place=True, stride=2): 1.5,
            Case(15, type="q15", window="blackman"): 0.31,
            Case(96, "dct2", "q15", options=SMALL): 1,
            Case(20, type="q15", options=SMALL, rows=12): 0.6,
        }
        functions = native.build_all(list(limits))
        for function in functions:
            cells = function.case.noise(16)
            errors = signals.errors(function.case, cells, function(cells))
            self.assertLess(np.sqrt(np.mean(errors ** 2)), limits[function.case], function.case)
        self.assertEqual(native.strays(functions), [])

    @tool.slow
    def test_overlap_and_add_rebuilds_a_signal(self):
        for size in 18, 120, 480:
            case = Case(size, "mdct", "q31", norm="ortho", options=SMALL, window="sine",
                        out_of_place=True)
            forward, back = native.build_all([case, case.but(inverse=True)])
            signal = np.random.default_rng(1).integers(-2 ** 27, 2 ** 27, (8, size))
            frames = back(forward(np.hstack([signal[:-1], signal[1:]]))).astype(np.int64)
            errors = frames[:-1, size:] + frames[1:, :size] - signal[1:-1]
            self.assertLess(np.sqrt(np.mean(errors ** 2.0)), 4, size)

    def test_loops_need_no_work_area(self):
        for options in ["-N 32", "-N 256", "-N 64 -t rdft --layout halfcomplex",
                        "-N 512 -t rdft --inverse --norm none", "-N 128 --layout split"]:
            source = tool.generate(f"{options} --type q15 --kernel 8 --loop")
            self.assertRegex(source, r"Work area: +none", options)

    def test_work_is_refused_for_the_sums_of_unrolled_code(self):
        message = tool.refusal("-N 256 --type q15 --work")
        self.assertIn("--work", message)
        self.assertIn("--loop", message)
