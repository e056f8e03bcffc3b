"""The manual stays short, its links hold, and its advice on windows is right."""

import unittest

import numpy as np
from numpy.testing import assert_allclose

from front import manual
from support import native, tool
from support.case import Case


class Pages(unittest.TestCase):
    def test_links_lead_somewhere(self):
        self.assertEqual(manual.dead_links(tool.ROOT), [])

    def test_length(self):
        readme, *others = (len(page.read_text().split()) for page in manual.pages(tool.ROOT))
        self.assertLessEqual(readme, 900)
        self.assertLessEqual(sum(others), 24000)


class Windows(unittest.TestCase):
    def test_those_of_numpy_are_symmetric(self):
        for name, window in (("hann", np.hanning), ("hamming", np.hamming), ("blackman", np.blackman)):
            case = Case(12, window=f"{name}:symmetric")
            spectrum = native.build(case)(np.ones(12, complex).view(float)).view(complex)
            assert_allclose(np.fft.ifft(spectrum), window(12), atol=1e-14)

    def test_an_mdct_window_is_reversed_for_the_inverse(self):
        size, draw = 8, np.random.default_rng(1)
        window = draw.uniform(0.5, 1, 2 * size)
        overlap = window * window[::-1]
        window /= np.sqrt(overlap + np.roll(overlap, size))
        signal = draw.uniform(-1, 1, 3 * size)

        def function(weights, inverse):
            path = tool.scratch() / "window.txt"
            np.savetxt(path, weights)
            return native.build(Case(size, "mdct", inverse=inverse, norm="ortho", out_of_place=True,
                                     window=str(path)))

        spectra = function(window, False)([signal[:2 * size], signal[size:]])
        for weights, right in ((window[::-1], True), (window, False)):
            first, second = function(weights, True)(spectra)
            self.assertEqual(np.allclose(first[size:] + second[:size], signal[size:-size]), right)
