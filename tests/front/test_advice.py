"""No set of options ends in an internal error, and each refusal's advice leads to code."""

import unittest

from front import advice
from support import tool


class Advice(unittest.TestCase):
    def test_seeded_options(self):
        self.assertGreater(advice.check(self, range(30), advice.SIZES), 15)

    def test_a_kernel_that_holds_a_large_prime(self):
        tool.generate("-N 526 -t dct2 --loop --kernel 256 --verify -o /dev/null")

    def test_loops_are_advised_with_all_that_they_need(self):
        for options in ({"-N": 20000, "--bins": "0..9"}, {"-N": 20000, "--template": "octave"}):
            way, = advice.ways_out(options, tool.refusal(advice.command(options)))
            self.assertIn("--loop", way)
            tool.generate([*advice.command(way), "--work"])

    def test_a_huge_stride_is_told_the_largest_that_fits(self):
        message = tool.refusal("-N 64 --stride 40000000")
        largest = int(message.split()[-1])
        self.assertIn("268435456 elements", message)
        tool.generate(f"-N 64 --stride {largest}")
        tool.refusal(f"-N 64 --stride {largest + 1}")


class Limits(unittest.TestCase):
    def test_a_shape_past_them_is_refused_at_once(self):
        for arguments, limit in {
            "-N 2x2x2x2x2": "the limit is 4",
            "-N 512x512x513 -O speed --work": "the limit is 134217728 points",
            "-N 1048576x1048576x1048576x1048576 --loop": "the limit is 134217728 points",
            "-N 2x1048577 --loop --work": "the limit is 1048576 points along an axis",
            "-N 1048578 -t dct1 --loop --work": "the limit is 1048577 points",
            "-N 2048x1024 --type q15 --loop --work": "--type q15: the limit is 1048576 points",
            f"-N 2048x1024 --loop --work --template {tool.ROOT}/tests/released/1.1.0/templates/c.lua":
                "--template: the limit is 1048576 points",
            "-N 32x32x32": "the limit is 16384",
            "-N 256x256x256 --stride 9 --loop --work": "at most 268435456 elements",
            "-N 64 --stride 1000000 --type q15": "at most 67108864 elements",
            "-N 8 --batch --distance 200000000": "at most 268435456 elements",
        }.items():
            with self.subTest(arguments):
                # Processor time, which other programs on the machine do not add to.
                result = tool.execute(["prlimit", "--cpu=1", tool.GENERATOR, *tool.words(arguments)],
                                      check=False)
                self.assertEqual(result.returncode, 2)
                self.assertIn(limit, result.stderr)
