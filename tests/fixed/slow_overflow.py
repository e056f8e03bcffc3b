"""The overflow tests at larger sizes, and with other compilers."""

import random
import unittest

import numpy as np

from fixed import signals
from fixed.test_overflow import check, random_case, random_shape
from support import native, tool
from support.case import Case


class Overflow(unittest.TestCase):
    def test_unrolled(self):
        check(self, [Case(256, type="q15"), Case(128, type="q31")])

    def test_every_variant(self):
        check(self, [Case(64, "rdft", "q15", options=f"-v {variant}") for variant in range(1, 9)])

    def test_random_options(self):
        chooser = random.Random(2)
        check(self, [random_case(chooser, [2, 8, 16, 32, 64]) for _ in range(80)])

    def test_random_shapes(self):
        chooser = random.Random(2)
        check(self, [random_shape(chooser) for _ in range(40)])

    def test_compilers_agree(self):
        tool.require("clang", "g++")
        cases = [Case(size, "rdft", name, options=options) for name in ("q15", "q31")
                 for size, options in ((32, ""), (128, signals.LOOPED))]
        native.compile_c(native.paste(cases), f"-x c++ -c {native.WARNINGS}", "g++")
        for plain, tuned in zip(native.build_all(cases), native.build_all(cases, "-O2", "clang")):
            cells = signals.mixture(plain.case, 16)
            np.testing.assert_array_equal(tuned(cells), plain(cells))
