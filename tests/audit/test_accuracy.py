"""--accuracy against compiled code, and the warning against --accuracy."""

import json
import re
import unittest

import numpy as np

from support import native, reference, tool
from support.case import Case


def accuracy(options):
    return json.loads(tool.generate(f"{options} --accuracy=json"))


class AgainstCompiledCode(unittest.TestCase):
    def compare(self, cases, flags="-O0 -ffp-contract=off"):
        for case, function in zip(cases, native.build_all(cases, flags)):
            (row,) = accuracy(case)
            self.assertAlmostEqual(row["units"] / function.error(rows=128), 1, delta=0.2, msg=case)

    def test_every_variant(self):
        self.compare([Case(128, "rdft", options=f"-v {variant}") for variant in range(1, 9)])

    def test_other_options(self):
        self.compare([
            Case(256),
            Case(64, type="float", layout="split", inverse=True),
            Case(64, options="-a johnson-frigo"),
            Case(32, "dct4", norm="ortho", type="float"),
            Case(64, "rdft", layout="padded", inputs=(0, 15), bins=(3, 20)),
            Case(4096, options="--kernel 16 --loop"),
            Case(60, "rdft", window="hann", out_of_place=True, stride=2),
            Case(18, "mdct", inverse=True, window="vorbis"),
            Case(6, "dct2", rows=5),
            Case(67, type="float", batch=True, out_of_place=True, distance=9, options="--loop"),
        ])

    def test_constants_on_the_fly(self):
        for case in (Case(32, type="float"), Case(256, type="float", options="--kernel 16 --loop")):
            computed = case.but(options=f"{case.options} --constants on-the-fly")
            (plain,), (row,) = accuracy(case), accuracy(computed)
            measured = native.build(computed, "-O0 -ffp-contract=off").error(rows=512)
            self.assertAlmostEqual(row["units"] / measured, 1, delta=0.02, msg=case)
            self.assertGreater(row["units"] / plain["units"], 1.04, case)

    def test_a_slow_wave_on_a_large_mean(self):
        case, draw = Case(1024, type="float"), np.random.default_rng(1)
        turns = np.arange(1024) / 1024 + draw.uniform(0, 1, (32, 1))
        waves = draw.uniform(1, 2, (32, 1)) * (1 + np.sin(2 * np.pi * turns))
        cells = waves.astype(np.complex64).view(np.float32)
        measured = reference.error(case, cells, native.build(case)(cells))
        (row,) = accuracy(case)
        self.assertAlmostEqual(row["wave_units"] / measured, 1, delta=0.3)
        self.assertGreater(row["wave_units"], 3 * row["units"])

    def test_fused_and_vector_code(self):
        tool.require_cpu("fma", "avx2")
        self.compare([Case(64, options="--fma"), Case(128, type="float", options="--simd=256"),
                      Case(8, "dct2", batch=True, options="--simd=256")],
                     "-O2 -mavx2 -mfma -ffp-contract=fast")

    def test_fixed_point(self):
        cases = [Case(64, type="q15"), Case(64, "rdft", type="q31"),
                 Case(256, type="q15", options="--kernel 16 --loop")]
        for case, function in zip(cases, native.build_all(cases)):
            cells = case.noise(64) // 2
            exact = reference.expected(case, cells)
            noise = function(cells) - exact
            (row,) = accuracy(case)
            self.assertAlmostEqual(row["snr_db"], 10 * np.log10((exact**2).sum() / (noise**2).sum()),
                                   delta=0.5, msg=case)
            self.assertAlmostEqual(row["units"] / np.sqrt(12 * (noise**2).mean()), 1, delta=0.1)


class Edges(unittest.TestCase):
    def test_a_transform_without_error(self):
        (row,) = accuracy("-N 1")
        self.assertEqual([row["units"], row["snr_db"]], [0, None])

    def test_unscaled_fixed_point_gets_input_that_does_not_saturate(self):
        (row,) = accuracy("-N 64 --type q15 --norm none")
        self.assertGreater(row["snr_db"], 50)


class Warnings(unittest.TestCase):
    def test_it_appears_exactly_when_two_digits_are_lost(self):
        warned = set()
        for row in accuracy("-v 1..8 -N 64..512"):
            message = tool.run(f"-v {row['variant']} -N {row['size']}").stderr
            found = re.search(r"loses .* \((\S+) rounding units\)", message)
            self.assertEqual(bool(found), row["units"] > 100, row)
            if found:
                self.assertAlmostEqual(float(found[1]) / row["units"], 1, delta=0.01)
                warned.add((row["variant"], row["size"]))
        self.assertEqual(warned, {(v, n) for v in range(5, 9) for n in [256, 512]})

    def test_a_note_where_unfactored_code_loses_a_digit(self):
        self.assertRegex(tool.run("-N 1024 --type float").stderr, "note: .*slow wave.*--kernel 16")
        self.assertIn("--kernel 16", tool.generate("-N 1024 --type float --accuracy"))
        for options in ("-N 1024 --type float --kernel 16", "-N 128", "-N 256"):
            self.assertNotIn("rounding units", tool.run(options).stderr)
            self.assertNotIn("--kernel", tool.generate(f"{options} --accuracy"))

    def test_the_ways_out_work(self):
        self.assertRegex(tool.run("-v 6 -N 256").stderr, "-v 2.*--kernel 16")
        self.assertEqual(tool.run("-v 6 -N 256 --kernel 16").stderr, "")
        self.assertRegex(tool.run("-v 6 -N 256 -t dct4").stderr, "-v 2.*--kernel 16")
        self.assertEqual(tool.run("-v 6 -N 256 -t dct4 --kernel 16").stderr, "")
