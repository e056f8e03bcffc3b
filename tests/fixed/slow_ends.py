"""The options of the two ends on every vector unit, and on Cortex-M."""

import unittest

from bench.mcu import boards
from ends import draw, harness
from fixed import ends
from fixed.test_ends import KEYWORDS, SCALAR_STYLES, VECTOR_STYLES
from lanes import units


class Ends(unittest.TestCase):
    def test_scalar_code(self):
        """A long unrolled function has many parts, and Rader's method finishes bin 0 early."""
        jobs = [KEYWORDS.but(size=(256,)), KEYWORDS.but(size=(256,), norm="forward"),
                *(job.but(size=(67,), options="--loop --verify") for job in (
                    KEYWORDS, KEYWORDS.but(norm="forward", power=False, accumulate=True))),
                *ends.drawn(3, 14, 100, SCALAR_STYLES)]
        harness.execute(ends.check(jobs, units.PLAIN, units.PLAIN_M55.but("-O1")).trials)

    def test_vectors(self):
        sums = KEYWORDS.but(size=(128,), norm="forward", accumulate=True, options="--simd")
        jobs = [KEYWORDS.but(size=(512,), samples=(480,), options="-O size --simd"), sums,
                sums.but(power=False), sums.but(transform="cdft"),
                sums.but(transform="cdft", type="q31", power=False),
                *ends.drawn(4, 12, 100, VECTOR_STYLES)]
        ends.check(jobs, units.CHECKED_SCALAR, units.HELIUM.but("-O1"), units.CLANG_HELIUM,
                   units.NEON, units.AVX2)

    def test_float_on_helium(self):
        jobs = [job.but(type="float", options="--simd --loop --verify")
                for job in draw.draw_jobs(5, 16, 100)]
        ends.check(jobs, units.HELIUM.but("-O1"))

    def test_instructions_and_flash_of_a_keyword_spotter(self):
        job = KEYWORDS.but(size=(512,), samples=(480,))
        scalar = boards.run_job(job.but(options="-O size"), "m4")
        self.assertLessEqual(scalar.instructions, 25500)
        self.assertLessEqual(scalar.flash, 6500)
        self.assertLessEqual(boards.run_job(job.but(options="-O size --simd"), "m55").instructions,
                             3500)
