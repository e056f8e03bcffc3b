"""Many seeded convolutions and filters, in scalar code and at each width."""

import random
import unittest

from convolution import filters
from convolution.filters import Filter
from convolution.test_convolution import MOST_UNITS
from support import tool

OPTIONS = ["", "-O size", "--fma --loop", *(f"--simd={bits}{loop}" for bits in (128, 256, 512)
                                            for loop in ("", " --loop"))]


class Seeded(unittest.TestCase):
    def assert_accurate(self, cases, seed, **build):
        for name, error in filters.errors(cases, seed, **build).items():
            with self.subTest(name):
                self.assertLess(error, MOST_UNITS)

    def test_under_the_sanitizers(self):
        draw = random.Random(1)
        options = [option for option in OPTIONS if "128" in option or "simd" not in option]
        self.assert_accurate([filters.drawn(draw, options, 100) for _ in range(16)], 1)

    def test_optimised(self):
        tool.require_cpu("avx2")
        draw = random.Random(2)
        options = [option for option in OPTIONS
                   if "512" not in option or "avx512f" in tool.cpu_flags()]
        self.assert_accurate([filters.drawn(draw, options, 600) for _ in range(24)], 2,
                             flags="-O2 -march=native")

    def test_batches_for_speed(self):
        self.assert_accurate([Filter(transform, (4,), type="float", options="-O speed", channels=3)
                              for transform in ("rconv", "cfir")], 4)

    def test_large_primes_and_long_filters(self):
        self.assert_accurate(
            [case.but(options="--simd=128 --loop", type="float", work=True) for case in (
                Filter("rconv", (2039,)), Filter("cconv", (23, 139), (9, 50)),
                Filter("rconv", (4096,), (700,)), Filter("rfir", (256,), (6000,)),
                Filter("cfir", (1,), (3000,)), Filter("rfir", (480,), (200,), overwrites=True))],
            3, flags="-O0")
