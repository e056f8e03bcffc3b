"""The stack of plain output does not grow with N."""

import unittest

from support import native, tool


class Stack(unittest.TestCase):
    def test_optimised(self):
        for arguments in ("-N 1024", "-N 1024 -t rdft --inverse -v 7", "-N 512 -t dct4"):
            self.assertLessEqual(native.stack_bytes(tool.generate(arguments), "-O2"), 1024)

    def test_optimised_for_this_machine(self):
        self.assertLessEqual(native.stack_bytes(tool.generate("-N 512"), "-O2 -march=native"), 1024)

    def test_not_optimised(self):
        self.assertLessEqual(native.stack_bytes(tool.generate("-N 4096"), "-O0"), 4096)
