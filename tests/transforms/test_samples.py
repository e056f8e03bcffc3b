"""out/samples/ shows what the generator prints today. `make samples` runs this file to renew it."""

import unittest

from support import tool

FOLDER = tool.ROOT / "out/samples"
SAMPLES = {
    "fft16.c": "-N 16",
    "rfft32_f32.c": "-N 32 -t rdft --type float",
    "dct2_8.c": "-N 8 -t dct2 --norm ortho",
    "fft32_simd.c": "-N 32 --type float --simd=256",
    "fft64_loop.c": "-N 64 --kernel 8 --loop",
    "fft8_q15.c": "-N 8 --type q15",
    "fft256_count.txt": "-N 256 --count",
}


class Samples(unittest.TestCase):
    def test_they_are_current(self):
        found = {path.name: path.read_text() for path in FOLDER.iterdir()}
        stale = [name for name in sorted({*found, *SAMPLES})
                 if name not in SAMPLES or found.get(name) != tool.generate(SAMPLES[name])]
        self.assertEqual(stale, [], "run `make samples`, and read the difference")


if __name__ == "__main__":
    FOLDER.mkdir(parents=True, exist_ok=True)
    for sample, arguments in SAMPLES.items():
        tool.generate([*arguments.split(), "-o", FOLDER / sample])
