"""The references agree with each other, so that a test against one is a test against all."""

import unittest

import numpy as np

from support import definition, reference
from support.case import BOTH_WAYS, NORMS, TRANSFORMS, Case, grid


def all_cases(sizes):
    cases = grid(sizes, TRANSFORMS, every_layout=True, inverse=BOTH_WAYS, norm=NORMS)
    return [case for case in cases if case.size % 2 == 0 or case.transform[-1] != "0"]


class Reference(unittest.TestCase):
    def test_fftw_agrees_with_the_definition(self):
        for case in all_cases([1, 2, 3, 4, 8, 15, 32]) + grid([2, 6, 16], ["mdct"], inverse=BOTH_WAYS):
            cells = case.noise(4)
            result = reference.expected(case, cells)
            self.assertLess(reference.error(case, cells, result, definition), 0.05, case)

    def test_an_inverse_undoes_its_transform(self):
        for case in all_cases([1, 2, 4, 5, 16]):
            cells = case.noise(2)
            back = reference.expected(case.but(inverse=not case.inverse),
                                      reference.expected(case, cells))
            gain = reference.round_trip_gain(case) if case.norm == "none" else 1
            self.assertLess(abs(back / gain - cells)[:, case.read].max(), 1e-17, case)

    def test_two_dimensions_are_numpys(self):
        for rows, columns in [(3, 5), (4, 6), (1, 2)]:
            case = Case(columns, "rdft", rows=rows, out_of_place=True)
            image = case.noise()[0]
            bins = np.fft.rfft2(image.reshape(rows, columns)).ravel().view(float)
            self.assertLess(reference.error(case, image, bins), 4)
            case = case.but(inverse=True, norm="backward")
            bins = case.noise()[0]  # not those of any real image
            image = np.fft.irfft2(bins.view(complex).reshape(rows, -1), (rows, columns))
            self.assertLess(reference.error(case, bins, image.ravel()), 4)

    def test_windows_are_numpys_made_periodic(self):
        for name, peer in dict(hann=np.hanning, hamming=np.hamming, blackman=np.blackman).items():
            self.assertLess(abs(reference.window(name, 15) - peer(16)[:-1]).max(), 1e-15)

    def test_a_wrong_result_is_noticed(self):
        case = Case(8)
        cells = case.noise()
        result = reference.expected(case, cells)
        self.assertGreater(reference.error(case, cells, result * (1 + 2e-15)), 10)
        result[0, 3] = np.nan
        self.assertGreater(reference.error(case, cells, result), 1e300)
