"""The stated noise, over more sizes, norms and widths."""

import unittest

from fixed import test_statements
from lanes import units


class Noise(test_statements.StatedNoise, unittest.TestCase):
    cases = [units.parse("256 --type q15 --norm none --simd=128"),
             units.parse("32 --type q15 --norm block"), *test_statements.drawn(2, 24)]
