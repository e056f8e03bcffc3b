"""DCT and DST at any size, the MDCT, windows and two dimensions."""

import unittest

import numpy as np

from support import definition, native, reference, tool
from support.case import BOTH_WAYS, DFTS, NORMS, TRIGONOMETRIC, WINDOWS, Case, grid
from transforms.common import check, factored_limit, verify

TYPES = TRIGONOMETRIC[2:]
NATIVE = "-O0 -march=native"


class Cosines(unittest.TestCase):
    def test_every_size_up_to_24_is_exact(self):
        for transform in TRIGONOMETRIC:
            sizes = range(4, 25, 2) if transform in ("dct0", "dst0") else range(2, 25)
            for options in ("", "--inverse --norm ortho", "--loop --kernel 4", "--simd=256"):
                verify(f"-t {transform} {options}", sizes)

    def test_compiled(self):
        check([Case(size, transform, inverse=inverse, norm=norm) for transform in TYPES
               for size, inverse, norm in [(5, False, "ortho"), (12, True, "backward")]], 5)

    def test_both_goals_keep_their_accuracy(self):
        check([Case(size, transform, "float", options=options) for transform in TYPES
               for size, options in [(256, "-O size"), (120, "-O speed --simd=256")]],
              factored_limit, NATIVE)

    def test_any_algorithm_can_do_their_dft(self):
        verify("-t dct2 -a split-radix", [8, 24])
        verify("-t mdct -a radix2", [16, 24])


class Lapped(unittest.TestCase):
    def test_it_is_exact(self):
        for options in ("", "--loop", "--simd --type float", "--type q31", "--out-of-place -O size"):
            for way in ("", "--inverse"):
                verify(f"-t mdct {way} {options}", [2, 4, 6, 16, 18, 30, 120])

    def test_against_the_plain_sum(self):
        cases = grid([2, 6, 8], ["mdct"], inverse=BOTH_WAYS, norm=NORMS, out_of_place=BOTH_WAYS)
        for function in native.build_all(cases):
            cells = function.case.noise(32)
            self.assertLess(reference.error(function.case, cells, function(cells), definition), 4,
                            str(function.case))

    def test_q31(self):
        for function in native.build_all(grid([60], ["mdct"], type="q31", inverse=BOTH_WAYS,
                                              window="sine", options=["", "--loop"])):
            cells = function.case.noise(8)
            error = function(cells) - reference.expected(function.case, cells)
            self.assertLess(np.abs(error[:, function.case.written]).max(), 16, str(function.case))

    def check_rebuilding(self, window):
        cases = [Case(size, "mdct", inverse=inverse, norm="ortho", window=window, out_of_place=True,
                      options="-O size" if size > 120 else "")
                 for size in (6, 18, 120, 480, 960, 1024) for inverse in BOTH_WAYS]
        functions = native.build_all(cases)
        for forward, inverse in zip(functions[::2], functions[1::2]):
            size = forward.case.size
            blocks = np.random.default_rng(size).uniform(-1, 1, (6, size))
            frames = inverse(forward(np.hstack([blocks[:-1], blocks[1:]])))
            rebuilt = frames[:-1, size:] + frames[1:, :size]
            self.assertLess(np.abs(rebuilt - blocks[1:-1]).max(), 3e-15, size)

    def test_overlap_and_add_rebuilds_a_signal_under_the_sine_window(self):
        self.check_rebuilding("sine")

    def test_overlap_and_add_rebuilds_a_signal_under_the_vorbis_window(self):
        self.check_rebuilding("vorbis")


class Windows(unittest.TestCase):
    def test_each_is_exact_in_every_form(self):
        for window in WINDOWS:
            for options in ("", "-t rdft --inverse --loop", "-t rdft --simd=256 --type float",
                            "-t dct2", "-t mdct --inverse", "--type q15"):
                verify(f"--window {window} {options}", [2, 16, 60])

    def test_compiled(self):
        check(grid([12], [*DFTS, "dct0", "dst0", "dct3", "mdct"], inverse=BOTH_WAYS,
                   window=WINDOWS) + grid([1], DFTS, window=WINDOWS), 5)

    def test_it_is_counted_and_adds_no_pass(self):
        (plain,), (windowed,) = (tool.counts(f"-N 400 -t rdft --loop --out-of-place {window}")
                                 for window in ("", "--window hamming"))
        self.assertTrue(0 < windowed["flops"] - plain["flops"] <= 400)
        self.assertEqual(windowed["stores"], plain["stores"])


class Planes(unittest.TestCase):
    def test_they_are_exact(self):
        for transform in [*DFTS, "dct2", "dst1", "dct4"]:
            for options in ("", "--inverse --loop", "--out-of-place --simd --type float",
                            "--inverse --out-of-place -O speed --simd=256", "--window hann"):
                verify(f"-t {transform} {options}", ["1x4", "3x1", "3x5", "8x8", "6x20"])

    def test_compiled(self):
        check(grid([6], DFTS + TYPES, rows=5, inverse=BOTH_WAYS, norm="ortho") +
              grid([3, 4], DFTS, rows=4, inverse=BOTH_WAYS, out_of_place=True, window="sine") +
              [Case(4, rows=3, layout="split", stride=2), Case(4, "dct2", rows=2, batch=True)], 5)

    def test_an_axis_of_one_point_leaves_no_empty_loop(self):
        for options in ("", "--type q31", "--type q15 --simd"):
            for size in ("1x96", "96x1"):
                self.assertNotRegex(tool.generate(f"-N {size} --loop {options}"),
                                    r"for \(.*\{\s*(typedef .*\s*)?\}")

    def test_blocks_and_images_in_vectors(self):
        check([Case(columns, transform, "float", rows=rows, options="-O speed --simd=256")
               for transform, rows, columns in [("dct2", 8, 8), ("dct3", 32, 32), ("cdft", 32, 32),
                                                ("rdft", 32, 48)]], factored_limit, NATIVE)

    def test_the_errors_of_both_axes_keep_to_the_limit(self):
        """These blocks have the longest periods that a kernel takes in one dimension."""
        check([Case(side, transform, "float", rows=side, options=f"-O speed --simd={bits}")
               for transform, side in [("dct4", 8), ("dst4", 8), ("dct2", 16), ("dst3", 16)]
               for bits in (128, 256)], factored_limit, NATIVE)
