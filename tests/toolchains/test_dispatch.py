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


class AArch64(unittest.TestCase):
    def test_it_takes_the_plan_for_128_bits_unless_it_has_its_own(self):
        narrow, own = "loop128:stockham4x4x4", "loop128split:stockham8x8"
        for factors, expected in ((f"128={narrow}", narrow), (narrow, narrow),
                                  (f"aarch64={own},128={narrow}", own),
                                  (f"128={narrow},aarch64={own}", own)):
            code = tool.generate(f"-N 64 --type float -O speed --verify --factors {factors}")
            plans = dict(re.findall(r"(\w+)=([\w:]+)", code.split("Plan:")[1].split("Cost:")[0]))
            self.assertEqual((plans["aarch64"], plans["128"]), (expected, narrow))

    def test_its_costs_compare_with_those_of_scalar_code(self):
        for size in (16, 60, 256):
            self.assertRegex(tool.generate(f"-N {size} -O speed --simd=aarch64 --dump plan"),
                             "(flat|loop)128")

    def test_a_template_must_ask_for_it(self):
        self.assertNotIn("aarch64", tool.generate("-N 64 -O speed --template json"))
        self.assertIn("--simd=aarch64", tool.refusal("-N 64 --simd=aarch64 --template json"))
