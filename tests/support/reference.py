"""What a case must compute: layouts, weights and scales round an engine, `fftw` or `definition`."""

import numpy as np

from support import definition, fftw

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
    def gain(size):
        return {"cdft": size, "rdft": size, "dct0": size / 4, "dst0": size / 4, "mdct": size / 2,
                "dct1": 2 * (size - 1), "dst1": 2 * (size + 1)}.get(case.transform, 2 * size)

    return np.prod([gain(np.longdouble(length)) for length in case.lengths])


def scale(case):
    if not case.norm:
        return 1 / np.longdouble(np.prod(case.lengths)) if case.fixed else 1
    if case.norm == "ortho":
        return 1 / np.sqrt(round_trip_gain(case))
    divides = case.norm == ("backward" if case.inverse else "forward")
    return 1 / round_trip_gain(case) if divides else 1


def window(name, length):
    """The weights of a built-in window, or of a file with one on each line."""
    n = np.arange(length)
    if name in ("sine", "vorbis"):
        sine = np.sin(definition.angles([1], 2 * n + 1, 4 * length))[:, 0]
        return sine if name == "sine" else np.sin(definition.PI / 2 * sine ** 2)
    hundredths = {"hann": [50, -50], "hamming": [54, -46], "blackman": [42, -50, 8]}.get(name)
    if not hundredths:
        return np.loadtxt(name, ndmin=1).astype(np.longdouble)
    if length == 1:
        return np.ones(1, np.longdouble)
    return np.cos(definition.angles(np.arange(len(hundredths)), n, length)) @ hundredths / 100


def fourier(case, rows, length, engine):
    """A real DFT's rows of bins are shorter than `length`."""
    if rows.shape[1] < length:
        rows = np.hstack([rows, rows[:, (length - 1) // 2:0:-1].conj()])
    return engine.dft(rows, 1 if case.inverse else -1)


def trigonometric(case, rows, _length, engine):
    kind = INVERSES.get(case.transform, case.transform) if case.inverse else case.transform
    before, after = np.ones((2, rows.shape[1]), np.longdouble)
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
    return engine.trigonometric(rows.real * before, kind) * after


def lapped(case, rows, _length, engine):
    return engine.mdct(rows.real, case.inverse)


def along(case, signal, axis, engine):
    """The windowed transform along one dimension of each of signal[0], signal[1], ..."""
    length, samples = case.lengths[axis], case.points(spectrum=False)[axis]
    weights = 1
    if case.window:
        weights = window(case.window, 2 * length if case.transform == "mdct" else length)
        weights = weights[case.transform == "dst0":][:samples]
    signal = np.moveaxis(signal, axis + 1, -1)
    rows = signal.reshape(-1, signal.shape[-1])
    transform = {"cdft": fourier, "rdft": fourier, "mdct": lapped}.get(case.transform, trigonometric)
    if case.inverse:
        rows = transform(case, rows, length, engine) * weights
    else:
        rows = transform(case, rows * weights, length, engine)[:, :case.points(True)[axis]]
    return np.moveaxis(rows.reshape(*signal.shape[:-1], -1), -1, axis + 1)


def expected(case, cells, engine=fftw):
    """The exact result for one transform's cells, or for each row of them. Fixed-point results
    are neither rounded nor saturated. Only the cells of `case.written` mean anything."""
    rows = np.asarray(cells, np.longdouble).reshape(-1, case.in_cells)
    (index, imaginary), read = case.places(spectrum=case.inverse), case.read
    signal = np.zeros((len(rows), np.prod(case.points(case.inverse))), np.clongdouble)
    signal.real[:, index[read & ~imaginary]] = rows[:, read & ~imaginary]
    signal.imag[:, index[read & imaginary]] = rows[:, read & imaginary]
    signal = signal.reshape(len(rows), *case.points(case.inverse))
    for axis in range(len(case.lengths)):
        signal = along(case, signal, axis, engine)
    signal = signal.reshape(len(rows), -1)
    index, imaginary = case.places(spectrum=not case.inverse)
    result = np.where(imaginary, signal.imag[:, index], signal.real[:, index]) * scale(case)
    return result.reshape(*np.shape(cells)[:-1], -1)


def error(case, cells, result, engine=fftw):
    """The relative L2 error of `result` in rounding units (2^-53 or 2^-24); NaN gives infinity.
    With --bins it is relative to the size of as many typical cells of the whole result."""
    exact = expected(case, cells, engine)
    difference = (np.asarray(result, np.longdouble) - exact)[..., case.written]
    size = np.sqrt(np.mean(exact[..., case.but(bins=()).written] ** 2))
    units = np.sqrt(np.mean(difference ** 2)) / (size or 1) / (np.finfo(case.dtype).eps / 2)
    return float(units) if np.isfinite(units) else float("inf")
