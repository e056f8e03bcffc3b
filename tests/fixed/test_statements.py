"""What the opening comment and --dump say of fixed-point code is true."""

import random
import re
import unittest

import numpy as np

from fixed import signals
from lanes import units
from support import native, reference, tool


def drawn(seed, count):
    draw = random.Random(seed)
    for _ in range(count):
        yield units.parse(" ".join(draw.choice(choices) for choices in (
            ["8", "16", "24", "32", "60", "64", "128"], ["", "", "-t rdft", "-t dct2"],
            ["", "--inverse"], ["--type q15", "--type q31"],
            ["", "--norm none", "--norm ortho", "--norm block"],
            ["--kernel 8 --loop", "--simd=128", "--simd=128 --kernel 4"])))


def inputs(case, rows):
    """Noise, a tone and a click in noise, each at several levels up to the loudest at which no
    result saturates."""
    draw = np.random.default_rng(2)
    noise = draw.uniform(-1, 1, (rows, case.in_cells))
    tone = np.cos(np.outer(draw.uniform(0, 3, rows), np.arange(case.in_cells)))
    click = noise / 100 + np.eye(case.in_cells)[draw.integers(case.in_cells, size=rows)]
    for shape in noise, tone, click:
        peaks = np.abs(shape).max(axis=1)
        if case.norm != "block":
            peaks = np.maximum(peaks, np.abs(reference.expected(case, shape)).max(axis=1))
        for level in 0.99, 0.6, 0.1:
            yield (shape / peaks[:, None] * level * np.iinfo(case.dtype).max).astype(case.dtype)


def rms_error(case, library, cells):
    results = library.call(case, cells)
    exact = reference.expected(case, cells).astype(float)
    if case.norm == "block":
        exact = np.ldexp(exact, -np.array(library.exponents)[:, None])
    return np.sqrt(np.mean((results - exact)[:, case.written] ** 2))


class StatedNoise:
    cases = ()

    def test_input_that_does_not_saturate(self):
        for case in self.cases:
            source = tool.generate(f"{case} --verify")
            stated, library = signals.stated_noise(source), native.Library(source)
            with self.subTest(case=str(case)):
                worst = max(rms_error(case, library, cells) for cells in inputs(case, 32))
                self.assertLess(worst, 1.5 * stated.worst)
                self.assertGreater(worst, stated.worst / 2)
                if stated.amplitude:
                    cells = np.random.default_rng(3).integers(
                        -stated.amplitude, stated.amplitude + 1, (64, case.in_cells))
                    usual = rms_error(case, library, cells.astype(case.dtype))
                    self.assertAlmostEqual(np.log(usual / stated.usual), 0, delta=np.log(1.5))


class Noise(StatedNoise, unittest.TestCase):
    cases = [units.parse("16 --type q15 --norm none --simd=128"), *drawn(1, 2)]


class Exponent(unittest.TestCase):
    def test_it_is_0_for_silence_and_keeps_to_its_range(self):
        """The window leaves nothing of sample 0, and next to nothing of sample 1."""
        for options in "q15 --kernel 4 --loop", "q15 --simd=128", "q31":
            case = units.parse(f"32 -t rdft --window blackman --norm block --type {options}")
            source = tool.generate(str(case))
            least, most = map(int, re.search(r"e is from (-\d+) to (\d+)", source).groups())
            self.assertEqual(least, 1 - np.iinfo(case.dtype).bits)
            library = native.Library(source)
            faint = np.vstack([np.zeros(32), np.eye(32)[:3], -np.eye(32)[:17], -np.ones(32)])
            cells = np.vstack([faint, signals.extremes(case)]).astype(case.dtype)
            results, exponents = library.call(case, cells), np.array(library.exponents)
            self.assertEqual(exponents[0], 0)
            self.assertGreaterEqual(exponents.min(), least)
            self.assertLessEqual(exponents.max(), most)
            np.testing.assert_allclose(np.ldexp(results.astype(float), exponents[:, None])[:22],
                                       reference.expected(case, faint), atol=0.02)


class Text(unittest.TestCase):
    def test_one_line_gives_the_work_area(self):
        for options in "", "-O size", "--kernel 4 --loop", "-O size --work", "--simd=128":
            source = tool.generate(f"-N 64 --type q15 {options}")
            self.assertEqual(source.count("Work area:"), 1, options)

    def test_a_power_goes_with_twice_the_exponent(self):
        self.assertIn("times 4^e", tool.generate("-N 8 --type q15 --norm block --power"))

    def test_retype_dumps_the_steps_that_are_printed(self):
        options = "-N 64 --type q15 --kernel 8 --loop"
        dump, source = tool.generate(f"{options} --dump retype"), tool.generate(options)
        self.assertEqual(re.findall(r"t(\d+) = down t(\d+) (\d+)", dump),
                         re.findall(r"t(\d+) = t(\d+) >> (\d+)", source))
        self.assertIn(" = down ", dump)
        dump = tool.generate("-N 64 --type q15 --simd --dump retype")
        self.assertEqual(re.findall(r"^version (\w+)", dump, re.M), ["256", "128", "helium", "0"])
        self.assertIn("halved", dump)
        self.assertIn(" = rotate ", tool.generate("-N 64 --type float --simd --dump retype"))
