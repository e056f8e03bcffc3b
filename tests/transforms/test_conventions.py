"""Every layout, norm, direction and band means what the manual says."""

import unittest

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from support import definition, native, reference, tool
from support.case import BOTH_WAYS, DFTS, LAYOUTS, NORMS, TRANSFORMS, TRIGONOMETRIC, Case, grid
from transforms.common import check, unfactored_limit

SMALL = [1, 2, 4, 8, 32]


def limit(case):
    """A scale and a weight may each add a rounding, and a band may hold all of the error."""
    return (unfactored_limit(case) + 1) * np.sqrt(case.but(bins=()).written.sum()
                                                  / case.written.sum())


class Meaning(unittest.TestCase):
    """The inputs hold NaN wherever a function must not read."""

    def test_every_layout_and_norm_of_the_dfts(self):
        check(grid(SMALL, DFTS, every_layout=True, inverse=BOTH_WAYS, norm=NORMS), limit)

    @tool.slow
    def test_every_norm_of_the_dcts_and_dsts(self):
        check(grid(SMALL, TRIGONOMETRIC, inverse=BOTH_WAYS, norm=NORMS), limit)

    def test_float_against_the_plain_definition(self):
        cases = grid([16], TRANSFORMS, every_layout=True, type="float", inverse=BOTH_WAYS,
                     norm="ortho")
        for function in native.build_all(cases):
            case, cells = function.case, function.case.noise(32)
            self.assertLess(reference.error(case, cells, function(cells), definition), limit(case),
                            str(case))

    def test_bands(self):
        cases = []
        for inputs, bins in (((0, 3), ()), ((), (2, 5)), ((3, 3), (1, 1)), ((1, 6), (0, 6))):
            cases += grid([16], TRANSFORMS, every_layout=True, inverse=BOTH_WAYS, inputs=inputs,
                          bins=bins)
        check(cases, limit)

    def test_bands_that_end_at_the_middle_bin(self):
        check(grid([16], ["rdft"], every_layout=True, bins=[(8, 8), (7, 8), (0, 0)]) +
              grid([16], ["rdft"], every_layout=True, inverse=True, inputs=[(8, 8), (0, 0)]), limit)

    def test_bands_of_factored_code(self):
        check(grid([64], DFTS, every_layout=True, inverse=BOTH_WAYS, inputs=(0, 12), bins=(5, 20),
                   options="--kernel 8"), 3)

    def test_batches(self):
        check(grid([1, 8], TRANSFORMS, every_layout=True, inverse=BOTH_WAYS, batch=True), limit)


class KnownResults(unittest.TestCase):
    def test_the_real_layouts(self):
        for layout, result in (("", [15, -5, -3, 6]), ("packed", [15, -5, -3, 6]),
                               ("halfcomplex", [15, -3, -5, 6]), ("padded", [15, 0, -3, 6, -5, 0])):
            samples = [1, 2, 4, 8, np.nan, np.nan][:len(result)]
            assert_array_equal(native.build(Case(4, "rdft", layout=layout))(samples), result)

    def test_the_real_layouts_at_an_odd_size(self):
        for layout, result in (("packed", [7, -2, 3 ** 0.5]), ("halfcomplex", [7, -2, 3 ** 0.5]),
                               ("padded", [7, 0, -2, 3 ** 0.5])):
            samples = [1, 2, 4, np.nan][:len(result)]
            assert_allclose(native.build(Case(3, "rdft", layout=layout))(samples), result)

    def test_an_inverse_ignores_the_imaginary_parts_of_the_end_bins(self):
        inverse = native.build(Case(4, "rdft", inverse=True, layout="padded"))
        assert_array_equal(inverse([15, np.nan, -3, 6, -5, 99])[:4], [4, 8, 16, 32])

    def test_a_unit_cosine_gives_half_of_n_in_its_bin(self):
        cosine = np.cos(2 * np.pi * 5 * np.arange(64) / 64)
        spectrum = native.build(Case(64))(cosine.astype(complex).view(float))
        assert_allclose(spectrum, 32 * np.isin(np.arange(128), [2 * 5, 2 * 59]), atol=1e-12)
        spectrum = native.build(Case(64, "rdft"))(cosine)
        assert_allclose(spectrum, 32 * (np.arange(64) == 2 * 5), atol=1e-12)

    def test_ortho_matrices_are_orthogonal(self):
        cases = grid([1, 2, 4, 16], TRANSFORMS, inverse=BOTH_WAYS, norm="ortho")
        for function in native.build_all(cases):
            case, identity = function.case, np.eye(function.case.cells)
            matrix = function(identity)
            if case.transform == "rdft":  # a bin between the ends stands for its mirror image too
                twice = np.where(np.arange(case.size) < 2, 1, np.sqrt(2))
                matrix = matrix / twice[:, None] if case.inverse else matrix * twice
            assert_allclose(matrix @ matrix.T, identity, atol=1e-14, err_msg=str(case))


class Interface(unittest.TestCase):
    def test_default_names(self):
        cases = grid([8], TRANSFORMS, inverse=BOTH_WAYS) + [Case(8, type="float")]
        library = native.Library("".join(tool.generate(str(case)) for case in cases))
        for case in cases:
            self.assertLess(native.Function(library, case, case.name).error(), limit(case))

    def test_several_sizes_in_one_file(self):
        for sizes, listed in (("8..64", [8, 16, 32, 64]), ("4,32", [4, 32])):
            library = native.Library(tool.generate(f"-N {sizes} -t rdft"))
            for case in grid(listed, ["rdft"]):
                self.assertLess(native.Function(library, case, case.name).error(), limit(case))

    def test_an_odd_size_where_none_is_defined_names_the_nearest(self):
        for transform in ("dct0", "dst0", "mdct"):
            self.assertRegex(tool.refusal(f"-t {transform} -N 15"), r"even.*\b14\b.*\b16\b")

    def test_the_layout_of_another_transform_is_refused(self):
        for transform, layout in (("cdft", LAYOUTS["rdft"][0]), ("rdft", LAYOUTS["cdft"][1]),
                                  ("dct2", LAYOUTS["rdft"][2])):
            self.assertIn("--layout", tool.refusal(f"-N 8 -t {transform} --layout {layout}"))

    def test_a_band_past_the_end_is_refused(self):
        self.assertIn("--bins", tool.refusal("-N 16 -t rdft --bins 0..9"))
        self.assertIn("--inputs", tool.refusal("-N 16 -t rdft --inverse --inputs 0..9"))
        self.assertIn("--inputs", tool.refusal("-N 16 --inputs 8..16"))
