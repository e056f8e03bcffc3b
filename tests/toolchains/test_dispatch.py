"""Which vector widths a build holds, and which of them runs."""

import re
import unittest

import numpy as np

from support import native, tool
from support.case import Case

PLANS = "512=flat512:stockham8x8,256=flat256:stockham16x4,128=loop128:stockham4x4x4"
CASE = Case(64, type="float", options=f"-O speed --factors {PLANS}")
X86_64 = ("lm", "sse2")


def widths(options, flags):
    """Those whose versions are left after preprocessing."""
    code = tool.generate(f"-N 64 --type float {options}")
    text = native.compile_c(code, f"-E {flags}").read_text()
    return {8 * int(size) for size in re.findall(r"float vec __attribute__\(\(vector_size\((\d+)", text)}


class Dispatch(unittest.TestCase):
    def test_what_turns_it_on_and_off(self):
        tool.require_cpu(*X86_64)
        every = {128, 256, 512}
        for options, flags, expected in (
                ("-O speed", "", every), ("-O speed", "-mavx", every), ("-O speed", "-mavx2", {256}),
                ("-O speed", "-mavx512f", {512}), ("-O speed", "-DAMQFT_NO_DISPATCH", {128}),
                ("-O speed", "-mavx -DAMQFT_NO_DISPATCH", {256}), ("-O speed", "-mno-sse2", set()),
                ("-O speed --simd", "", {128}), ("-O speed --simd=256", "", {256}),
                ("--simd=dispatch", "-mavx2", every),
                ("--simd=dispatch", "-mavx2 -DAMQFT_NO_DISPATCH", {256})):
            self.assertEqual(widths(options, flags), expected, f"{options} {flags}")

    def test_the_widest_runs(self):
        """Each width has its own plan, and so its own rounding errors."""
        tool.require_cpu(*X86_64, "avx2", "fma")
        flags = "-mavx512f" if {"avx512vl", "avx512dq"} <= tool.cpu_flags() else "-mavx2"
        chosen, widest, narrow = (native.build(CASE, f"{each} -DAMQFT_NO_FUSING")(CASE.noise(4))
                                  for each in ("", flags, "-DAMQFT_NO_DISPATCH"))
        np.testing.assert_array_equal(chosen, widest)
        self.assertFalse(np.array_equal(chosen, narrow))

    def test_it_needs_nothing_to_link(self):
        tool.require_cpu(*X86_64)
        code = native.paste([CASE, Case(16, batch=True, options="--simd=dispatch")])
        flags = f"-c -ffreestanding -fno-stack-protector {native.WARNINGS} -Wundef -Wshadow"
        self.assertEqual(tool.execute(["nm", "-u", native.compile_c(code, flags)]).stdout, "")
