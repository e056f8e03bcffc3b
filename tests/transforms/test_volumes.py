"""Three and four dimensions, and batches of columns. slow_volumes.py has more and larger ones."""

import unittest

from support import tool
from support.case import Case
from transforms.common import check, verify

SMALL = "--simd=128 --loop"


def columns(size, count, transform="cdft", options=SMALL, **fields):
    return Case(size, transform, "float", batch=True, stride=count, distance=1, options=options,
                **fields)


class Volumes(unittest.TestCase):
    def test_against_the_reference(self):
        check([Case.of("2x3x4"), Case.of("3x1x5x6", "rdft", options="--loop"),
               Case.of("5x4x7", "rdft", "float", True, options=SMALL, out_of_place=True),
               Case.of("4x3x6", "dct2", norm="ortho", options=SMALL)], 5)

    def test_the_exact_check(self):
        for options in ("--loop", f"-t rdft {SMALL}", f"-t dst4 --inverse --type float {SMALL}"):
            verify(options, ["1x1x1", "3x1x8", "7x6x5", "2x9x1x4"])

    def test_a_fifth_dimension_is_refused(self):
        self.assertRegex(tool.refusal("-N 2x2x2x2x2"), r"\b(4|four)\b")

    def test_the_source_does_not_grow_with_the_data(self):
        small, large = (len(tool.generate(f"-N {side}x{side}x{side} {SMALL} --work"))
                        for side in (64, 256))
        self.assertLess(large, 3 * small)


class Columns(unittest.TestCase):
    def test_strips_vectors_and_single_columns(self):
        """11 columns are a strip of 8, a vector of 2, and one more."""
        case = columns(12, 11, options=f"{SMALL} --factors loop128:each8:stockham3x4")
        check([case, columns(6, 11, "dct2", inverse=True)], 4)

    def test_a_wide_image_is_not_done_column_by_column(self):
        for size in (64, 256):
            case = columns(size, 256, options="-O speed --simd=512", work=True)
            self.assertIn(":each", tool.generate(f"{case} --dump plan"))

    def test_a_strip_wider_than_the_image_is_refused(self):
        case = columns(12, 4, options=f"{SMALL} --factors loop128:each8:stockham3x4")
        self.assertIn("--stride", tool.refusal(str(case)))
