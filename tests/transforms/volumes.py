"""Seeded shapes of three and four dimensions, and SciPy's results for them."""

import math
import unittest

import numpy as np

from support import native
from support.case import BOTH_WAYS, DFTS, TRIGONOMETRIC, Case
from transforms.common import check_inside, is_convolution

KINDS = [*DFTS, *TRIGONOMETRIC[2:]]
LENGTHS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 12, 13, 15, 16, 17, 20, 23, 32]


def draw_shape(draw, transform, rank, most_points):
    lengths = LENGTHS[transform == "dct1":]
    while math.prod(shape := draw.choices(lengths, k=rank)) > most_points:
        pass
    return "x".join(map(str, shape))


def draw_cases(draw, kinds, most_points, *options):
    """Each kind both ways, at a shape of its own, with each text of options in turn."""
    pairs = [(transform, inverse) for transform in kinds for inverse in BOTH_WAYS]
    return [Case.of(draw_shape(draw, transform, draw.choice([3, 4]), most_points), transform,
                    draw.choice(["float", "double"]), inverse, norm="backward",
                    out_of_place=draw.random() < 0.5).with_options(options[i % len(options)])
            for i, (transform, inverse) in enumerate(pairs)]


def scipy_pair(case):
    """An input and its result in long double, as arrays of points."""
    try:
        from scipy import fft
    except ImportError as error:
        raise unittest.SkipTest("SciPy is not installed (make setup-all)") from error
    x, y = np.random.default_rng(1).uniform(-1, 1, (2, *case.lengths)).astype(case.dtype)
    x = x.astype(np.longdouble)
    if case.transform == "cdft":
        return x + 1j * y, (fft.ifftn if case.inverse else fft.fftn)(x + 1j * y)
    if case.transform != "rdft":
        theirs = getattr(fft, f"{'i' * case.inverse}{case.transform[:3]}n")
        return x, theirs(x, int(case.transform[3]))
    if not case.inverse:
        return x, fft.rfftn(x)
    bins = fft.rfftn(x).astype(np.result_type(case.dtype, np.complex64)).astype(np.clongdouble)
    return bins, fft.irfftn(bins, case.lengths)


def cells_of(case, points, spectrum):
    index, imaginary = case.places(spectrum)
    return np.where(imaginary, points.ravel()[index].imag, points.ravel()[index].real)


def check_with_scipy(test, cases, flags):
    functions = native.build_all(cases, flags)
    check_inside(functions)
    for function in functions:
        case = function.case
        given, wanted = scipy_pair(case)
        result = function(np.where(case.read, cells_of(case, given, case.inverse), np.nan), offset=1)
        exact = cells_of(case, wanted, not case.inverse)[case.written]
        error = np.linalg.norm(result[case.written] - exact) / np.linalg.norm(exact)
        test.assertLess(error / (np.finfo(case.dtype).eps / 2), 8 if is_convolution(case) else 5,
                        str(case))
