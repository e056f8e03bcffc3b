"""The noise targets of the large unrolled transforms, and of Q31 for small cores."""

import unittest

import numpy as np

from fixed import signals, test_noise
from support import native
from support.case import Case


class Large(test_noise.Noise, unittest.TestCase):
    unrolled = [256, 1024]


class SmallQ31(unittest.TestCase):
    """Q31 with -O size floors some products for speed. That must not show in the results."""

    # For each size: the least ratio in dB, and the largest error in LSB on input at full scale.
    LIMITS = {64: (152.9, 3.5), 128: (150, 4.5), 256: (147, 4.5), 512: (143.5, 5.5),
              1024: (141, 5.5)}

    def test_accuracy(self):
        for size, (ratio, largest) in self.LIMITS.items():
            with self.subTest(size=size):
                case = Case(size, type="q31", options="-O size")
                function = native.build(case)
                cells = case.noise(256) // 2
                results = function(cells)
                self.assertGreater(signals.decibels(case, cells, results), ratio)
                bias = signals.errors(case, cells, results).mean(axis=0)
                self.assertLess(np.abs(bias).max(), 1.5)
                cells = np.vstack([signals.extremes(case), signals.hardest(case)])
                self.assertLess(np.abs(signals.errors(case, cells, function(cells))).max(), largest)
