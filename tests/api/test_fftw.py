"""--api fftw against Debian's FFTW."""

import ctypes
import unittest

import numpy as np

from api import common
from support import tool

SIZES = "16 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 4x6 3x5 6x4 5x1 2x3x4".split()


class Callers(unittest.TestCase):
    def test_double_under_the_library_header_and_the_sanitizers(self):
        options = "-N 4,5,6,32,4x6,3x5 -t cdft,rdft,dct2,dst3"
        agreed = common.fftw_agrees(2000, SIZES, "double", options, common.SANITIZE)
        self.assertGreater(agreed, 4000)

    def test_float_under_the_generated_header(self):
        self.assertGreater(common.fftw_agrees(500, SIZES, "float", "-N 32 -t rdft", "", "fftw3.h"),
                           1000)


class Planning(unittest.TestCase):
    def test_a_size_is_planned_if_it_is_listed_or_fits_bluestein(self):
        library = common.load("--api fftw -N 16,12,3x10 -t cdft,rdft,dct3")
        names = ("dft_1d", "dft_r2c_1d", "r2r_1d", "dft_2d")
        plan = {name: library[f"fftw_plan_{name}"] for name in names}
        for function in plan.values():
            function.restype = ctypes.c_void_p

        def planned(name, *more):
            return [n for n in range(-1, 40) if plan[name](n, None, None, *more)]

        small = list(range(1, 9))
        self.assertEqual(planned("dft_1d", 1, 0), [*small, 12, 16])
        self.assertEqual(planned("dft_r2c_1d", 0), [*small, 12, 16])
        self.assertEqual(planned("r2r_1d", 2, 0), [*small, 12, 16])  # DHT
        self.assertEqual(planned("r2r_1d", 3, 0), small[1:])  # DCT-I
        self.assertEqual(planned("r2r_1d", 4, 0), [*small, 12, 16])  # DCT-III
        self.assertEqual(planned("r2r_1d", 11, 0) + planned("r2r_1d", -1, 0), [])
        self.assertTrue(plan["dft_2d"](3, 10, None, None, 1, 0))
        self.assertFalse(plan["dft_2d"](10, 3, None, None, 1, 0))
        self.assertFalse(plan["dft_2d"](2**31 - 1, 2**31 - 1, None, None, 1, 0))

    def test_a_macro_logs_the_sizes_that_are_not_listed(self):
        folder = common.generate("--api fftw -N 16", "fftw3.h")
        (folder / "main.c").write_text("""#include "fftw3.h"
            int main(void) {
                fftw_plan_dft_1d(16, 0, 0, 1, 0), fftw_plan_dft_1d(7, 0, 0, 1, 0);
                fftw_plan_dft_c2r_1d(1000, 0, 0, 0), fftw_plan_dft_2d(16, 16, 0, 0, 1, 0);
                fftw_plan_r2r_1d(16, 0, 0, FFTW_REDFT10, 0), fftw_plan_r2r_1d(5, 0, 0, FFTW_DHT, 0);
            }""")
        common.cc(folder, f"-std=c99 {common.STRICT} -DAMQFT_UNLISTED=puts api.c main.c -lm")
        self.assertEqual(tool.execute([folder / "a.out"]).stdout.splitlines(), [
            "-t cdft -N 7", "-t rdft -N 1000", "-t cdft -N 16x16", "-t dct2 -N 16", "-t rdft -N 5"])

    def test_wisdom_of_the_library_is_accepted_in_its_own_precision(self):
        ours = common.load("--api fftw -N 2")
        for name, accepted in (("fftw", 1), ("fftwf", 0)):
            theirs = ctypes.CDLL(f"lib{name.replace('fftw', 'fftw3')}.so.3")
            x = np.zeros(128)
            theirs[f"{name}_plan_dft_1d"](64, common.pointer(x), common.pointer(x), 1, 64)
            export = theirs[f"{name}_export_wisdom_to_string"]
            export.restype = ctypes.c_char_p
            self.assertIn(b"codelet", export())
            self.assertEqual(ours.fftw_import_wisdom_from_string(export()), accepted)
