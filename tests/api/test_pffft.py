"""--api pffft against NumPy."""

import ctypes
import itertools
import unittest

import numpy as np

from api import common
from api.common import pointer

REAL, COMPLEX = FORWARD, BACKWARD = 0, 1


class Pffft(unittest.TestCase):
    element, prefix, scalar = "float", "pffft", ctypes.c_float
    sizes = "5,12,32"

    @classmethod
    def setUpClass(cls):
        cls.library = common.load(f"--api pffft --type {cls.element} -N {cls.sizes}")

    def call(self, name, *arguments, returns=ctypes.c_int):
        function = self.library[f"{self.prefix}_{name}"]
        function.restype = returns
        return function(*(pointer(a) if isinstance(a, np.ndarray) else a for a in arguments))

    def setup(self, n, kind):
        return ctypes.c_void_p(self.call("new_setup", n, kind, returns=ctypes.c_void_p))

    def test_transforms_in_and_out_of_place(self):
        for n, kind, direction in itertools.product((12, 32), (0, 1), (0, 1)):
            x = common.noise(n << kind, self.element)
            if kind == COMPLEX:
                z = common.points(x)
                expected = (n * np.fft.ifft(z) if direction else np.fft.fft(z)).view(float)
            elif direction == FORWARD:
                expected = common.packed(np.fft.rfft(x.astype(float)))
            else:
                expected = n * np.fft.irfft(common.unpacked(x))
            setup, kept, y = self.setup(n, kind), x.copy(), np.zeros_like(x)
            self.call("transform_ordered", setup, x, y, None, direction)
            np.testing.assert_array_equal(x, kept)
            self.call("transform_ordered", setup, x, x, kept, direction)
            common.assert_close([x, y], [expected] * 2, self.element, f"{n} {kind} {direction}")
            self.call("destroy_setup", setup)

    def test_convolution_and_reordering(self):
        for n, kind in itertools.product((12, 32), (0, 1)):
            setup = self.setup(n, kind)
            a, b, ordered = (common.noise(n << kind, self.element, seed) for seed in range(3))
            za, zb = (common.points(x) if kind else x.astype(float) for x in (a, b))
            spectrum = np.fft.fft(za).view(float) if kind else common.packed(np.fft.rfft(za))
            circular = np.array([za @ np.roll(zb[::-1], k + 1) for k in range(n)]).view(float)
            for x in (a, b):
                self.call("transform", setup, x, x, None, FORWARD)
            self.call("zreorder", setup, a, ordered, FORWARD)
            common.assert_close(ordered, spectrum, self.element)
            total = np.full_like(a, np.nan)
            self.call("zconvolve_no_accu", setup, a, b, total, self.scalar(1 / n))
            self.call("zconvolve_accumulate", setup, a, b, total, self.scalar(2 / n))
            self.call("zconvolve_accumulate", setup, a, b, a, self.scalar(1))
            for x, expected in ((total, 3 * circular), (a, n * (za.view(float) + circular))):
                self.call("transform", setup, x, x, None, BACKWARD)
                common.assert_close(x, expected, self.element, f"{n} {kind}")

    def test_sizes_and_memory(self):
        for kind, listed in ((REAL, [12, 32]), (COMPLEX, [5, 12, 32])):
            self.assertEqual([n for n in range(-1, 70) if self.setup(n, kind)], listed)
            self.assertEqual(self.call("min_fft_size", kind), listed[0])
        self.assertEqual([self.call("nearest_transform_size", n, REAL, higher)
                          for n, higher in ((20, 0), (20, 1), (12, 0), (33, 1))], [12, 32, 12, 0])
        self.assertEqual([self.call("next_power_of_two", n) for n in (1, 64, 65)], [1, 64, 128])
        for size in (0, 1, 1000):
            block = self.call("aligned_malloc", ctypes.c_size_t(size), returns=ctypes.c_void_p)
            self.assertEqual(block % 64, 0)
            self.call("aligned_free", ctypes.c_void_p(block))


class Double(Pffft):
    element, prefix, scalar = "double", "pffftd", ctypes.c_double


class Any(Pffft):
    sizes = "12,14,any -O size --kernel 4"

    def test_sizes_and_memory(self):
        for kind, valid in ((REAL, range(2, 70, 2)), (COMPLEX, range(1, 70))):
            self.assertEqual([n for n in range(-1, 70) if self.setup(n, kind)], list(valid))
            self.assertEqual(self.call("min_fft_size", kind), 12)
        self.assertEqual([n for n in range(-1, 260) if self.call("is_valid_size", n, REAL)],
                         [12, 14, 32, 64, 96, 128, 160, 192, 256])
        self.assertEqual([self.call("nearest_transform_size", n, REAL, higher) for n, higher in
                          ((13, 1), (3, 0), (250, 0), (193, 1), (2**31 - 1, 0), (2**31 - 1, 1))],
                         [14, 12, 192, 256, 2**27, 0])
