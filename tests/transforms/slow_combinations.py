"""More random combinations of options, and larger ones. $SEED draws others."""

import os
import unittest

from transforms.combinations import try_combinations

SEED = os.environ.get("SEED", "slow")


class Combinations(unittest.TestCase):
    def test_up_to_64(self):
        try_combinations(self, f"{SEED} small", count=400, largest=64)

    def test_up_to_512(self):
        try_combinations(self, f"{SEED} large", count=70, largest=512)
