"""Helium, NEON and x86 under GCC and Clang: equal bits in fixed point, and Helium in float."""

import unittest

from bench.mcu import boards
from lanes import cases, units
from support import native, tool


class Fixed(unittest.TestCase):
    def check(self, chosen, first, *others):
        job = units.Job(chosen)
        results = job.run(first)
        cases.check_errors(self, job, results)
        for unit in others:
            cases.check_same_bits(self, job, results, unit)

    def test_helium_and_neon_give_the_bits_of_scalar_code(self):
        self.check(cases.fixed(), units.SCALAR, units.HELIUM.but("-O2"),
                   units.CLANG_HELIUM.but("-O2"), units.NEON, units.AVX2)

    def test_other_compilers_and_flags(self):
        self.check(cases.fixed(cases.QUICK), units.SSE4.but("-O2"), units.CLANG_AVX2,
                   units.CLANG_NEON, units.NEON32, units.HELIUM, units.CLANG_HELIUM.but("-Os"))

    def test_drawn_options(self):
        self.check(list(cases.drawn(1, 10, ["q15", "q31"])), units.SCALAR, units.HELIUM.but("-O1"))


class Helium(unittest.TestCase):
    def test_float(self):
        job = units.Job(cases.floating() + list(cases.drawn(2, 10, ["float"])))
        for unit in (units.HELIUM.but("-O2"), units.CLANG_HELIUM.but("-O3 -ffast-math")):
            with self.subTest(unit=unit.compiler):
                cases.check_errors(self, job, job.run(unit))

    def test_it_compiles_as_cpp(self):
        source = native.paste([units.parse(f"64 -t rdft --type {kind} -O size --simd")
                               for kind in ("float", "q15", "q31")])
        for unit in (units.HELIUM, units.CLANG_HELIUM):
            tool.require(unit.compiler.split()[0])
            native.compile_c(source, f"-x c++ {native.WARNINGS} -c", unit.compiler)

    def test_fewer_instructions_than_cmsis_dsp(self):
        """QEMU's counts are exact. CMSIS-DSP's are those that docs/microcontrollers.md quotes."""
        for options, most in (("--type float", 0.9 * 3935), ("--type float -t rdft", 0.9 * 2842),
                              ("--type q15", 2250), ("--type q31", 3933)):
            case = units.parse(f"256 {options} -O size --simd")
            for compiler in boards.COMPILERS:
                with self.subTest(case=str(case), compiler=compiler):
                    run = boards.run_arm(case, case.noise(), "m55", count=True, compiler=compiler)
                    self.assertLessEqual(run.instructions, most)
                    self.assertLessEqual(run.flash, 8000)
