"""Microcontrollers give the host's bits."""

import re
import unittest

import numpy as np

from bench.mcu import boards
from fixed import signals
from support import native, reference, tool
from support.case import Case

CASES = [
    Case(256, type="q15", options=signals.LOOPED),
    Case(256, type="q31", options=signals.LOOPED),
    Case(128, "rdft", "q15", inverse=True, norm="ortho", options=signals.LOOPED),
    Case(64, "rdft", "q31", norm="none", options=signals.LOOPED),
    Case(32, type="q15"),
    Case(16, "dct2", "q31"),
    Case(60, type="q15", norm="block", options="-O size", window="hann"),
]
SMALL = Case(256, type="q15", options=signals.LOOPED)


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

    def test_cortex_m4_without_unaligned_access(self):
        usual = boards.run_arm(SMALL, SMALL.noise(), "m4", count=True)
        strict = boards.run_arm(SMALL, SMALL.noise(), "m4", "-O2 -mno-unaligned-access", count=True)
        np.testing.assert_array_equal(strict.results, usual.results)
        self.assertNotIn("memcpy", strict.symbols)
        self.assertLess(strict.instructions, 1.25 * usual.instructions)

    def test_clang(self):
        for case in CASES[1:3]:
            self.compare(case, lambda cells, case=case: boards.run_arm(case, cells, "m4",
                                                                       compiler="clang"))

    def test_each_architecture_gets_instructions_that_it_has(self):
        source = native.paste([Case(32, type=name, options="--kernel 4 --loop")
                               for name in ("q15", "q31")])
        for compiler in boards.COMPILERS.values():
            tool.require(compiler.split()[0])
            for machine, has_dsp in [("armv5te -marm", False), ("armv6 -marm", True),
                                     ("armv6 -mthumb", False), ("armv6t2 -mthumb", True),
                                     ("armv7-m -mthumb", False), ("armv7-a -mthumb", True),
                                     ("armv8-m.base -mthumb", False),
                                     ("armv8-m.main+dsp -mthumb", True)]:
                flags = f"-O1 -march={machine} -mfloat-abi=soft {native.WARNINGS} -c"
                listing = tool.execute(["arm-none-eabi-objdump", "-d",
                                        native.compile_c(source, flags, compiler)]).stdout
                self.assertEqual("smlawb" in listing or "smmlar" in listing, has_dsp,
                                 (compiler, machine))

    def test_sections_hold_everything(self):
        """On Cortex-M0, Q31 calls a helper. Two files may ask for different sections."""
        tool.require(boards.ARM)
        source = "".join(tool.generate(f"-N 64 -t rdft --type q31 --kernel 8 --loop --name {name} "
                                       f"-D section=.{name} -D table-section=.{name}_tables")
                         for name in ("fast", "slow"))
        path = native.compile_c(source, f"-O2 -c {boards.CORES['m0'][1]}", boards.ARM)
        listing = tool.execute(["arm-none-eabi-size", "-A", path]).stdout
        self.assertEqual(boards.section_bytes(listing, "text|rodata|data"), 0)
        for part in r"\b", "_tables":
            self.assertGreater(boards.section_bytes(listing, "fast" + part), 0)
            self.assertEqual(boards.section_bytes(listing, "fast" + part),
                             boards.section_bytes(listing, "slow" + part))

    def test_rv32imc(self):
        for case, compiler in (CASES[0], "gcc"), (CASES[1], "gcc"), (CASES[3], "clang"):
            self.compare(case, lambda cells, case=case, compiler=compiler: boards.run_riscv(
                case, cells, compiler=compiler), rows=2)

    def test_q31_on_rv32imc_takes_no_more_instructions_than_cmsis_dsp(self):
        case = Case(256, type="q31", options="-O size")
        for compiler in boards.RISCV_COMPILERS:
            run = boards.run_riscv(case, case.noise(), count=True, compiler=compiler)
            self.assertLessEqual(run.instructions, 19499, compiler)

    def test_atmega328p(self):
        for case in [Case(256, "rdft", "q15", options="-O size"), SMALL, Case(64, "rdft", "q15"),
                     Case(64, "rdft", "q31", True, "none", options="--kernel 8 --loop")]:
            run = self.compare(case, lambda cells, case=case: boards.run_avr(case, cells), rows=2)
            self.assertEqual(run.ram, 0, case)

    def test_float_tables_stay_in_the_flash_of_an_atmega328p(self):
        case = Case(64, "rdft", "float", options="-O size")
        run = boards.run_avr(case, case.noise())
        self.assertEqual(run.ram, 0)
        self.assertLess(reference.error(case, case.noise(), run.results), 4)

    def test_instructions_are_counted_one_by_one(self):
        """Straight-line code executes each of its instructions once."""
        case = Case(8, type="q15")
        run = boards.run_arm(case, case.noise(), "m4", count=True)
        path = native.compile_c(tool.generate(str(case)), f"-O2 -S {boards.CORES['m4'][1]}",
                                boards.ARM)
        self.assertEqual(run.instructions, len(re.findall(r"^\t[a-z]", path.read_text(), re.M)))
