#!/usr/bin/python3
"""Generates an FFT, compiles it, and calls it on the rows of a NumPy array through ctypes."""

import ctypes
import subprocess
import tempfile

import numpy as np


def make_fft(size):
    """A function that transforms each row of a complex array, in place."""
    with tempfile.TemporaryDirectory() as folder:
        source, library = f"{folder}/fft.c", f"{folder}/fft.so"
        subprocess.run(["amqft-gen", "-N", str(size), "--batch", "--simd", "--name", "fft",
                        "-o", source], check=True)
        subprocess.run(["cc", "-O2", "-march=native", "-shared", "-fPIC", source, "-o", library],
                       check=True)
        function = ctypes.CDLL(library).fft

    # complex128 is the interleaved layout. ndpointer refuses any array that is not just that.
    function.argtypes = [np.ctypeslib.ndpointer(np.complex128, flags="C,W,A"), ctypes.c_size_t]
    function.restype = None

    def fft(rows):
        if rows.shape[-1] != size:
            raise ValueError(f"rows must have {size} values, not {rows.shape[-1]}")
        function(rows, rows.size // size)

    return fft


def main():
    random = np.random.default_rng(1)
    rows = random.normal(size=(1000, 32)) + 1j * random.normal(size=(1000, 32))
    expected = np.fft.fft(rows)
    make_fft(32)(rows)
    np.testing.assert_allclose(rows, expected, atol=1e-12)
    print(f"largest difference from numpy.fft: {abs(rows - expected).max():.1e}")


if __name__ == "__main__":
    main()
