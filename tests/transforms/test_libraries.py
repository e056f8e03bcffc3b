"""Runs each row of the manual's "Coming from another library" against that library."""

import ctypes
import ctypes.util
import re
import unittest

import numpy as np
from numpy.testing import assert_allclose

from support import fftw, native, tool
from support.case import NORMS, TRIGONOMETRIC, Case, grid

N = 32
PAGE = tool.ROOT / "docs/transforms.md"


def address(array):
    return ctypes.c_void_p(array.ctypes.data)


def load(name):
    path = ctypes.util.find_library(name)
    if not path:
        raise unittest.SkipTest(f"lib{name} is not installed (make setup)")
    return ctypes.CDLL(path)


def pointer_from(function, *arguments):
    function.restype = ctypes.c_void_p
    return ctypes.c_void_p(function(*arguments))


class Libraries(unittest.TestCase):
    def check_rows(self, library, run):
        """run(call, case, cells) gives the library's cells for the second column's text."""
        rows = re.findall(rf"^\| {library} \| (.*) \| (.*) \|$", PAGE.read_text(), re.M)
        self.assertTrue(rows)
        for call, options in rows:
            case = Case(N).with_options(options.strip("`").replace("none", ""))
            cells = np.nan_to_num(case.noise()[0])
            ours, theirs = native.build(case)(cells), run(call, case, cells.copy())
            written = np.flatnonzero(case.written)
            assert_allclose(ours[written], theirs[written], atol=2e-5, err_msg=call)

    def test_fftw(self):
        library = load("fftw3")
        kinds = {"FORWARD": -1, "BACKWARD": 1, "R2HC": 0, "HC2R": 1, "REDFT10": 5}

        def run(call, _case, x):
            out = np.zeros_like(x)
            planner = re.search(r"fftw_plan_\w+|$", call)[0] or "fftw_plan_r2r_1d"
            arguments = [N, address(x), address(out),
                         *(kinds[name] for name in re.findall(r"FFTW_(\w+)", call))]
            if "split" in planner:
                arguments = [1, (ctypes.c_int * 3)(N, 1, 1), 0, None,
                             *map(address, (x, x[N:], out, out[N:]))]
            library.fftw_execute(pointer_from(library[planner], *arguments, fftw.ESTIMATE))
            return out

        self.check_rows("FFTW", run)

    def check_python_rows(self, library, module):
        def run(call, case, x):
            complex_input = case.transform == "cdft" or (case.transform == "rdft" and case.inverse)
            names = {**vars(module), "x": x.view(complex) if complex_input else x[:N], "N": N}
            return eval(call.split("`")[1], names).view(float)

        self.check_rows(library, run)

    def test_numpy(self):
        self.check_python_rows("NumPy", np.fft)

    def test_scipy(self):
        try:
            import scipy.fft
        except ImportError:
            self.skipTest("SciPy is not installed (make setup-all)")
        self.check_python_rows("SciPy", scipy.fft)
        cases = grid([16], TRIGONOMETRIC[2:], inverse=[False, True], norm=NORMS[1:])
        for function in native.build_all(cases):
            case, x = function.case, function.case.noise()
            theirs = getattr(scipy.fft, "i" * case.inverse + case.transform[:3])
            matrix = theirs(np.eye(case.cells), int(case.transform[3]), norm=case.norm)
            # Some releases weight the wrong end of these two, as the manual says.
            if (case.norm == "ortho" and case.transform in ("dst2", "dst3")
                    and not np.allclose(matrix @ matrix.T, np.eye(case.cells))):
                continue
            assert_allclose(function(x), x @ matrix, atol=1e-13, err_msg=str(case))

    def test_scipy_in_two_dimensions_and_its_windows(self):
        try:
            import scipy.fft
            import scipy.signal
        except ImportError:
            self.skipTest("SciPy is not installed (make setup-all)")
        cases = [Case(6, transform, inverse=inverse, norm="backward", rows=5)
                 for transform in TRIGONOMETRIC[2:] for inverse in (False, True)]
        for function in native.build_all(cases):
            case, x = function.case, function.case.noise()[0]
            theirs = getattr(scipy.fft, f"{'i' * case.inverse}{case.transform[:3]}n")
            assert_allclose(function(x), theirs(x.reshape(5, 6), int(case.transform[3])).ravel(),
                            atol=1e-13, err_msg=str(case))
        for function in native.build_all(grid([1, 15], window=["hann", "hamming", "blackman"])):
            case, x = function.case, function.case.noise()[0]
            weights = scipy.signal.get_window(case.window, case.size)
            assert_allclose(function(x).view(complex), scipy.fft.fft(weights * x.view(complex)),
                            atol=1e-14, err_msg=str(case))

    def test_octave(self):
        tool.require("octave-cli")

        def run(call, _case, x):
            script = (f"x = {x.tolist()}; x = complex(x(1:2:end), x(2:2:end)); "
                      f"y = {call.strip('`')}; printf('%.17g ', [real(y); imag(y)])")
            output = tool.execute(["octave-cli", "--norc", "--no-history", "--eval", script]).stdout
            return np.array(output.split(), float)

        self.check_rows("Octave", run)

    def test_kiss_fft(self):
        library = load("kissfft-float")

        def run(call, _case, x):
            name, out = call.split("`")[1], np.zeros_like(x)
            inverse = int("inverse_fft = 1" in call or name == "kiss_fftri")
            state = pointer_from(library[name.rstrip("i") + "_alloc"], N, inverse, None, None)
            library[name](state, address(x), address(out))
            return out

        self.check_rows("KISS FFT", run)

    def test_ffmpeg(self):
        library = load("avutil")
        double_fft = 2

        def run(call, _case, x):
            state, function = ctypes.c_void_p(), ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * 4)()
            self.assertEqual(library.av_tx_init(
                ctypes.byref(state), ctypes.byref(function), double_fft, int("inv = 1" in call), N,
                None, ctypes.c_uint64(0)), 0)
            x, out = native.Guarded(x, 0), native.Guarded(x, 0)
            function(state, out.pointer, x.pointer, 16)
            return out.values

        self.check_rows("FFmpeg", run)

    def test_the_other_rows_are_accepted(self):
        for library in ("PFFFT", "CMSIS-DSP"):
            rows = re.findall(rf"^\| {library} \| .* \| `(.*)` \|$", PAGE.read_text(), re.M)
            self.assertTrue(rows)
            for options in rows:
                self.assertIn("void", tool.generate(f"-N {N} {options}"))
