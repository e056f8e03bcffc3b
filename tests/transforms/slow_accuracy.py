"""The sizes that take long to compile."""

import unittest

from support.case import BOTH_WAYS, DFTS, TRIGONOMETRIC, grid
from transforms.common import check, unfactored_limit


class LargeSizes(unittest.TestCase):
    def test_unrolled_kernels_of_16_up_to_4096(self):
        check(grid([512, 1024], DFTS, options="--kernel 16") + grid([4096], options="--kernel 16") +
              grid([1024], DFTS, inverse=True, options="--kernel 16"), 2.5)

    def test_unfactored_4096(self):
        check(grid([4096]), unfactored_limit)

    def test_types_one_to_four_of_length_512(self):
        check(grid([512], TRIGONOMETRIC, inverse=BOTH_WAYS), unfactored_limit)

    def test_every_variant_in_float_at_256(self):
        check(grid([256], DFTS, type="float", options=[f"-v {v}" for v in range(1, 9)]),
              unfactored_limit)
