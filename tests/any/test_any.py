"""-N any against FFTW in long double. slow_any.py has all sizes, and all widths."""

import ctypes
import unittest

import numpy as np

from any import common
from support import native, tool
from support.case import TRANSFORMS, Case

ALL = [*TRANSFORMS, "mdct"]
SMALL = "-O size --kernel 4"


class Results(unittest.TestCase):
    def test_every_transform_both_ways(self):
        cases, options = common.both_ways(ALL, type="float", norm="ortho")
        library = common.build(f"-N any {options} {SMALL}")
        sizes = [1, 2, 3, 4, 14, 15, *np.random.default_rng(22).integers(16, 300, 2)]
        self.assertEqual(common.faults(library, cases, sizes), [])

    def test_vectors_that_fit_and_vectors_that_overlap(self):
        cases, options = common.both_ways(["cdft", "rdft"], type="float")
        library = common.build(f"-N any {options} {SMALL} --simd=128")
        sizes = [*range(1, 13), 17, 30, 45, 75, 135, 250, 6750]
        self.assertEqual(common.faults(library, cases, sizes), [])

    def test_a_listed_size_runs_its_own_code(self):
        case = Case(0, "rdft", layout="padded", norm="backward")
        options = f"-N 6,any -t rfft,irfft --layout padded --norm backward {SMALL}"
        for more in ("", "--out-of-place --work"):
            source = tool.generate(f"{options} {more}")
            library = common.build(f"{options} {more}")
            self.assertEqual(common.faults(library, [case, case.but(inverse=True)], [5, 6]), [])
            self.assertTrue(hasattr(library, "irfft6") and not hasattr(library, "irfft_plan_bytes"))
            self.assertRegex(source, r"plan->n == 6\) \{[^}]*irfft6\(")


class Plans(unittest.TestCase):
    def test_a_size_that_there_is_not_has_no_plan(self):
        library = common.build(f"-N any -t fft,dct1,dst0,mdct {SMALL}")
        memory = ctypes.create_string_buffer(64)
        for name in ("fft", "dct1", "dst0", "mdct"):
            for n in (0, 1, 2, 3, 4, common.LIMIT - 2, common.LIMIT, common.LIMIT + 2, 2**32 + 4,
                      2**63, 2**64 - 2):
                exists = common.has_size(name, n) and n <= common.LIMIT
                self.assertEqual(common.plan_bytes(library, name, n) > 0, exists, f"{name} {n}")
                self.assertIsNone(common.call(library, f"{name}_plan_init", ctypes.c_void_p,
                                              None if exists else memory, n))


class Files(unittest.TestCase):
    def test_two_files_and_a_header_make_one_of_c_or_cpp(self):
        folder = tool.scratch()
        tool.generate(f"-N any,4 --name f {SMALL} -o f.c --header f.h", cwd=folder)
        tool.generate(f"-N any -t dct2 --name g {SMALL} -D inline -o g.h", cwd=folder)
        source = "".join(f'#include "{folder / name}"\n' for name in ("f.h", "f.c", "g.h", "g.h"))
        for flags in ("-std=c99", "-xc++ -Wold-style-cast"):
            native.compile_c(source, f"{flags} {native.WARNINGS} -fsyntax-only")
        self.assertIn("amqft-gen -N 4,any ", (folder / "f.h").read_text())

    def test_the_passes_are_checked_exactly(self):
        for options in ("-t irfft,fft -O speed --type float", "-t rfft -a radix2 --fma"):
            self.assertIn("the passes of -N any verified",
                          tool.run(f"-N any {options} --verify -o /dev/null").stderr)

    def test_what_cannot_go_with_it_is_named(self):
        for option in ("--batch", "--switch", "--stride 2", "--bins 0..1", "--window hann",
                       "--layout split", "--type q15", "--count", "--dump plan", "--shift",
                       "--factors loop:cooley4x4", "--constants table", "--api cmsis",
                       "--api kiss --type q15"):
            message = tool.refusal(f"-N any {option}")
            self.assertIn(option.split()[0], message)
            self.assertIn("-N any", message)
        self.assertIn("8x8", tool.refusal("-N 8x8,any"))
        self.assertIn("does not support -N any", tool.refusal("-N any --template json"))
