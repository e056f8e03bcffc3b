"""--switch: its function does what the one for that size does, whatever the signature."""

import ctypes
import itertools
import re
import unittest

import numpy as np

from api import common
from support import tool

CELLS = 200

# Options, the switch's name, the sized functions' name, and how many arrays they take.
CASES = [
    ("", "fft", "fft{}", 1),
    ("--type float --inverse --layout split", "ifft_f32", "ifft{}_f32", 2),
    ("-t dct2 --type float --batch", "dct2_f32", "dct2_{}_f32", 1),
    ("-t rdft --type q15 --out-of-place --name spectrum", "spectrum", "spectrum{}", 2),
    ("-t mdct --window sine --work --name x", "x", "x{}", 1),
    ("--layout split --out-of-place --stride 2 --batch --work --simd", "fft", "fft{}", 4),
]


class Switch(unittest.TestCase):
    def test_every_signature(self):
        for options, name, sized, count in CASES:
            library = common.load(f"-N 4,6,8 --switch {options}")
            element = (re.findall(r"--type (\w+)", options) or ["double"])[0]

            def run(function, *size):
                arrays = [common.noise(CELLS, element, seed) for seed in range(count + 1)]
                more = [ctypes.c_size_t(3)] * ("--batch" in options)
                more += [common.pointer(arrays[-1])] * ("--work" in options)
                status = library[function](*size, *map(common.pointer, arrays[:-1]), *more)
                return status, np.array(arrays[:-1])

            untouched = np.array([common.noise(CELLS, element, seed) for seed in range(count)])
            for n in (0, 4, 5, 6, 8, 16, 2**32 + 4):
                status, result = run(name, ctypes.c_size_t(n))
                listed = n in (4, 6, 8)
                self.assertEqual((status, (result == untouched).all()),
                                 (0, False) if listed else (-1, True), (options, n))
                if listed:
                    np.testing.assert_array_equal(result, run(sized.format(n))[1])

    def test_header_and_inline_form_in_c_and_cpp(self):
        main = """#include "fft.h"
            #include "fft.h"
            int main(void) {
                double x[FFT_LENGTH] = {0, 0, 1}, work[FFT_WORK_LENGTH];
                return !(FFT_LENGTH == 16 && fft(3, x, work) == -1 && fft(4, x, work) == 0 &&
                         x[3] < -0.99 && x[4] < -0.99);
            }"""
        for inline, compiler in itertools.product((False, True), ("cc -std=c99", "c++")):
            folder = common.generate("-N 4,8 --switch --work" + " -D inline" * inline,
                                     None if inline else "fft.h")
            (folder / "main.c").write_text(main)
            if inline:
                (folder / "api.c").rename(folder / "fft.h")
            else:
                common.cc(folder, f"-std=c99 {common.STRICT} -Wmissing-prototypes -c api.c")
            common.cc(folder, f"{common.STRICT} main.c" + " api.o" * (not inline), compiler)
            tool.execute([folder / "a.out"])

    def test_refusals(self):
        for options, message in (("--name int", "--name int"), ("--template json", "--switch"),
                                 ("--type q15 --norm block", "--norm block")):
            self.assertIn(message, tool.refusal(f"-N 4,8 --switch {options}"))
