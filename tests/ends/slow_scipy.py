"""The named windows and the manual's table of whole jobs, against SciPy."""

import re
import unittest

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.testing import assert_allclose
from scipy import signal

from ends import harness
from ends.job import Job
from support import native, tool

NOISE = np.random.default_rng(1).uniform(-1, 1, 4096)
WORDS = (30000 * NOISE).astype(np.int16)


def run(job, given, shape, count, dtype=float):
    """Calls the function that the job's row makes, on an output of zeros."""
    manual = (tool.ROOT / "docs/transforms.md").read_text()
    (options,) = re.findall(rf"^\| [^|]*\b{job}\b[^|]*\| `(-N [^`]*--batch[^`]*)` \|$", manual, re.M)
    results, given = np.zeros(shape, dtype), np.ascontiguousarray(given)
    function = native.Library(tool.generate(f"{options} --loop --name f")).library.f
    function(given.ctypes, results.ctypes, np.ctypeslib.c_intp(count))
    return results


def assert_close(got, expected):
    assert_allclose(got, expected, rtol=0, atol=1e-13 * np.abs(expected).max())


def window(value, length):
    name, *rest = value.split(":")
    periodic = "symmetric" not in rest
    parameters = [float(word) for word in rest if word != "symmetric"]
    if name in ("sqrt-hann", "povey"):
        hann = signal.get_window("hann", length, periodic and name != "povey")
        return hann ** (0.85 if name == "povey" else 0.5)
    if name == "kbd":
        return signal.windows.kaiser_bessel_derived(length, *parameters)
    return signal.get_window((name, *parameters), length, periodic)


class Windows(unittest.TestCase):
    def test_the_weights_are_those_of_scipy(self):
        """The inverse DFT of an impulse is all ones, so the function returns its window."""
        names = ["hann", "hamming", "blackman", "sqrt-hann", "blackmanharris", "flattop", "povey",
                 "tukey", "tukey:0", "tukey:0.7", "tukey:1", "kaiser:0", "kaiser:8.6", "kaiser:700",
                 "kbd:12.57"]
        jobs = [Job((length,), "rdft", inverse=True, out_of_place=True, window=name + form,
                    options="--verify")
                for name in names for form, length in (("", 6), (":symmetric", 10), ("", 7), ("", 1))
                if length % 2 == 0 or "kbd" not in name]
        trials = [(job, 1, [np.eye(job.size[0])[0], np.zeros(job.size)]) for job in jobs]
        for job, (_, weights) in zip(jobs, harness.execute(trials, "-O0")):
            assert_allclose(weights, window(job.window, job.size[0]), atol=1e-14, err_msg=str(job))


class Jobs(unittest.TestCase):
    def test_scipy_stft_and_istft(self):
        bins = signal.stft(NOISE, nperseg=256, boundary=None)[2].T
        assert_close(run("stft.x, nperseg", NOISE, bins.shape, len(bins), complex), bins)
        squares = np.tile(signal.get_window("hann", 256).reshape(2, -1) ** 2, 30).sum(axis=0)
        assert_close(run("istft", bins, NOISE.shape, len(bins))[128:-128] / squares,
                     signal.istft(bins.T)[1])

    def test_scipy_welch(self):
        density = run("welch", NOISE, 129, 31) / 31
        density[1:-1] *= 2
        assert_close(density, signal.welch(NOISE, detrend=False)[1])

    def test_the_frames_of_librosa_and_kaldi(self):
        frames = sliding_window_view(NOISE, 2048)[::512] * signal.get_window("hann", 2048)
        assert_close(run("librosa", NOISE, (5, 1025), 5), abs(np.fft.rfft(frames)) ** 2)
        frames = sliding_window_view(WORDS, 400)[::160] * np.hanning(400) ** 0.85
        assert_close(run("Kaldi", WORDS, (24, 257), 24), abs(np.fft.rfft(frames, 512)) ** 2)

    def test_ofdm(self):
        symbols = WORDS[:4000].astype(float).view(complex).reshape(-1, 80)[:, 16:]
        assert_close(run("OFDM", WORDS[32:], symbols.shape, len(symbols), complex),
                     np.fft.fftshift(np.fft.fft(symbols), axes=1))
