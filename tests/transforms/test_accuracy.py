"""Compiled scalar code agrees with FFTW, as closely as each algorithm allows."""

import unittest

from support import tool
from support.case import ALGORITHMS, BOTH_WAYS, DFTS, FLOATING, TRIGONOMETRIC, grid, powers_of_two
from transforms.common import check, unfactored_limit

PAPER = ["cdft", "rdft", "dct0", "dst0"]


def variants(numbers, options=""):
    return [f"-v {number} {options}" for number in numbers]


class Variants(unittest.TestCase):
    def test_cosine_variants_up_to_256(self):
        check(grid(powers_of_two(1, 256), PAPER, options=variants([1, 2, 3, 4])), unfactored_limit)

    @tool.slow
    def test_sine_variants_up_to_256(self):
        check(grid(powers_of_two(1, 256), PAPER, options=variants([5, 6, 7, 8])), unfactored_limit)

    def test_float(self):
        check(grid([8, 64], PAPER, type="float", options=variants(range(1, 9))) +
              grid([256], PAPER, type="float"), unfactored_limit)

    @tool.slow
    def test_the_default_variant_up_to_2048(self):
        check(grid([512, 1024, 2048], PAPER), unfactored_limit)

    def test_without_the_simplifier(self):
        check(grid([4, 32], PAPER, inverse=BOTH_WAYS,
                   options=variants(range(1, 9), "--no-simplify")), unfactored_limit)

    @tool.slow
    def test_inverses_and_types_one_to_four_in_every_variant(self):
        check(grid([2, 16], DFTS + TRIGONOMETRIC, inverse=BOTH_WAYS,
                   options=variants(range(1, 9))), unfactored_limit)

    def test_fused_code_with_and_without_fused_instructions(self):
        cases = grid([4, 32], [*PAPER, "dct2", "dst4"], options=variants(range(1, 9), "--fma"))
        check(cases, unfactored_limit)
        check(grid([4, 64], DFTS, type=FLOATING, inverse=BOTH_WAYS, options="--fma"),
              unfactored_limit, "-O1 -march=native")


class Algorithms(unittest.TestCase):
    @tool.slow
    def test_each_algorithm_up_to_256(self):
        # The classical QFT divides by cosines as AM-QFT does, but by smaller ones.
        for name in ALGORITHMS[1:]:
            check(grid(powers_of_two(1, 256), DFTS, options=f"-a {name}"),
                  30 if name == "qft" else 2.5)

    def test_each_algorithm_inverted_and_as_a_kernel(self):
        options = [f"-a {name} {rest}" for name in ALGORITHMS[1:]
                   for rest in ("", "--kernel 8 --loop")]
        check(grid([32], DFTS, inverse=BOTH_WAYS, options=options), 3)


class Factored(unittest.TestCase):
    def test_kernels_of_16_keep_full_accuracy(self):
        check(grid(powers_of_two(1, 256), DFTS, inverse=BOTH_WAYS, options="--kernel 16"), 2.5)

    def test_kernels_of_16_in_loops_up_to_4096(self):
        check(grid(powers_of_two(1, 4096), DFTS, type=FLOATING, inverse=BOTH_WAYS,
                   options="--kernel 16 --loop"), 2.5)

    @tool.slow
    def test_every_kernel_size_and_layout(self):
        options = [f"--kernel {size} {loop}" for size in (2, 4, 8, 32) for loop in ("", "--loop")]
        check(grid([8, 64], DFTS, every_layout=True, inverse=BOTH_WAYS, options=options), 3)

    def test_loops_up_to_65536(self):
        check(grid([8192, 65536], DFTS, inverse=BOTH_WAYS, options="--loop"), 4)
