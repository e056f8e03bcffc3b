"""Programs from Debian, unchanged, on a generated library in the place of FFTW's."""

import os
import unittest
import wave

import numpy as np

from api import common
from support import tool


def stand_in(name, options):
    """A folder with the shared library, and an environment in which programs find it first."""
    folder = common.generate(f"--api fftw -O size {options}")
    common.cc(folder, f"-O1 -shared -fPIC -Wl,-soname,{name} api.c -o {name} -lm")
    return folder, {**os.environ, "LD_LIBRARY_PATH": str(folder), "LD_BIND_NOW": "1"}


class Programs(unittest.TestCase):
    def assert_loads(self, program, folder, environment):
        tracing = {**environment, "LD_TRACE_LOADED_OBJECTS": "1"}
        listing = tool.execute([program], env=tracing).stdout
        found = [line.split()[2] for line in listing.splitlines() if "libfftw" in line]
        self.assertEqual([os.path.dirname(path) for path in found], [str(folder)])

    def test_minimodem_decodes_its_own_recording(self):
        """It plans 240 points at 1200 baud, and at 300 baud 960, which are not listed."""
        tool.require("minimodem")
        folder, environment = stand_in("libfftw3f.so.3", "--type float -t rdft -N 240,2048")
        self.assert_loads("minimodem", folder, environment)
        message = "The quick brown fox jumps over the lazy dog, 0123456789 times.\n"
        for baud in (1200, 300):
            tool.execute(f"minimodem --tx -f sound.wav {baud}", input=message, cwd=folder,
                         env=environment)
            heard = tool.execute(f"minimodem --rx -q -f sound.wav {baud}", cwd=folder,
                                 env=environment)
            self.assertEqual(heard.stdout, message)

    def test_sndfile_spectrogram_draws_the_same_picture(self):
        """It plans 1200 points, in double and in the halfcomplex layout."""
        tool.require("sndfile-spectrogram")
        from PIL import Image
        work, time = tool.scratch(), np.arange(16000) / 8000
        with wave.open(str(work / "sweep.wav"), "wb") as sound:
            sound.setparams((1, 2, 8000, 0, "NONE", ""))
            sound.writeframes((2e4 * np.sin(6e3 * time**2)).astype("<i2").tobytes())

        def picture(environment):
            tool.execute("sndfile-spectrogram --no-border sweep.wav 200 300 picture.png", cwd=work,
                         env=environment)
            return np.asarray(Image.open(work / "picture.png"), int)

        expected = picture(os.environ)
        self.assertGreater(len(np.unique(expected.reshape(200 * 300, -1), axis=0)), 100)
        for size in (1200, 4096):
            folder, environment = stand_in("libfftw3.so.3", f"-t rdft -N {size}")
            self.assert_loads("sndfile-spectrogram", folder, environment)
            self.assertLessEqual(abs(picture(environment) - expected).max(), 1)
