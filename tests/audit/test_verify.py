"""--verify on right programs. check_verify.c shows it failing on wrong ones."""

import unittest

from support import tool
from support.case import LAYOUTS, NORMS, TRANSFORMS, Case, powers_of_two, sizes_of


class Verify(unittest.TestCase):
    def verify(self, options):
        result = tool.run(f"{options} --verify --count=csv")
        self.assertEqual(result.returncode, 0, f"{options}: {result.stderr}")
        self.assertIn("Checked", result.stderr)

    def test_every_variant_and_algorithm(self):
        self.verify("-a all -v 1..8 -N 1..256,4096")

    def test_the_other_algorithms_in_every_role(self):
        for options in ["-t rdft", "-t rdft --inverse", "--inverse --norm ortho", "--fma",
                        "--no-simplify", "--kernel 8", "--kernel 16 --loop", "--simd",
                        "--simd --type float -t rdft", "--simd=256 --batch", "--simd --kernel 64"]:
            self.verify(f"-a all -N 1..128 {options}")

    def test_every_convention(self):
        for transform in TRANSFORMS:
            sizes = ",".join(map(str, sizes_of(transform, powers_of_two(1, 32))))
            for layout in LAYOUTS.get(transform, [""]):
                for norm in NORMS:
                    for inverse in [False, True]:
                        self.verify(Case(sizes, transform, "double", inverse, norm, layout))

    def test_it_leaves_the_code_alone_and_says_what_it_cannot_see(self):
        result = tool.run("-N 16 --verify")
        self.assertEqual(result.stdout.split("*/")[1:], tool.generate("-N 16").split("*/")[1:])
        self.assertIn("void fft16(", result.stdout)
        self.assertRegex(result.stderr, "Not checked: rounding.*template")
