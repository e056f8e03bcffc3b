"""The callers on vector code, at sizes that need the heap, and under the thread sanitizer."""

import unittest

import numpy as np

from api import common
from support import tool

THREADS = "-g -fsanitize=thread"


def seeded(count, limit):
    return [str(n) for n in np.random.default_rng(limit).integers(1, limit, count)]


class Callers(unittest.TestCase):
    def test_fftw_in_vectors(self):
        sizes = ["480", "512", *seeded(6, 512), "8x30", "20x50"]
        common.fftw_agrees(200, sizes, "float", "-N 480,1024,8x30 -O speed --simd=128", "-O1")

    def test_fftw_with_work_areas_on_the_heap(self):
        options = "-N 4099,16384 -O size"
        self.assertRegex(tool.generate(f"--api fftw {options}"), r"4099_apart\(in, out, \w+_borrow")
        common.fftw_agrees(24, ["4099", "3002"], "double", options, common.SANITIZE)

    def test_kiss_in_vectors(self):
        sizes = [480, 2048, *seeded(10, 1024)]
        common.kiss_agrees(sizes, "-N 480,2048 -O speed", "-O1 -march=native -fsanitize=address")

    def test_threads_share_a_plan_without_a_race(self):
        common.fftw_agrees(1, ["64", "12", "30"], "double", "-N 12,64 -t cdft -O size", THREADS)
        common.kiss_agrees([64, 12, 30, 7], "-N 12,64 -O size", THREADS)
