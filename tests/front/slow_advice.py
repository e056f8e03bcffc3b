"""More seeded options than test_advice.py has, and commands that once took all memory."""

import re
import unittest

from bench import build
from front import advice
from support import tool


class Advice(unittest.TestCase):
    def test_small_sizes(self):
        self.assertGreater(advice.check(self, range(30, 100), advice.SIZES), 35)

    def test_large_sizes(self):
        self.assertGreater(advice.check(self, range(12), advice.LARGE_SIZES), 6)


class Effort(unittest.TestCase):
    def test_a_list_of_sizes_keeps_no_search(self):
        """The benchmark's suite `long-list` goes up to 300."""
        tool.require("time")
        if "AddressSanitizer".encode() in tool.GENERATOR.read_bytes():
            self.skipTest("the sanitizer takes memory of its own")
        output, sizes = tool.scratch() / "all.c", ",".join(map(str, range(91, 121)))
        megabytes = build.measure([tool.GENERATOR, "-N", sizes, "-O", "speed", "-o", output])[2]
        self.assertEqual(len(re.findall(r"^void fft\d+\(.*;$", output.read_text(), re.M)), 30)
        self.assertLessEqual(megabytes, 100)
