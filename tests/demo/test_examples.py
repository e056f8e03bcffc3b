"""The two worked examples, built by their own Makefiles, against NumPy."""

import re
import shutil
import unittest
import wave

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

from front import helpers
from support import tool

RATE = 48000


def build(example, program):
    examples = shutil.copytree(tool.ROOT / "docs/examples", tool.scratch() / "examples")
    tool.execute(["make", "-B", "-C", examples / example,
                  "CFLAGS=-O1 -std=c99 -Wall -Wextra -Wpedantic -Wconversion -Werror"],
                 env=helpers.user_environment())
    return examples / example / program


def recording(count):
    """A rising tone in noise: its samples from -1 to 1, and a file that holds them."""
    time = np.arange(count) / RATE
    signal = 0.5 * np.sin(2 * np.pi * 9000 * time**2) + np.random.default_rng(1).normal(0, 0.01, count)
    samples, path = np.round(32768 * signal).astype("<i2"), tool.scratch() / "in.wav"
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, RATE, count, "NONE", ""))
        file.writeframes(samples.tobytes())
    return samples / 32768, path


class Spectrogram(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.program = build("spectrogram", "spectrogram")

    def test_each_pixel_is_its_bins_level(self):
        for count in 1, 30001, 120 * 3999:
            signal, path = recording(count)
            tool.execute([self.program, path, path.with_suffix(".png")])
            frames = sliding_window_view(np.pad(signal, 480), 960)[::120] * np.hanning(961)[:-1]
            level = 20 * np.log10(abs(np.fft.rfft(frames)) / 240 + 1e-30)
            shades = np.clip(255 * (1 + level / 110), 0, 255)
            shades = shades.reshape(min(len(frames), 2000), -1, 481).max(axis=1)
            with Image.open(path.with_suffix(".png")) as picture:
                assert_allclose(np.asarray(picture), shades.T[::-1], atol=0.7)

    def test_each_mel_band_sums_its_triangle(self):
        signal, path = recording(9000)
        tool.execute([self.program, "--mel", path, path.with_suffix(".png")])
        with wave.open(str(path)) as file:
            rate = file.getframerate()
        frames = sliding_window_view(np.pad(signal, 480), 960)[::120] * np.hanning(961)[:-1]
        mels = np.linspace(0, 2595 * np.log10(1 + rate / 2 / 700), 82)
        edges = sliding_window_view(700 * (10 ** (mels / 2595) - 1), 3)
        bank = [np.interp(np.fft.rfftfreq(960, 1 / rate), band, [0, 1, 0]) for band in edges]
        level = 10 * np.log10(bank @ abs(np.fft.rfft(frames) / 240).T ** 2 + 1e-30)
        with Image.open(path.with_suffix(".png")) as picture:
            assert_allclose(np.asarray(picture), np.clip(255 * (1 + level / 110), 0, 255)[::-1],
                            atol=0.7)

    def test_bad_files_are_named(self):
        _, path = recording(9)
        for arguments, message in (([__file__, path.with_suffix(".png")], "py: it is not a WAV"),
                                   ([path, path.parent / "no/x.png"], "x.png: No such file")):
            result = tool.execute([self.program, *arguments], check=False)
            self.assertEqual(result.returncode, 1)
            self.assertIn(message, result.stderr)


class Mdct(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.program = build("mdct", "rebuild")

    def rebuild(self, path, *floor):
        """The samples, the percentage kept, and the ratio of signal to error."""
        output = tool.execute([self.program, path, path.with_name("out.wav"), *floor]).stdout
        with wave.open(str(path.with_name("out.wav"))) as file:
            self.assertEqual(file.getparams()[:3], (1, 2, RATE))
            samples = np.frombuffer(file.readframes(1 << 30), "<i2") / 32768
        return samples, *map(float, re.findall(r"(\S+) (?:%|dB)", output))

    def test_every_sample_comes_back(self):
        for count in 1, 480, 20001:
            signal, path = recording(count)
            samples, kept, ratio = self.rebuild(path)
            assert_array_equal(samples, signal)
            self.assertEqual(kept, 100)
            self.assertGreater(ratio, 125)

    def test_dropping_coefficients_follows_the_definition(self):
        signal, path = recording(9600)
        n, k = np.ogrid[:960, :480]
        basis = (np.sin(np.pi * (n + 0.5) / 960) * np.cos(np.pi / 480 * (n + 240.5) * (k + 0.5))
                 / np.sqrt(240))
        coefficients = sliding_window_view(np.pad(signal, 480), 960)[::480] @ basis
        mask = abs(coefficients) >= 0.1
        frames = (coefficients * mask) @ basis.T
        expected = (frames[:-1, 480:] + frames[1:, :480]).ravel()
        samples, kept, ratio = self.rebuild(path, "-20")
        assert_allclose(samples, expected, atol=1 / 32768)
        assert_allclose([kept, ratio], [100 * mask.mean(), 20 * np.log10(
            np.linalg.norm(signal) / np.linalg.norm(expected - signal))], atol=0.06)

    def test_bad_arguments(self):
        _, path = recording(9)
        for arguments, status in (([path], 2), ([path, "/dev/null", "loud"], 2),
                                  ([path, "/dev/full"], 1), ([__file__, "/dev/null"], 1)):
            self.assertEqual(tool.execute([self.program, *arguments], check=False).returncode, status)
