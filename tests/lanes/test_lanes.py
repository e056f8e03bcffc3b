"""Fixed point in vectors on this processor: equal bits, no overflow, and the noise."""

import json
import re
import unittest

import numpy as np

from lanes import cases, units
from support import native, reference, tool


def decibels(case, rows, results):
    exact = reference.expected(case, rows).astype(float)
    return 10 * np.log10(np.sum(exact ** 2) / np.sum((results - exact) ** 2))


def noise(case, most, rows=16):
    return np.random.default_rng(1).integers(-most, most + 1, (rows, case.cells)).astype(case.dtype)


class Units(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.job = units.Job(cases.fixed(cases.QUICK))
        cls.results = cls.job.run(units.CHECKED_SCALAR)

    def test_the_worst_inputs_overflow_nothing(self):
        cases.check_errors(self, self.job, self.results)

    def test_every_width_gives_the_bits_of_scalar_code(self):
        for unit in (units.SSE2, units.AVX2):
            cases.check_same_bits(self, self.job, self.results, unit)


class Noise(unittest.TestCase):
    def test_no_more_than_cmsis_dsp(self):
        """Its figures at N = 256, for noise within a quarter of full scale."""
        for kind, least in (("q15", 54.2), ("q31", 147)):
            case = units.parse(f"256 --type {kind} -O size --simd")
            source = tool.generate(str(case))
            rows = noise(case, np.iinfo(case.dtype).max // 4)
            results = native.Library(source).call(case, rows)
            self.assertGreater(decibels(case, rows, results), least)

    def test_the_manual_quotes_the_noise(self):
        page = (tool.ROOT / "docs/microcontrollers.md").read_text()
        rows = re.findall(r"^\| `(--type q\d+)` \|(.*)\|$", page, re.M)
        self.assertEqual(len(rows), 2)
        for options, figures in rows:
            output = tool.generate(f"-N 64,256,1024 {options} -O size --simd --accuracy=json")
            for shown, row in zip(figures.split("|"), json.loads(output)):
                self.assertAlmostEqual(float(shown), row["snr_db"], delta=0.3, msg=options)

    def test_an_unscaled_inverse_keeps_quiet_signals(self):
        case = units.parse("1024 -t rdft --type q15 --inverse --norm forward --simd")
        inverse = native.build(case)
        impulse = np.zeros(1024, np.int16)
        impulse[0] = 100
        np.testing.assert_array_equal(inverse(impulse), 100)
        signal = noise(case, 4000, rows=4)
        back = inverse(native.build(case.but(inverse=False))(signal))
        self.assertLess(np.sqrt(np.mean((back - signal.astype(float)) ** 2)), 26)

    def test_block_scaling_keeps_60_decibels_of_quiet_noise(self):
        case = units.parse("256 --type q15 --norm block --simd")
        function, rows = native.build(case), noise(case, 100)
        results = function(rows) * 2.0 ** np.array(function.library.exponents)[:, None]
        self.assertGreater(decibels(case, rows, results), 60)


class Options(unittest.TestCase):
    def test_the_audit_follows_the_code(self):
        for options in ("-N 120 --type q15", "-N 64 -t rdft --type q31 --norm block"):
            tool.generate(f"{options} --simd --verify")
            self.assertEqual(tool.run(f"{options} --simd").stderr, "")

    def test_named_widths_and_dispatch_give_the_same_bits(self):
        tool.require_cpu("avx2", "fma")
        case = units.parse("64 --type q15")
        first, *others = native.build_all([case.but(options=f"--simd{width}")
                                           for width in ("", "=128", "=256", "=512", "=dispatch")])
        rows = units.inputs(case)
        for function in others:
            np.testing.assert_array_equal(function(rows), first(rows))

    def test_the_printed_plan_makes_the_same_code(self):
        source = tool.generate("-N 96 --type q15 --simd")
        plan = re.search(r"Plan: +(\S+)", source)[1]
        again = tool.generate(f"-N 96 --type q15 --simd --factors {plan}")
        self.assertEqual(source.split("*/", 1)[1], again.split("*/", 1)[1])
