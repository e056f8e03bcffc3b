"""-t with a list, and the pool of tables that its functions share."""

import ctypes
import re
import shlex
import unittest

import numpy as np

from support import native, tool
from support.case import Case


def tables(code):
    """The text of each table, in the order of the file."""
    return re.findall(r"\w+(\[\d+\] = \{.*?\};)", code, re.S)


class Lists(unittest.TestCase):
    def test_each_function_is_right_under_its_default_name(self):
        for options, flags in (("--loop", ""), ("--simd --loop --type float", ""),
                               ("--simd --loop --type float", "-U__SSE2__")):
            code = tool.generate(f"-N 48,64 -t rfft,irfft,ifft,dct,idct4 {options} --name p")
            library = native.Library(code, f"-O0 {flags}")
            for size in (48, 64):
                for transform in ("rdft", "rdft --inverse", "cdft --inverse", "dct2", "dct4 --inverse"):
                    case = Case(size).with_options(f"-t {transform} {options}")
                    self.assertLess(native.Function(library, case, f"p_{case.name}").error(4), 8, case)

    def test_the_header_has_what_each_would_have_alone(self):
        def declared(transforms):
            text = tool.generate(f"-N 9 -t {transforms} --out-of-place -o /dev/null --header -")
            return re.findall(r"^(?:void .*|#define \w+ .*)$", text, re.M)

        self.assertEqual(declared("r2c,c2r,dct1"), declared("r2c") + declared("c2r") + declared("dct1"))

    def test_each_transform_has_its_own_switch(self):
        library = native.Library(tool.generate("-N 4,6 -t fft,ifft --switch")).library
        x = np.arange(12.0)
        for name in ("fft", "ifft"):
            self.assertEqual(library[name](ctypes.c_size_t(6), ctypes.c_void_p(x.ctypes.data)), 0)
        np.testing.assert_allclose(x, 6 * np.arange(12.0), atol=1e-12)

    def test_the_command_in_the_file_makes_it_again(self):
        code = tool.generate("-N 4..8 -t r2c,idct1 --norm ortho --name p")
        self.assertEqual(tool.generate(shlex.split(re.search(r"amqft-gen (-N .*)", code)[1])), code)

    def test_a_report_tells_the_directions_apart(self):
        rows = tool.counts("-N 8 -t rfft,irfft")
        self.assertEqual([row["direction"] for row in rows], ["forward", "inverse"])

    def test_refusals(self):
        for options in ("--inverse", "--inputs 0..1", "--bins 0..1", "--stride 2",
                        "--distance 9 --batch"):
            self.assertIn(f"{options.split()[0]} cannot go with -t fft,ifft",
                          tool.refusal(f"-N 8 -t fft,ifft {options}"))
        self.assertIn("two functions rfft8", tool.refusal("-N 8 -t rfft,dct,r2c"))
        self.assertIn("empty", tool.refusal("-N 8 -t rfft,"))


class Pool(unittest.TestCase):
    def test_an_inverse_adds_no_table(self):
        for options in ("--simd=256 --type float --loop", "-O size", "--type q15 --loop"):
            alone = tables(tool.generate(f"-N 256 {options}"))
            self.assertTrue(alone)
            self.assertEqual(tables(tool.generate(f"-N 256 -t fft,ifft {options}")), alone, options)

    def test_no_table_stands_twice(self):
        for options in ("-N 64x64 --loop", "-N 128,256 -t rfft,irfft,fft --loop --simd=128"):
            found = tables(tool.generate(options))
            self.assertEqual(len(set(found)), len(found), options)

    def test_an_inline_function_stands_without_its_neighbour(self):
        code = tool.generate("-N 64 -t fft,ifft --loop -D inline")
        native.compile_c(f"#define AMQFT_DEFINED_fft64\n{code}", "-c")
