"""Many more seeded combinations of the options of the two ends, and large ones."""

import unittest

from ends import harness
from ends.draw import draw_jobs
from ends.job import Job
from support import native, tool

FAST = "-O3 -march=native -ffast-math"


class Combinations(unittest.TestCase):
    def test_small_sizes(self):
        harness.check(draw_jobs(seed=2, count=100, largest=100))

    def test_large_sizes(self):
        harness.check(draw_jobs(seed=3, count=35, largest=4000))

    def test_with_fast_math_and_clang(self):
        harness.check(draw_jobs(seed=4, count=20, largest=64), FAST, native.CC)
        harness.check(draw_jobs(seed=5, count=30, largest=64), "-O1 -march=native", "clang")

    def test_they_are_exact_where_every_round_is_listed(self):
        """A template without "nests" gets other plans, as fixed point does."""
        template = tool.scratch() / "listed.lua"
        template.write_text('return { api = 1, supports = require("templates.json").supports, '
                            "render = function() end }")
        self.assertNotIn('"nests"', tool.generate("--print-template json").split("supports =")[1])
        shifted = [Job(size, inverse=True, shift=True, options="--loop --verify")
                   for size in ((16, 8), (6, 10, 8))]
        for job in shifted + draw_jobs(seed=6, count=300, largest=400):
            tool.generate(f"{job} --template {template}")

    def test_every_rank_has_samples_and_a_shift_along_each_axis(self):
        shapes = {(12, 20): (7, 13), (5, 8, 16): (4, 8, 9), (3, 6, 5, 8): (2, 3, 5, 7)}
        jobs = [Job(size, transform, "float", inverse, samples=samples, shift=transform == "cdft",
                    window="hamming", out_of_place=apart, options="--simd=256 --loop --verify")
                for size, samples in shapes.items() for transform in ("cdft", "rdft")
                for inverse in (False, True) for apart in (False, True)]
        harness.check(jobs + [job.but(power=True, accumulate=True) for job in jobs[1::4]])

    def test_batches_of_columns(self):
        changes = [{"samples": (41,)}, {"input_type": "int16"}, {"output_type": "int16"},
                   {"power": True}, {"accumulate": True}, {"bins": (3, 17)},
                   {"power": True, "accumulate": True, "out_stride": None, "out_distance": 0},
                   {"out_stride": None, "out_distance": None}]
        columns = Job((48,), type="float", batch=True, stride=19, distance=1, out_stride=19,
                      out_distance=1, options="--simd=256 --loop --verify")
        harness.check([columns.but(transform=transform, shift=transform == "cdft", **change)
                       for transform in ("cdft", "rdft") for change in changes])
