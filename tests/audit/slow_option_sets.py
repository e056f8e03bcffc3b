"""Seeded sets of options from all over the command line are refused, or pass the exact check."""

import random
import unittest

from support import tool

TRANSFORMS = [*["cdft", "rdft"] * 4, "dct0", "dct1", "dct2", "dct3", "dct4", "dst1", "dst4", "mdct",
              "rconv", "cconv", "rfir", "cfir"]
FORMS = ["--loop", "-O size", "-O size --simd", "-O speed --simd=256", "-O speed --simd=512",
         *(f"--simd={width} --loop" for width in (128, 256, 512, "aarch64")), "--simd=128"]
OTHERS = ["--inverse", "--power", "--shift", "--window hann", "--out-of-place", "--stride 3",
          "--out-stride 2", "--accumulate", "--scale -1/3", "--input-type int16", "--work",
          "--output-type int8", "--batch", "--batch --stride 37 --distance 1", "--constants table",
          "--kernel 4", "--layout split", "--layout halfcomplex", "--norm ortho", "--type q15"]


def drawn(draw):
    rank = draw.choice([1, 1, 1, 2, 2, 3, 4])
    most = {1: 300, 2: 30, 3: 9, 4: 5}[rank]
    sizes = [draw.choice([draw.randint(1, most), 1 << draw.randrange(most.bit_length()),
                          draw.choice([17, 37, 41]) if rank < 3 else 6]) for _ in range(rank)]
    first = draw.randrange(sizes[0]) // 2
    band = f"{first}..{draw.randint(first, sizes[0] // 2)}"
    samples = "x".join(str(draw.randint(1, size)) for size in sizes)
    cuts = [f"--samples {samples}", *[f"--inputs {band}", f"--bins {band}"] * (rank == 1)]
    return " ".join([f"-N {'x'.join(map(str, sizes))} -t {draw.choice(TRANSFORMS)}",
                     draw.choice(FORMS), draw.choice(["", "--type float"]),
                     *(option for option in cuts if draw.random() < 0.3),
                     *(option for option in OTHERS if draw.random() < 0.08)])


class OptionSets(unittest.TestCase):
    def test_seeded(self):
        draw, passed = random.Random(1), 0
        for _ in range(300):
            options = drawn(draw)
            result = tool.run(f"{options} --verify -o /dev/null")
            passed += result.returncode == 0
            with self.subTest(options):
                self.assertIn(result.returncode, (0, 2), result.stderr)
        self.assertGreater(passed, 150)
