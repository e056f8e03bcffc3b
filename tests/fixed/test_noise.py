"""Signal-to-noise ratios, and the header's word on them."""

import unittest

import numpy as np

from fixed import signals
from support import native, reference, tool
from support.case import Case

# In dB, for uniform noise within a quarter of full scale either way.
CMSIS_Q31 = {64: 150, 256: 147, 1024: 141}
IDEAL_Q31 = {64: 162, 256: 156, 1024: 150}


class Noise:
    """The targets at some sizes."""

    unrolled, looped = (), ()

    def measure(self, case):
        """The function's ratio, and that of rounding the exact result."""
        cells = case.noise(16384 // case.cells) // 2
        source = tool.generate(str(case))
        results = native.Library(source).call(case, cells)
        rms = np.sqrt(np.mean(signals.errors(case, cells, results) ** 2))
        self.assertAlmostEqual(signals.stated_noise(source).usual / rms, 1, delta=0.15, msg=case)
        return (signals.decibels(case, cells, results),
                signals.decibels(case, cells, np.rint(reference.expected(case, cells))))

    def test_q15(self):
        for sizes, options, loss in (self.unrolled, "", 1), (self.looped, signals.LOOPED, 3):
            for size in sizes:
                ratio, ideal = self.measure(Case(size, type="q15", options=options))
                self.assertGreater(ratio, ideal - loss, (size, options))

    def test_q31(self):
        for sizes, options, lead in (self.unrolled, "", 3), (self.looped, signals.LOOPED, -0.2):
            for size in sizes:
                ratio, ideal = self.measure(Case(size, type="q31", options=options))
                self.assertAlmostEqual(ideal, IDEAL_Q31[size], delta=0.8)
                self.assertGreater(ratio, CMSIS_Q31[size] + lead, (size, options))


class Small(Noise, unittest.TestCase):
    unrolled, looped = [64], [64, 256, 1024]


class Rounding(unittest.TestCase):
    def test_two_points(self):
        real = native.build(Case(2, "rdft", "q15"))
        self.assertEqual(real([20000, 0]).tolist(), [10000, 10000])
        self.assertEqual(real([32767, -32768]).tolist(), [0, 32767])
        whole = native.build(Case(2, type="q15"))
        self.assertEqual(whole([20000, 0, 0, 0]).tolist(), [10000, 0, 10000, 0])

    def test_sums_round_to_nearest(self):
        for name in "q15", "q31":
            case = Case(4, type=name)
            cells = case.noise(200)
            errors = signals.errors(case, cells, native.build(case)(cells))
            self.assertLessEqual(np.abs(errors).max(), 0.5)

    def test_silence_stays_silent(self):
        cases = [Case(64, transform, name, options=signals.LOOPED)
                 for transform in ("cdft", "rdft") for name in ("q15", "q31")]
        for function in native.build_all(cases + [Case(16, "dct4", "q15", norm="none")]):
            self.assertFalse(function(np.zeros(function.case.cells)).any(), function.case)


class Refusals(unittest.TestCase):
    def test_no_useful_bits(self):
        message = tool.refusal("-N 2048 -t rdft -v 5 --type q15")
        self.assertIn("no useful bits", message)
        self.assertIn("variant from 1 to 4", message)

    def test_options_of_floating_point(self):
        for option in "--fma", "--constants on-the-fly":
            self.assertIn(option, tool.refusal(f"-N 8 --type q15 {option}"))
