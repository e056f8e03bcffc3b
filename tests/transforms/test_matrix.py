"""Small sizes in vectors, as a product with the matrix."""

import unittest

from support import tool
from support.case import BOTH_WAYS, DFTS, Case, grid
from transforms.common import check, verify


def forced(bits):
    return f"--simd={bits} --factors flat{bits}:matrix"


class Matrix(unittest.TestCase):
    def test_it_is_exact_in_every_layout(self):
        for case in grid([1], DFTS, every_layout=True, inverse=BOTH_WAYS, type="float",
                         options=forced(256)):
            verify(case, [5, 6, 11, 22])

    def test_the_error_of_its_longest_sums(self):
        check([Case(17, type="float", window="hann", options=forced(128)),
               Case(61, "rdft", "float", True, options=forced(512))], 4, "-O0 -Wno-psabi")

    def test_a_cosine_transform_within_one_vector(self):
        for transform in ("dct2", "dct3", "dst2", "dst3"):
            for way in ("", "--inverse --norm ortho"):
                verify(f"-t {transform} {way} --simd=256 --factors flat256:diagonals", [4])
        check([Case(16, "dct3", "float", options="--simd=512 --factors flat512:diagonals"),
               Case(8, "dct2", "float", rows=8,
                    options="--simd=256 --factors flat256:rows:diagonals:direct")],
              4, "-O0 -Wno-psabi")

    def test_a_small_prime_gets_it_and_a_large_one_cannot(self):
        self.assertIn("matrix", tool.generate("-N 17 --type float --simd=256 --dump plan"))
        self.assertIn("does not fit", tool.refusal(f"-N 257 {forced(256)}"))
