"""--constants table and --constants on-the-fly."""

import re
import unittest

from support import native, tool
from support.case import TRANSFORMS, Case, sizes_of

FLY = "--constants on-the-fly"


def code_of(arguments):
    return re.sub(r"/\*.*?\*/", "", tool.generate(arguments), flags=re.S)


class Table(unittest.TestCase):
    def test_even_variants_share_a_quarter_period(self):
        for variant in 2, 4, 6, 8:
            code = code_of(f"-N 64 -v {variant} --constants table")
            self.assertEqual(re.findall(r"static const double \w+\[(\d+)\]", code), ["15"])
            self.assertNotRegex(code[code.index("};"):], r"\d\.\d")

    def test_loops_have_one_table_too(self):
        for problem in "-N 256", "-N 1024 -t rdft", "-N 480 --out-of-place":
            code = code_of(f"{problem} --constants table --loop")
            self.assertEqual(len(re.findall(r"static const double \w+\[", code)), 1, problem)

    def test_results(self):
        cases = [Case(32, options="--constants table"),
                 Case(128, "rdft", "float", options="--constants table --loop")]
        for function in native.build_all(cases):
            self.assertLess(function.error(), 3, function.case)


class OnTheFly(unittest.TestCase):
    def check(self, cases):
        for function in native.build_all(cases):
            self.assertLess(function.error(), 6, function.case)

    def test_variants(self):
        self.check([Case(32, "rdft", name, options=f"{FLY} -v {variant}")
                    for variant, name in zip(range(1, 9), ["float", "double"] * 4)])

    def test_transforms(self):
        self.check([Case(sizes_of(transform, [8])[0], transform, norm="ortho", options=FLY)
                    for transform in TRANSFORMS])

    def test_factored(self):
        self.check([Case(512, options=f"{FLY} --kernel 8 --loop"),
                    Case(256, "rdft", "float", options=f"{FLY} --kernel 8 --loop"),
                    Case(64, "rdft", inverse=True, norm="ortho", options=f"{FLY} --loop"),
                    Case(32, "rdft", options=f"{FLY} --kernel 4")])

    def test_no_table_and_no_division_in_odd_variants(self):
        for variant in 1, 3, 5, 7:
            code = code_of(f"-N 64 -v {variant} {FLY}")
            self.assertEqual(re.findall(r".*(?:/|static const|<math).*", code), [])
        self.assertIn(" / ", code_of(f"-N 64 -v 2 {FLY}"))
        self.assertNotIn("static const double", code_of(f"-N 256 --loop {FLY}"))

    def test_compilers_do_not_fold_the_constants(self):
        """Twice the points need twice the constants, which would show as read-only data."""
        def data_bytes(arguments):
            path = native.compile_c(tool.generate(arguments), "-O2 -c")
            sections = tool.execute(["size", "-A", path]).stdout
            return sum(map(int, re.findall(r"^\.(?:rodata|data|bss)\S*\s+(\d+)", sections, re.M)))

        self.assertLess(data_bytes(f"-t dct4 -N 32 -v 1 {FLY}"),
                        data_bytes("-t dct4 -N 32 -v 1") * 0.75)

    def test_refusals(self):
        for option in "--fma", "--simd", "--algorithm johnson-frigo":
            self.assertIn(option, tool.refusal(f"-N 128 {FLY} {option}"))
