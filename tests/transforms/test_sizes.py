"""Sizes that are no power of two: right, accurate and cheap."""

import random
import unittest

from support import tool
from support.case import BOTH_WAYS, DFTS, FLOATING, NORMS, Case, grid
from transforms.common import check, factored_limit, seeded_sizes, verify

# The flops of FFTW 3.3.10's codelets (Frigo and Johnson), complex and real.
CODELETS = {3: (16, 6), 5: (44, 18), 6: (44, 18), 7: (96, 42), 9: (120, 64), 10: (108, 46),
            11: (240, 110), 12: (112, 46), 13: (244, 110), 14: (220, 98), 15: (212, 89),
            20: (256, 110), 25: (536, 340)}


class Exact(unittest.TestCase):
    def test_every_size_up_to_64_in_every_layout(self):
        for case in grid([1], DFTS, every_layout=True, inverse=BOTH_WAYS):
            verify(case, range(1, 65))

    def test_every_way_to_compute(self):
        for options in ["--loop", "--kernel 4", "--fma", "--no-simplify", "-v 7", "-a split-radix",
                        "--simd --type float", "--simd=256 --loop", "--simd=128 --batch",
                        "-O speed", "-O size", "--constants table", "--type q15", "--type q31 --loop"]:
            for transform in DFTS:
                verify(f"-t {transform} {options}", [6, 15, 45, 48, 60, 100])


class Compiled(unittest.TestCase):
    def test_unrolled_in_every_layout_and_norm(self):
        check(grid([3, 6, 15, 17], DFTS, every_layout=True, inverse=BOTH_WAYS,
                   norm=["none", "ortho"]) +
              grid([7, 12], DFTS, type="float", inverse=BOTH_WAYS, norm=NORMS), factored_limit)

    @tool.slow
    def test_loops_at_seeded_sizes(self):
        check(grid(seeded_sizes(random.Random(1), 3, 5000), DFTS, inverse=BOTH_WAYS,
                   options="--loop", work=True), factored_limit)

    def test_vectors_at_the_sizes_of_codecs(self):
        check(grid([60, 139, 400, 480], DFTS, type=FLOATING, options="--simd=256 --loop"),
              factored_limit, "-O0 -march=native")

    def test_constants_on_the_fly(self):
        cases = [Case(60, norm="ortho"), Case(480, "cdft", "float", True, "backward", options="--loop"),
                 Case(400, "rdft", options="--loop"), Case(120, "mdct", options="-O size"),
                 Case(10, rows=6), Case(8192, options="--loop")]
        check([case.but(options=f"{case.options} --constants on-the-fly") for case in cases], 4)
        for options, cause in (("-N 139", "-N 139"), ("-N 64 --window vorbis", "--window")):
            self.assertIn(cause, tool.refusal(f"{options} --constants on-the-fly"))

    def test_pruning(self):
        check(grid([15, 24, 37], DFTS, inverse=BOTH_WAYS, inputs=(1, 5), bins=(2, 7)), 8)


class Counts(unittest.TestCase):
    def test_no_more_flops_than_fftws_codelets(self):
        for column, transform in enumerate(DFTS):
            rows = tool.counts(f"-t {transform} -N {','.join(map(str, CODELETS))}")
            self.assertEqual([(row["size"], row["flops"]) for row in rows
                              if row["flops"] > CODELETS[row["size"]][column]], [], transform)

    def test_480(self):
        (row,) = tool.counts(str(Case(480)))
        self.assertLessEqual(row["flops"], 13624)
        self.assertLessEqual(row["multiplications"] + row["halvings"], 2812)

    def test_a_real_transform_costs_about_half(self):
        sizes = "-N 45,97,105,243,400,480"
        for whole, half in zip(tool.counts(sizes), tool.counts(f"{sizes} -t rdft")):
            self.assertLess(half["flops"], 0.6 * whole["flops"], half)

    def test_the_variant_does_the_power_of_two(self):
        plain, other = (tool.counts(f"-N 32,96 {how}") for how in ("-v 2", "-a radix2"))
        self.assertEqual(other[1]["flops"] - plain[1]["flops"],
                         3 * (other[0]["flops"] - plain[0]["flops"]))

    def test_vector_code_fills_most_of_its_lanes(self):
        for options in ("-N 60,139,400,480,1000", "-t rdft -N 400,405,960", "-t dct2 -N 240",
                        "-t mdct -N 480", "-N 24x40"):
            for row in tool.counts(f"{options} --type float --simd=256 --loop"):
                operations = row["flops"] - row["fmas"]
                self.assertGreater(operations / row["instructions"], 5, row)

    def test_a_large_prime_costs_n_log_n(self):
        (row,) = tool.counts("-N 4999 --loop --work")
        self.assertLess(row["flops"], 40 * 4999 * 13)
