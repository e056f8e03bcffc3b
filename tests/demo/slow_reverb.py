"""The example that filters a recording with an impulse response, against NumPy."""

import unittest
import wave

import numpy as np
from scipy.signal import fftconvolve

from demo.test_examples import build, recording
from support import tool


class Reverb(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.program = build("reverb", "reverb")

    def test_it_gives_the_whole_convolution(self):
        for count, taps in (1, 1), (5000, 3), (30001, 144000):
            (signal, path), (response, other) = recording(count), recording(taps)
            tool.execute([self.program, path, other, path.with_name("out.wav")])
            with wave.open(str(path.with_name("out.wav"))) as file:
                samples = np.frombuffer(file.readframes(1 << 30), "<i2") / 32768
            expected = fftconvolve(signal, response)
            np.testing.assert_allclose(samples, expected / max(1, abs(expected).max()),
                                       atol=1.1 / 32768)

    def test_bad_files_are_named(self):
        (_, path), (_, long) = recording(9), recording(144001)
        for response, message in (long, "it is too long"), (__file__, "py: it is not a WAV"):
            result = tool.execute([self.program, path, response, "/dev/null"], check=False)
            self.assertEqual(result.returncode, 1)
            self.assertIn(message, result.stderr)
