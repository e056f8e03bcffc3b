"""Volumes against SciPy, batches of columns, and twiddles from two tables. $SEED draws others."""

import os
import random
import re
import unittest

from support import native, reference, tool
from support.case import DFTS, Case
from transforms import volumes
from transforms.common import check, check_inside, verify, width_flags
from transforms.test_volumes import columns

SEED = os.environ.get("SEED", "slow")


class Volumes(unittest.TestCase):
    def test_scalar_code_is_scipys(self):
        cases = volumes.draw_cases(random.Random(f"{SEED} scalar"), volumes.KINDS, 400,
                                   "--loop", "-O size", "--loop --work")
        volumes.check_with_scipy(self, cases, "-O0")

    def test_vector_code_is_scipys(self):
        options = [f"--simd={bits} --loop --work --kernel 8" for bits in (128, 256, 512)]
        cases = volumes.draw_cases(random.Random(f"{SEED} vectors"), volumes.KINDS + DFTS, 4000,
                                   *options)
        volumes.check_with_scipy(self, cases, "-O0 -march=native")

    def test_the_exact_check(self):
        for case in volumes.draw_cases(random.Random(f"{SEED} exact"), volumes.KINDS, 3000,
                                       "--simd=512 -O speed", "--loop", "--simd=256 -O speed"):
            verify(case, [case.size_text])

    def test_one_that_is_cut_into_strips(self):
        cases = [Case.of("36x20x70", transform, "float", work=True, options="-O speed --simd=256")
                 for transform in DFTS]
        volumes.check_with_scipy(self, cases, f"-O1 {width_flags(256)}")


class Plans(unittest.TestCase):
    def test_each_candidate_can_be_forced_and_is_right(self):
        for arguments in ("-N 12x10x36", "-N 24x70 -t rdft", "-N 24 --batch --stride 70 --distance 1"):
            arguments += " --type float --simd=256 --loop --work"
            plans = re.findall(r"loop\S*:each\S+", tool.generate(f"{arguments} --dump candidates"))
            self.assertGreater(len(plans), 3)
            for plan in plans[::len(plans) // 3]:
                forced = f"{arguments} --factors {plan}"
                self.assertIn(plan, re.split(r"[\s=]", tool.generate(f"{forced} --dump plan")))
                self.assertIn("verified", tool.run(f"{forced} --verify").stderr)


class Columns(unittest.TestCase):
    def test_any_count_gives_each_column_the_same_bits(self):
        cases = [columns(size, 77, transform, f"-O speed --simd={bits}", **fields)
                 for size, transform, bits, fields in (
                     (16, "cdft", 512, {}), (60, "cdft", 256, {"inverse": True, "work": True}),
                     (24, "rdft", 256, {}), (20, "dct2", 128, {}),
                     (32, "cdft", 256, {"layout": "split", "out_of_place": True}))]
        functions = native.build_all(cases, "-O0 -march=native")
        check_inside(functions, counts=(0, 1, 77))
        for function in functions:
            cells = function.case.noise(77)
            whole = function(cells, offset=1)
            self.assertLess(reference.error(function.case, cells, whole), 4, function.case)
            for count in (1, 7, 35):
                self.assertEqual(function(cells[:count]).tobytes(), whole[:count].tobytes(),
                                 function.case)


class TwoTables(unittest.TestCase):
    def test_the_error_stays_small(self):
        options = "--simd=256 --loop"
        check([Case(98304, work=True, options=options), Case(78125, work=True, options="--loop"),
               Case(1 << 18, "rdft", "float", work=True, options=options),
               Case(144000, "rdft", inverse=True, work=True, options=options)],
              4, "-O0 -march=native")

    def test_the_exact_check(self):
        verify("-t rdft --type float --simd=512 --loop --work", [1 << 17])

    def test_the_tables_are_far_shorter_than_the_data(self):
        code = tool.generate("-N 1048576 -t rdft --type float --simd=256 --loop --work")
        lengths = re.findall(r"static const float \w+\[(\d+)\]", code)
        self.assertLess(0, sum(map(int, lengths)))
        self.assertLess(sum(map(int, lengths)), 1048576 // 4)
