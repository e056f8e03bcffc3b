"""Random combinations of options at small sizes."""

import unittest

from support import tool
from transforms.combinations import try_combinations


class Combinations(unittest.TestCase):
    def test_up_to_16(self):
        try_combinations(self, seed=1, count=300, largest=16)

    @tool.slow
    def test_up_to_128(self):
        try_combinations(self, seed=2, count=150, largest=128)
