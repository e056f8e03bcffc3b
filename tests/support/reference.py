"""What a case must compute: layouts, weights and scales round an engine, `fftw` or `definition`."""

import numpy as np

from support import fftw

ROOT_TWO = np.sqrt(np.longdouble(2))
INVERSES = {"dct2": "dct3", "dct3": "dct2", "dst2": "dst3", "dst3": "dst2"}

# The cells that `ortho` multiplies by the root of two before the sum, and divides by it after.
ORTHO_ENDS = {
    "dct1": ([0, -1], [0, -1]),
    "dct2": ([], [0]),
    "dct3": ([0], []),
    "dst2": ([], [-1]),
    "dst3": ([-1], []),
}


def round_trip_gain(case):
    """What a transform and its inverse multiply by under --norm none."""
    size = np.longdouble(case.size)
    return {"cdft": size, "rdft": size, "dct0": size / 4, "dst0": size / 4,
            "dct1": 2 * (size - 1), "dst1": 2 * (size + 1)}.get(case.transform, 2 * size)


def scale(case):
    if not case.norm:
        return 1 / np.longdouble(case.size) if case.fixed else 1
    if case.norm == "ortho":
        return 1 / np.sqrt(round_trip_gain(case))
    divides = case.norm == ("backward" if case.inverse else "forward")
    return 1 / round_trip_gain(case) if divides else 1


def fourier(case, rows, engine):
    index, imaginary = case.places(spectrum=case.inverse)
    signal = np.zeros((len(rows), case.size), np.clongdouble)
    signal.real[:, index[case.read & ~imaginary]] = rows[:, case.read & ~imaginary]
    signal.imag[:, index[case.read & imaginary]] = rows[:, case.read & imaginary]
    if case.transform == "rdft" and case.inverse:
        mirrored = np.arange(1, case.size // 2)
        signal[:, -mirrored] = signal[:, mirrored].conj()
    result = engine.dft(signal, 1 if case.inverse else -1)
    index, imaginary = case.places(spectrum=not case.inverse)
    return np.where(imaginary, result.imag[:, index], result.real[:, index])


def trigonometric(case, rows, engine):
    kind = INVERSES.get(case.transform, case.transform) if case.inverse else case.transform
    before, after = np.ones((2, case.cells), np.longdouble)
    if kind in ("dct0", "dst0"):  # half of type I, with other weights at the ends
        after /= 2
        if kind == "dct0" and case.norm != "ortho":
            if case.inverse:
                after[[0, -1]] /= 2
            else:
                before[[0, -1]] *= 2
        kind = kind[:3] + "1"
    if case.norm == "ortho":
        first, last = ORTHO_ENDS.get(kind, ([], []))
        before[first] *= ROOT_TWO
        after[last] /= ROOT_TWO
    return engine.trigonometric(np.where(case.read, rows, 0) * before, kind) * after


def expected(case, cells, engine=fftw):
    """The exact result for one transform's cells, or for each row of them. Fixed-point results
    are neither rounded nor saturated. Only the cells of `case.written` mean anything."""
    rows = np.asarray(cells, np.longdouble).reshape(-1, case.cells)
    transform = fourier if case.transform in ("cdft", "rdft") else trigonometric
    return (transform(case, rows, engine) * scale(case)).reshape(np.shape(cells))


def error(case, cells, result, engine=fftw):
    """The relative L2 error of `result` in rounding units (2^-53 or 2^-24); NaN gives infinity.
    With --bins it is relative to the size of as many typical cells of the whole result."""
    exact = expected(case, cells, engine)
    difference = (np.asarray(result, np.longdouble) - exact)[..., case.written]
    size = np.sqrt(np.mean(exact[..., case.but(bins=()).written] ** 2))
    units = np.sqrt(np.mean(difference ** 2)) / size / (np.finfo(case.dtype).eps / 2)
    return float(units) if np.isfinite(units) else float("inf")
