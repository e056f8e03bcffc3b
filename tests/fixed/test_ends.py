"""Padding, shifting, powers and sums in fixed point."""

import unittest

import numpy as np

from ends import harness
from fixed import ends
from fixed.ends import FixedJob
from lanes import units

SCALAR_STYLES = ["", "--kernel 4 --loop", "--kernel 8 --loop"]
VECTOR_STYLES = ["--simd", "--simd --kernel 4"]
KEYWORDS = FixedJob((64,), "rdft", "q15", norm="block", samples=(60,), window="hann", power=True)


def results(trials, unit=units.PLAIN):
    return [arrays[-1].tolist() for arrays, _ in ends.Calls(trials).run(unit)]


class Ends(unittest.TestCase):
    def test_scalar_code(self):
        jobs = [KEYWORDS.but(options="--kernel 4 --loop"),
                FixedJob((3, 4, 3), type="q15", inverse=True, norm="backward", shift=True,
                         options="--loop"), *ends.drawn(1, 6, 32, SCALAR_STYLES)]
        harness.execute(ends.check(jobs, units.PLAIN).trials)

    def test_vectors(self):
        jobs = [KEYWORDS.but(options="--simd=128"), *ends.drawn(2, 3, 32, ["--simd=128"])]
        ends.check(jobs, units.SSE2)

    def test_a_power_is_the_exact_square_of_a_rounded_bin(self):
        cells = np.array([1001, -32767, 4, 8, -300, 32764, 5000, 12], np.int16)  # has no ties
        job = FixedJob((4,), type="q15", norm="forward", out_of_place=True)
        bins, powers = results([(job, 1, [cells, np.zeros(8, np.int16)]),
                                (job.but(power=True), 1, [cells, np.zeros(4, np.uint32)])])
        self.assertEqual(powers, [re * re + im * im for re, im in zip(bins[::2], bins[1::2])])

    def test_the_largest_power_fits_and_its_sums_saturate(self):
        trials, expected = [], []
        for name, bits in ends.BITS.items():
            for options in "", "--simd=128":
                job = FixedJob((4,), type=name, norm="none", power=True, accumulate=True,
                               bins=(0, 0), options=options)
                largest, cells = 2 ** (2 * bits - 1), np.full(8, -2 ** (bits - 1), f"int{bits}")
                for old in 5, largest + 5:
                    trials.append((job, 1, [cells, np.full(4, old, f"uint{2 * bits}")]))
                    expected.append([min(old + largest, 2 * largest - 1), old, old, old])
        self.assertEqual(results(trials), expected)
