"""Programs from Debian, unchanged, on a generated library in the place of FFTW's."""

import os
import unittest
import wave

import numpy as np

from api import common
from support import tool


def stand_in(name, options, folder=None):
    """A folder with the shared library and its links, as the manual makes them, and an environment
    in which programs find them first."""
    folder = folder or tool.scratch()
    tool.generate(f"--api fftw -O size {options} -o api.c", cwd=folder)
    common.cc(folder, f"-O1 -shared -fPIC -Wl,-soname,{name} api.c -o {name} -lm")
    for other in ("_threads.so", "_omp.so"):
        (folder / name.replace(".so", other)).symlink_to(name)
    return folder, {**os.environ, "LD_LIBRARY_PATH": str(folder), "LD_BIND_NOW": "1"}


# Prints the results of every kind of plan that Octave makes, at the sizes that it reads.
OCTAVE = """
rand("state", 1);
sizes = load("sizes.txt");
file = fopen("results", "w");
for type = {"double", "single"}
  for row = sizes'
    x = rand(row', type{1}) - 0.5;
    z = x + i * (rand(row', type{1}) - 0.5);
    for y = {fft(x), fft(z), ifft(z, [], 2), fft(x, [], 2), fft2(x), ifft2(z), fftn(x), ifftn(z), ...
             fft(x(:)), fftconv(x(:), x(:, 1))}
      fwrite(file, [2 * numel(y{1}); real(y{1}(:)); imag(y{1}(:))], "double");
    end
  end
end
fclose(file);
disp(version("-fftw"));
"""


class Programs(unittest.TestCase):
    def assert_loads(self, program, folder, environment):
        tracing = {**environment, "LD_TRACE_LOADED_OBJECTS": "1"}
        listing = tool.execute([program], env=tracing).stdout
        found = [line.split()[2] for line in listing.splitlines() if "libfftw" in line]
        self.assertEqual({os.path.dirname(path) for path in found}, {str(folder)})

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

    def test_octave_agrees_with_itself_on_fftw(self):
        tool.require("octave-cli")
        folder, environment = stand_in("libfftw3.so.3", "-N any --simd=128")
        stand_in("libfftw3f.so.3", "-N any --simd=128 --type float", folder)
        self.assert_loads("octave-cli", folder, environment)
        sizes = [*np.random.default_rng(8).integers(2, 40, (8, 3)), (1009, 6, 1), (44100, 2, 1)]
        np.savetxt(folder / "sizes.txt", sizes)

        def results(environment):
            version = tool.execute(["octave-cli", "--norc", "--no-history", "--eval", OCTAVE],
                                   cwd=folder, env=environment).stdout
            numbers, arrays = np.fromfile(folder / "results"), []
            while len(numbers):
                array, numbers = np.split(numbers[1:], [int(numbers[0])])
                arrays.append(array)
            return "amqft" in version, arrays

        (generated, ours), (also_generated, theirs) = results(environment), results(os.environ)
        self.assertEqual((generated, also_generated, len(ours)), (True, False, 20 * len(sizes)))
        for index, pair in enumerate(zip(ours, theirs, strict=True)):
            common.assert_close(*pair, "double" if index < len(ours) / 2 else "float", index)
