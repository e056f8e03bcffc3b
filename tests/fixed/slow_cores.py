"""Microcontrollers give the host's bits."""

import re
import unittest

import numpy as np

from bench.mcu import boards
from fixed import signals
from support import native, tool
from support.case import Case

CASES = [
    Case(256, type="q15", options=signals.LOOPED),
    Case(256, type="q31", options=signals.LOOPED),
    Case(128, "rdft", "q15", inverse=True, norm="ortho", options=signals.LOOPED),
    Case(64, "rdft", "q31", norm="none", options=signals.LOOPED),
    Case(32, type="q15"),
    Case(16, "dct2", "q31"),
]


class Cores(unittest.TestCase):
    def compare(self, case, run, rows=6):
        cells = signals.mixture(case, rows)
        result = run(cells)
        np.testing.assert_array_equal(result.results, native.build(case)(cells), str(case))
        return result

    def test_cortex_m0(self):
        for case in CASES:
            result = self.compare(case, lambda cells, case=case: boards.run_arm(case, cells, "m0"))
            # A 64-bit product or floating point would come from the compiler's library.
            self.assertIn("transform", result.symbols)
            if case.type == "q15":
                self.assertEqual([name for name in result.symbols if "aeabi" in name], [], case)

    def test_cortex_m4(self):
        for case in CASES:
            self.compare(case, lambda cells, case=case: boards.run_arm(case, cells, "m4"))

    def test_cortex_m4_without_dsp_instructions(self):
        flags = "-O1 -DAMQFT_PORTABLE"
        self.compare(CASES[0], lambda cells: boards.run_arm(CASES[0], cells, "m4", flags))

    def test_atmega328p(self):
        for options in "", signals.LOOPED:
            case = Case(64, "rdft", "q15", options=options)
            self.compare(case, lambda cells, case=case: boards.run_avr(case, cells), rows=2)

    def test_instructions_are_counted_one_by_one(self):
        """Straight-line code executes each of its instructions once."""
        case = Case(8, type="q15")
        run = boards.run_arm(case, case.noise(), "m4", count=True)
        path = native.compile_c(tool.generate(str(case)), f"-O2 -S {boards.CORES['m4'][1]}",
                                boards.ARM)
        self.assertEqual(run.instructions, len(re.findall(r"^\t[a-z]", path.read_text(), re.M)))
