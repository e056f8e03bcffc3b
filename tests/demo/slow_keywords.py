"""The keyword spotter's front end, built by its own Makefile and run under QEMU, against NumPy."""

import shutil
import unittest
import wave

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.testing import assert_allclose

from front import helpers
from support import tool


def write_recording(path, rate):
    """A rising tone in noise, which fades by 40 dB."""
    time = np.arange(4000) / 16000
    signal = 0.7 * np.sin(2 * np.pi * 14000 * time**2)
    signal += np.random.default_rng(1).uniform(-0.2, 0.2, len(time))
    samples = np.round(32768 * signal * 10 ** (-8 * time)).astype("<i2")
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, rate, len(samples), "NONE", ""))
        file.writeframes(samples.tobytes())
    return samples / 32768


def levels(signal):
    frames = sliding_window_view(signal, 480)[::320] * np.hanning(481)[:-1]
    mels = np.log1p(np.fft.rfftfreq(512, 1 / 16000) / 700)
    edges = sliding_window_view(np.linspace(np.log1p(20 / 700), np.log1p(7600 / 700), 42), 3)
    bank = np.array([np.interp(mels, band, [0, 1, 0]) for band in edges])
    return 10 * np.log10(abs(np.fft.rfft(frames, 512) / 120) ** 2 @ bank.T)


class Keywords(unittest.TestCase):
    def setUp(self):
        tool.require("arm-none-eabi-gcc", "qemu-system-arm")
        self.folder = shutil.copytree(tool.ROOT / "docs/examples", tool.scratch() / "examples")
        self.folder /= "keywords"

    def run_on(self, core, **options):
        return tool.execute(["make", "-s", "run", f"CORE={core}", "WAV=in.wav",
                             "CFLAGS=-O1 -Wall -Wextra -Wconversion -Werror"],
                            cwd=self.folder, env=helpers.user_environment(), **options)

    def test_each_feature_is_its_bands_level(self):
        expected = levels(write_recording(self.folder / "in.wav", 16000))
        for core in "m4", "m55":
            found = np.loadtxt(self.run_on(core).stdout.splitlines())
            assert_allclose(found, expected, atol=1, err_msg=core)

    def test_another_rate_is_refused(self):
        write_recording(self.folder / "in.wav", 44100)
        result = self.run_on("m4", check=False)
        self.assertNotEqual(result.returncode, 0)
        self.assertIn("in.wav: its rate is no multiple of 16 kHz", result.stderr)
