"""The transforms as plain sums in long double, with the same interface as `fftw`."""

import numpy as np

PI = 4 * np.arctan(np.longdouble(1))


def angles(k, n, period):
    """2 pi k n / period, with a row for each n. The integer product is reduced first."""
    return 2 * PI * (np.outer(n, k) % period) / period


def dft(rows, sign):
    index = np.arange(rows.shape[1])
    angle = angles(index, index, len(index))
    return rows @ (np.cos(angle) + sign * 1j * np.sin(angle))


def trigonometric(rows, transform):
    size = rows.shape[1]
    i = np.arange(size)
    # The harmonics, the samples, the period, and the samples that count once and not twice.
    k, n, period, single = {
        "dct1": (i, i, 2 * (size - 1), [0, -1]),
        "dct2": (i, 2 * i + 1, 4 * size, []),
        "dct3": (2 * i + 1, i, 4 * size, [0]),
        "dct4": (2 * i + 1, 2 * i + 1, 8 * size, []),
        "dst1": (i + 1, i + 1, 2 * (size + 1), []),
        "dst2": (i + 1, 2 * i + 1, 4 * size, []),
        "dst3": (2 * i + 1, i + 1, 4 * size, [-1]),
        "dst4": (2 * i + 1, 2 * i + 1, 8 * size, []),
    }[transform]
    matrix = 2 * (np.cos if transform.startswith("dct") else np.sin)(angles(k, n, period))
    matrix[single] /= 2
    return rows @ matrix


def mdct(rows, inverse):
    size = rows.shape[1] if inverse else rows.shape[1] // 2
    matrix = np.cos(angles(2 * np.arange(size) + 1, 2 * np.arange(2 * size) + 1 + size, 8 * size))
    return rows @ (matrix.T if inverse else matrix)
