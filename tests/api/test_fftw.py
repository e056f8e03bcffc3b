"""--api fftw against Debian's FFTW."""

import ctypes
import sys
import unittest

from api import common
from support import tool

SIZES = "16 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 4x6 3x5 6x4 5x1 2x3x4 3x2x9".split()
SMALL = "-O size --kernel 4"


class Callers(unittest.TestCase):
    def test_double_under_the_library_header_and_the_sanitizers(self):
        options = f"-N 4,5,6,4x6,3x5,2x3x4 -t cdft,rdft,dct2 {SMALL}"
        agreed = common.fftw_agrees(2000, SIZES, "double", options, common.SANITIZE)
        self.assertGreater(agreed, 4000)

    def test_float_in_vectors_under_the_generated_header(self):
        options = f"-N any {SMALL} --simd=128"
        self.assertGreater(common.fftw_agrees(800, SIZES, "float", options, "", "fftw3.h"), 1600)


class Planning(unittest.TestCase):
    def test_every_size_is_planned_unless_a_macro_leaves_only_the_listed_ones(self):
        def planned(name, *more):
            return [n for n in range(-1, 40) if plan[name](n, None, None, *more)]

        for macro, every in (("", list(range(1, 40))), ("-DAMQFT_LISTED_ONLY", [2, 6])):
            library = common.load(f"--api fftw -N 2,6,3x5,2x3x4 -t cdft,dct3 {SMALL}", macro)
            names = ("dft_1d", "dft_r2c_1d", "r2r_1d", "dft_2d", "dft_3d")
            plan = {name: library[f"fftw_plan_{name}"] for name in names}
            for function in plan.values():
                function.restype = ctypes.c_void_p
            self.assertEqual(planned("dft_1d", 1, 0), every)
            self.assertEqual(planned("r2r_1d", 4, 0), every)  # DCT-III
            self.assertEqual(planned("dft_r2c_1d", 0), [] if macro else every)
            self.assertEqual(planned("r2r_1d", 3, 0), [] if macro else every[1:])  # DCT-I
            self.assertEqual(planned("r2r_1d", 11, 0) + planned("r2r_1d", -1, 0), [])
            self.assertTrue(plan["dft_2d"](3, 5, None, None, 1, 0))
            self.assertTrue(plan["dft_3d"](2, 3, 4, None, None, 1, 0))
            self.assertEqual(not plan["dft_2d"](3, 4, None, None, 1, 0), bool(macro))
            self.assertFalse(plan["dft_2d"](2**31 - 1, 2**31 - 1, None, None, 1, 0))
            self.assertFalse(plan["dft_1d"](2**27 + 1, None, None, 1, 0))

    def test_a_macro_logs_the_sizes_that_are_not_listed(self):
        folder = common.generate(f"--api fftw -N 16 {SMALL}", "fftw3.h")
        (folder / "main.c").write_text("""#include "fftw3.h"
            int main(void) {
                fftw_plan_dft_1d(16, 0, 0, 1, 0), fftw_plan_dft_1d(7, 0, 0, 1, 0);
                fftw_plan_dft_c2r_1d(1000, 0, 0, 0), fftw_plan_dft_2d(16, 16, 0, 0, 1, 0);
                fftw_plan_r2r_1d(16, 0, 0, FFTW_REDFT10, 0), fftw_plan_r2r_1d(5, 0, 0, FFTW_DHT, 0);
            }""")
        common.cc(folder, f"-std=c99 {common.STRICT} -DAMQFT_UNLISTED=puts -DAMQFT_LISTED_ONLY "
                          "api.c main.c")
        self.assertEqual(tool.execute([folder / "a.out"]).stdout.splitlines(), [
            "-t cdft -N 7", "-t rdft -N 1000", "-t cdft -N 16x16", "-t dct2 -N 16", "-t rdft -N 5"])


class Wisdom(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.ours = common.load(f"--api fftw -N 2 {SMALL}", "-DAMQFT_LISTED_ONLY")
        cls.ours.fftw_export_wisdom_to_string.restype = ctypes.c_char_p

    def setUp(self):
        self.ours.fftw_forget_wisdom()

    def theirs(self, name, *sizes):
        """What the library knows once it has planned just these sizes, in a process of its own."""
        return tool.execute([sys.executable, "-c", f"""if True:
            import ctypes
            fftw = ctypes.CDLL("lib{name.replace('fftw', 'fftw3')}.so.3")
            x = ctypes.create_string_buffer(1 << 16)
            for n in {sizes}:
                fftw.{name}_plan_dft_1d(n, x, x, 1, 64)
            fftw.{name}_export_wisdom_to_string.restype = ctypes.c_char_p
            print(fftw.{name}_export_wisdom_to_string().decode(), end="")"""]).stdout.encode()

    def test_a_file_is_unchanged_after_an_import_and_an_export(self):
        path, wisdom = tool.scratch() / "wisdom", self.theirs("fftw", *range(60, 100))
        self.assertGreater(len(wisdom), 4096)
        path.write_bytes(wisdom)
        for _ in range(2):
            self.assertTrue(self.ours.fftw_import_wisdom_from_filename(bytes(path)))
            path.write_bytes(b"")
            self.assertTrue(self.ours.fftw_export_wisdom_to_filename(bytes(path)))
            self.assertEqual(path.read_bytes(), wisdom)

    def test_imports_add_up_and_one_that_fails_changes_nothing(self):
        empty = self.ours.fftw_export_wisdom_to_string()
        first, second = self.theirs("fftw", 64, 100), self.theirs("fftw", 64, 30)
        for text, accepted in ((empty, 1), (first, 1), (second, 1), (empty, 1), (first[:-3], 0),
                               (self.theirs("fftwf", 64), 0), (b"", 0), (b"()", 0)):
            self.assertEqual(self.ours.fftw_import_wisdom_from_string(text), accepted, text)
        merged = self.ours.fftw_export_wisdom_to_string()
        self.assertEqual(sorted(merged.splitlines()), sorted(set((first + second).splitlines())))
        self.assertTrue(ctypes.CDLL("libfftw3.so.3").fftw_import_wisdom_from_string(merged))
