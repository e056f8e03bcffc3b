"""The references agree with each other, so that a test against one is a test against all."""

import unittest

import numpy as np

from support import definition, reference
from support.case import BOTH_WAYS, NORMS, TRANSFORMS, Case, grid


def all_cases(powers):
    return grid(powers, TRANSFORMS, every_layout=True, inverse=BOTH_WAYS, norm=NORMS)


class Reference(unittest.TestCase):
    def test_fftw_agrees_with_the_definition(self):
        for case in all_cases([1, 2, 4, 8, 32]):
            cells = case.noise(4)
            result = reference.expected(case, cells)
            self.assertLess(reference.error(case, cells, result, definition), 0.05, case)

    def test_an_inverse_undoes_its_transform(self):
        for case in all_cases([1, 2, 4, 16]):
            cells = case.noise(2)
            back = reference.expected(case.but(inverse=not case.inverse),
                                      reference.expected(case, cells))
            gain = reference.round_trip_gain(case) if case.norm == "none" else 1
            self.assertLess(abs(back / gain - cells)[:, case.read].max(), 1e-17, case)

    def test_a_wrong_result_is_noticed(self):
        case = Case(8)
        cells = case.noise()
        result = reference.expected(case, cells)
        self.assertGreater(reference.error(case, cells, result * (1 + 2e-15)), 10)
        result[0, 3] = np.nan
        self.assertGreater(reference.error(case, cells, result), 1e300)
