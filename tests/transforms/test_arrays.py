"""Out of place, strides, distances and the work area. Every call also checks that the input and
the gaps are left alone, and that an input in read-only memory works."""

import ctypes
import re
import unittest

import numpy as np
from numpy.testing import assert_allclose

from support import native, tool
from support.case import BOTH_WAYS, DFTS, Case, grid
from transforms.common import check, factored_limit, verify

KINDS = [*DFTS, "dct2", "dst1", "mdct"]


def address(array):
    return ctypes.c_void_p(array.ctypes.data)


def strided(cases):
    return [case for case in cases if case.out_of_place or case.layout != "padded"]


class Layouts(unittest.TestCase):
    def test_out_of_place(self):
        check(grid([2, 8, 12], KINDS, every_layout=True, inverse=BOTH_WAYS, out_of_place=True),
              factored_limit)

    def test_strides(self):
        check(strided(grid([12], KINDS, every_layout=True, inverse=BOTH_WAYS,
                           out_of_place=BOTH_WAYS, stride=3)), factored_limit)

    def test_distances(self):
        common = {"every_layout": True, "inverse": BOTH_WAYS, "batch": True}
        check(grid([6], KINDS, out_of_place=True, distance=2, **common) +
              grid([6], KINDS, distance=17, **common), factored_limit)

    def test_transforms_of_one_point_in_vectors(self):
        check(grid([1], DFTS, out_of_place=True, batch=True, distance=2, options="--simd=256"), 1)

    def test_all_of_them_in_loops_and_vectors(self):
        for options in ("--loop", "--simd --type float", "--simd=256 --loop"):
            for spacing in ("--out-of-place", "--stride 2", "--out-of-place --stride 3 --work",
                            "--out-of-place --batch --distance 5", "--batch --stride 4 --distance 1"):
                for transform in KINDS[:3]:
                    verify(f"-t {transform} {options} {spacing}", [8, 60, 128])


class Uses(unittest.TestCase):
    def test_overlapping_frames_are_numpys(self):
        code = tool.generate("-N 400 -t rdft --layout padded --out-of-place --batch --distance 160 "
                             "--simd --type float")
        signal = np.random.default_rng(1).uniform(-1, 1, 400 + 160 * 20).astype(np.float32)
        frames = np.lib.stride_tricks.sliding_window_view(signal, 400)[::160]
        spectra = np.zeros((len(frames), 201), np.complex64)
        native.Library(code, "-O0 -march=native").library.rfft400_f32(
            address(signal), address(spectra), ctypes.c_size_t(len(frames)))
        assert_allclose(spectra, np.fft.rfft(frames), atol=3e-5)

    def test_one_channel_of_stereo(self):
        library = native.Library(tool.generate("-N 48 -t r2c --out-of-place --stride 2"))
        stereo, spectrum = np.random.default_rng(1).uniform(-1, 1, (48, 2)), np.zeros(25, complex)
        for channel in (0, 1):
            library.library.rfft48(address(stereo[:, channel]), address(spectrum))
            assert_allclose(spectrum, np.fft.rfft(stereo[:, channel]), atol=1e-14)

    def test_both_channels_in_place(self):
        case = Case(12, "dct2", batch=True, stride=2, distance=1, options="--simd")
        check([case], factored_limit)
        self.assertIn("at most 2", re.sub(r"\s*\n \*\s*", " ", tool.generate(str(case))))

    def test_a_write_to_the_input_or_a_gap_would_be_noticed(self):
        library = native.Library("void f(double *in, double *out) { out[0] = in[0] = 1; }\n"
                                 "void g(double *x) { x[1] = 0; }\n")
        writer = native.Function(library, Case(1, "rdft", out_of_place=True), "f")
        self.assertEqual(native.strays([writer]), [writer])
        self.assertRaisesRegex(AssertionError, "its input", writer, [2])
        self.assertRaisesRegex(AssertionError, "between", library.call, Case(2, "rdft", stride=2),
                               [1, 2], "g")


class Work(unittest.TestCase):
    def test_it_takes_the_work_area_off_the_stack(self):
        case = Case(1009, options="--loop")
        self.assertGreater(native.stack_bytes(tool.generate(str(case)), "-O1"), 16000)
        self.assertLess(native.stack_bytes(tool.generate(str(case.but(work=True))), "-O1"), 2048)

    def test_a_function_that_needs_none_takes_it_too(self):
        check([Case(8, work=True), Case(6, batch=True, out_of_place=True, work=True)], 3)

    def test_more_than_128_kib_is_refused_without_it(self):
        self.assertIn("--work", tool.refusal("-N 30011 --loop"))
