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
        tool.require("sndfile-spectrogram")
        from PIL import Image
        folder, environment = stand_in("libfftw3.so.3", "-t rdft -N 2048")
        self.assert_loads("sndfile-spectrogram", folder, environment)
        time = np.arange(16000) / 8000
        with wave.open(str(folder / "sweep.wav"), "wb") as sound:
            sound.setparams((1, 2, 8000, 0, "NONE", ""))
            sound.writeframes((2e4 * np.sin(6e3 * time**2)).astype("<i2").tobytes())
        pictures = []
        for variables in (os.environ, environment):
            tool.execute("sndfile-spectrogram --no-border sweep.wav 200 300 picture.png",
                         cwd=folder, env=variables)
            pictures.append(np.asarray(Image.open(folder / "picture.png"), int))
        self.assertGreater(len(np.unique(pictures[0].reshape(200 * 300, -1), axis=0)), 100)
        self.assertLessEqual(abs(pictures[0] - pictures[1]).max(), 1)
