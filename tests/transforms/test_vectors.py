"""Vector code at each x86 width: right at every size, on unaligned arrays, and really vectors."""

import re
import unittest

import numpy as np

from support import native, reference, tool
from support.case import BOTH_WAYS, DFTS, FLOATING, NORMS, TRANSFORMS, Case, grid, powers_of_two
from transforms.common import WIDTHS, check, check_inside, unfactored_limit, width_flags

LIMIT = 3


class Width:
    width = 0

    def check(self, *arguments, options="", limit=LIMIT, **choices):
        cases = grid(*arguments, options=f"--simd={self.width} {options}", **choices)
        check(cases, limit, f"-O0 {width_flags(self.width)}")

    def test_every_size_up_to_256(self):
        self.check(powers_of_two(1, 256), DFTS, type=FLOATING, inverse=BOTH_WAYS)

    def test_every_layout(self):
        self.check([4, 32, 128], DFTS, every_layout=True, type=FLOATING, inverse=BOTH_WAYS,
                   norm="ortho")

    def test_loops(self):
        self.check([64, 512, 4096], DFTS, type=FLOATING, inverse=BOTH_WAYS, options="--loop")

    def test_batches_of_every_transform(self):
        self.check([8], TRANSFORMS, every_layout=True, type=FLOATING, batch=True,
                   limit=unfactored_limit)

    def test_batches_of_the_smallest_sizes(self):
        self.check([1, 2], DFTS, every_layout=True, type=FLOATING, batch=True)

    def test_batches_of_any_count(self):
        cases = grid([4, 16], ["cdft", "rdft", "dct1"], type="float", batch=True,
                     options=f"--simd={self.width}")
        functions = native.build_all(cases, width_flags(self.width))
        check_inside(functions, range(35))
        for function in functions:
            case = function.case
            self.assertEqual(function(case.noise(0)).size, 0)
            for count in range(1, 35):
                cells = case.noise(count)
                self.assertLess(np.abs(function(cells) - reference.expected(case, cells)).max(),
                                1e-5, f"{case}, count {count}")

    def test_the_arithmetic_is_in_registers_of_this_width(self):
        register = {128: "xmm", 256: "ymm", 512: "zmm"}[self.width]
        for option in (f"--simd={self.width}", "--simd"):
            assembly = native.compile_c(tool.generate(f"-N 256 {option}"),
                                        f"-S -O1 {width_flags(self.width)}").read_text()
            additions = re.findall(r"\tv?(?:add|sub)([sp])d\t.*%(\wmm)", assembly)
            self.assertEqual(set(additions), {("p", register)}, option)


class Width128(Width, unittest.TestCase):
    width = 128


class Width256(Width, unittest.TestCase):
    width = 256


class Width512(Width, unittest.TestCase):
    width = 512


class Selection(unittest.TestCase):
    def test_any_width_runs_without_its_instructions(self):
        check(grid([64], DFTS, options=[f"--simd={width}" for width in WIDTHS]), LIMIT)

    def test_dispatch_on_this_machine(self):
        check(grid([8, 128], DFTS, type=FLOATING, options="--simd=dispatch"), LIMIT)

    def test_dispatch_holds_every_width_without_compiler_flags(self):
        tool.require_cpu("sse2")
        assembly = native.compile_c(tool.generate("-N 64 --simd=dispatch"), "-S -O1").read_text()
        for instruction in (r"\taddpd\t", r"\tvaddpd\t.*%ymm", r"\tvaddpd\t.*%zmm"):
            self.assertTrue(re.search(instruction, assembly), instruction)

    def test_norms_bands_and_kernels(self):
        cases = (grid([64], DFTS, inverse=BOTH_WAYS, norm=NORMS, options="--simd") +
                 grid([64], DFTS, every_layout=True, inverse=BOTH_WAYS, inputs=(1, 10),
                      bins=(3, 29), options="--simd") +
                 grid([128], DFTS, options=[f"--simd --kernel {size}" for size in (2, 4, 16)]))
        check(cases, LIMIT, "-O0 -march=native")

    def test_the_header_says_how_n_was_factored(self):
        code = tool.generate(str(Case(256, options="--simd=256 --kernel 16")))
        self.assertRegex(code[:code.index("void")], r"\b16 [x×*] 16\b")
