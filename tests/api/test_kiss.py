"""--api kiss against Debian's KISS FFT, which is built for float, and against NumPy."""

import ctypes
import unittest

import numpy as np

from api import common
from support import tool


class Float(unittest.TestCase):
    def test_callers_agree_under_the_library_headers_and_the_sanitizers(self):
        sizes = [*range(1, 17), 20, 32]
        self.assertGreater(common.kiss_agrees(sizes, "-N 8,15,20 --kernel 4", common.SANITIZE), 400)

    def test_callers_agree_under_the_generated_headers(self):
        self.assertGreater(common.kiss_agrees([3, 4, 6, 16], "-N any", "", "kiss_fft.h"), 100)


class OtherTypes(unittest.TestCase):
    def check(self, library, element, n):
        """Fixed point divides by N both ways."""
        x, bins = common.noise(2 * n, element), common.noise(n + 2, element)
        for allocate, run, inverse, cells, expected in (
                ("kiss_fft_alloc", "kiss_fft", 0, x, np.fft.fft(common.points(x))),
                ("kiss_fft_alloc", "kiss_fft", 1, x, n * np.fft.ifft(common.points(x))),
                ("kiss_fftr_alloc", "kiss_fftr", 0, x[:n], np.fft.rfft(x[:n].astype(float))),
                ("kiss_fftr_alloc", "kiss_fftri", 1, bins, n * np.fft.irfft(common.points(bins)))):
            getattr(library, allocate).restype = ctypes.c_void_p
            cfg = ctypes.c_void_p(getattr(library, allocate)(n, inverse, None, None))
            expected = expected.view(float)
            result = np.zeros(len(expected), x.dtype)
            library[run](cfg, common.pointer(cells), common.pointer(result))
            same = np.resize(cells, 2 * n)
            library[run](cfg, common.pointer(same), common.pointer(same))
            results = np.array([result, same[:len(result)]])
            if element == "double":
                common.assert_close(results, [expected] * 2, element, f"{run} {n}")
            else:
                self.assertLess(abs(results - expected / n).max(), 3, f"{run} {element} {n}")

    def test_double(self):
        library = common.load("--api kiss --type double -N 32 -O size --kernel 4")
        for n in (32, 14, 34):
            self.check(library, "double", n)
        self.assertFalse(library.kiss_fft_alloc(2**27 + 1, 0, None, None))

    def test_fixed_point_has_only_the_listed_sizes(self):
        for element in ("q15", "q31"):
            library = common.load(f"--api kiss --type {element} -N 16,12")
            for n in (16, 12):
                self.check(library, element, n)
            for n in (4, 0, -16):
                self.assertFalse(library.kiss_fft_alloc(n, 0, None, None))

    def test_a_caller_with_another_scalar_does_not_compile(self):
        folder = common.generate("--api kiss --type q15 -N 4", "kiss_fft.h")
        for flag, status in (("-DFIXED_POINT=16", 0), ("-DFIXED_POINT=32", 1),
                             ("-Dkiss_fft_scalar=float", 1)):
            result = tool.execute(["cc", flag, "-fsyntax-only", "-xc", "kiss_fftr.h"], False,
                                  cwd=folder)
            self.assertEqual(result.returncode, status, result.stderr)
