"""FFTW in long double, through ctypes. Each function transforms the rows of an array."""

import ctypes
import ctypes.util
import functools

import numpy as np

ESTIMATE = 1 << 6
KINDS = {"dct1": 3, "dct3": 4, "dct2": 5, "dct4": 6, "dst1": 7, "dst3": 8, "dst2": 9, "dst4": 10}


@functools.cache
def library():
    path = ctypes.util.find_library("fftw3l")
    if not path:
        raise AssertionError("FFTW in long double is not installed (make setup)")
    fftw = ctypes.CDLL(path)
    for planner in (fftw.fftwl_plan_dft_1d, fftw.fftwl_plan_r2r_1d):
        planner.argtypes = [ctypes.c_int, *[ctypes.c_void_p] * 2, ctypes.c_int, ctypes.c_uint]
        planner.restype = ctypes.c_void_p
    fftw.fftwl_execute.argtypes = fftw.fftwl_destroy_plan.argtypes = [ctypes.c_void_p]
    return fftw


def transform_rows(planner, kind, rows, dtype):
    result = np.array(rows, dtype)
    row = np.zeros(result.shape[1], dtype)
    plan = planner(len(row), row.ctypes.data, row.ctypes.data, kind, ESTIMATE)
    for each in result:
        row[:] = each
        library().fftwl_execute(plan)
        each[:] = row
    library().fftwl_destroy_plan(plan)
    return result


def dft(rows, sign):
    return transform_rows(library().fftwl_plan_dft_1d, sign, rows, np.clongdouble)


def trigonometric(rows, transform):
    """dct1 to dst4, unscaled: REDFT00 to RODFT11."""
    return transform_rows(library().fftwl_plan_r2r_1d, KINDS[transform], rows, np.longdouble)


def mdct(rows, inverse):
    """FFTW has none. With the samples in quarters a b c d, it is half the DCT-IV of
    (-c reversed - d, a - b reversed)."""
    if inverse:
        first, second = np.hsplit(trigonometric(rows, "dct4") / 2, 2)
        return np.hstack([second, -second[:, ::-1], -first[:, ::-1], -first])
    a, b, c, d = np.hsplit(rows, 4)
    return trigonometric(np.hstack([-c[:, ::-1] - d, a - b[:, ::-1]]), "dct4") / 2
