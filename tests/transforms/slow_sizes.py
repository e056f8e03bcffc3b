"""Every size up to 512, seeded ones up to 5000, and the largest. $SEED draws others."""

import os
import random
import unittest

from support.case import BOTH_WAYS, DFTS, TRIGONOMETRIC, Case, grid
from transforms.common import check, factored_limit, seeded_sizes, verify

SEED = os.environ.get("SEED", "slow")
NATIVE = "-O0 -march=native"


def sizes(purpose, each, largest):
    return seeded_sizes(random.Random(f"{SEED} {purpose}"), each, largest)


class Exact(unittest.TestCase):
    def test_complex(self):
        verify("", range(1, 513))

    def test_complex_inverse(self):
        verify("--inverse", range(1, 513))

    def test_real(self):
        verify("-t rdft", range(1, 513))

    def test_real_inverse(self):
        verify("-t rdft --inverse", range(1, 513))


class Compiled(unittest.TestCase):
    def test_loops(self):
        check(grid(sizes("loops", 4, 5000), DFTS, inverse=BOTH_WAYS, type="float",
                   options="--loop --kernel 16"), factored_limit)

    def test_vector_loops(self):
        check(grid(sizes("vectors", 3, 5000), DFTS, inverse=BOTH_WAYS, work=True,
                   options="--simd=256 --loop"), factored_limit, NATIVE)

    def test_unrolled(self):
        check(grid(sizes("unrolled", 2, 200), DFTS, inverse=BOTH_WAYS, options="--kernel 16") +
              grid(sizes("unrolled vectors", 1, 200), DFTS, type="float", options="--simd"),
              factored_limit, NATIVE)

    def test_cosines_and_sines(self):
        cases = [Case(size, transform, "float", options=f"-O {goal}")
                 for transform in TRIGONOMETRIC[2:] for goal in ("speed --simd=256", "size")
                 for size in sizes(transform + goal, 1, 2000)]
        check(cases, factored_limit, NATIVE)

    def test_the_sizes_of_spectrum_analysers(self):
        check([Case(1 << 18, work=True, options="--loop"),
               Case(1 << 18, "rdft", "float", True, work=True, options="--simd=256 --loop"),
               Case(1 << 20, type="float", work=True, options="--simd=256 --loop")],
              4, "-O1 -march=native")

    def test_a_large_plane(self):
        check([Case(192, "rdft", "float", rows=128, work=True, options="-O speed"),
               Case(128, rows=128, work=True, options="-O speed")], 4, NATIVE)
