"""Float with -O size on signals that have structure, against SciPy's FFT in float."""

import unittest

import numpy as np

from support import native
from support.case import Case


def steps(size):
    edges = np.append(np.arange(1, size, size // 23 + 1), [size // 4, size // 2])
    return np.vstack([height * (np.arange(size) >= edges[:, None]) for height in (1, 0.7)])


def tones(size):
    cycles = np.append(np.linspace(1, size / 2 - 1, 23), [2, 3, size // 8])
    waves = np.cos(2 * np.pi * cycles[:, None] * np.arange(size) / size + 0.3)
    return np.vstack([waves, waves[:1] + 100])


def largest_errors(results, exact):
    """Of each row, relative to its largest bin."""
    return np.abs(results - exact).max(axis=1) / np.abs(exact).max(axis=1)


class SmallFloat(unittest.TestCase):
    def test_steps_and_tones(self):
        """One signal's largest error is a matter of luck, so families of them are compared."""
        try:
            from scipy import fft
        except ImportError:
            self.skipTest("SciPy is not installed")
        cases = [Case(size, transform, "float", layout=layout, options="-O size")
                 for size in (64, 256, 480, 1024, 4096)
                 for transform, layout in (("cdft", ""), ("rdft", "padded"))]
        for function in native.build_all(cases):
            case, real = function.case, function.case.transform == "rdft"
            worst = []
            for family in steps, tones:
                signal = family(case.size).astype(np.float32 if real else np.complex64)
                cells = np.pad(signal, ((0, 0), (0, 2))) if real else signal.view(np.float32)
                peer = fft.rfft if real else fft.fft
                exact = peer(signal.astype(float if real else complex))
                ours = largest_errors(function(cells).view(np.complex64), exact)
                theirs = largest_errors(peer(signal), exact)
                worst.append([ours.max(), theirs.max()])
                self.assertLess(ours.mean(), 1.5 * theirs.mean(), (case, family.__name__))
            ours, theirs = np.max(worst, axis=0)
            self.assertLess(ours, 2 * theirs, case)
