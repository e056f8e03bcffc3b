"""Generated code under the flags, names and element types that people's builds bring."""

import re
import unittest

import numpy as np

from front import helpers
from support import native, tool
from support.case import Case
from toolchains.table import KINDS

AVX2 = "-mavx2 -mfma"


def failure(source, flags, compiler):
    """What a compiler says of a text that it must refuse."""
    result = tool.execute(f"{compiler} {flags} -fsyntax-only -", check=False, input=source)
    if result.returncode == 0:
        raise AssertionError(f"{compiler} {flags} accepted the code")
    return result.stderr


class Constants(unittest.TestCase):
    def test_single_precision_constants_stop_the_build_by_name(self):
        tool.require("gcc", "g++")
        flag = "-fsingle-precision-constant"
        for options, language in (("", "c"), ("--simd", "c"), ("--constants on-the-fly", "c"),
                                  ("--template cpp", "c++ -std=c++17")):
            message = failure(tool.generate(f"-N 8 {options}"), f"-x {language} {flag}", "gcc")
            self.assertIn("fsingle_precision_constant", message)
        for harmless in (Case(8, type="float"), Case(4, norm="forward")):
            self.assertLess(native.build(harmless, flag, "gcc").error(), 2)

    def test_integers_are_refused_only_where_there_are_constants(self):
        def source(size):
            return (tool.generate(f"-N {size} --template cpp --name f")
                    + "void g(int *x) { f(x); }\n")

        self.assertIn("use no integers", failure(source(8), "-x c++ -std=c++17", "c++"))
        native.compile_c(source(4), f"-x c++ -std=c++17 -c {native.WARNINGS}", "c++")


class Fusing(unittest.TestCase):
    def check_no_fusing(self, compiler):
        tool.require(compiler)
        tool.require_cpu("avx2", "fma")
        for options in ("--simd", "--simd=dispatch", "--fma"):
            source = tool.generate(f"-N 32 --type float {options}")
            fused, apart = (native.compile_c(source, f"-S -O2 {AVX2} {flag}", compiler).read_text()
                            for flag in ("", "-DAMQFT_NO_FUSING"))
            self.assertRegex(fused, "vfn?m(add|sub)")
            self.assertNotRegex(apart, "vfn?m(add|sub)")

    def test_gcc_can_be_stopped(self):
        self.check_no_fusing("gcc")

    def test_clang_can_be_stopped(self):
        self.check_no_fusing("clang")

    def test_one_width_without_fusing_gives_equal_bits(self):
        tool.require_cpu("avx2", "fma")
        case = Case(64, type="float", options="--simd=128")
        first, *others = (native.build(case, f"{flags} -DAMQFT_NO_FUSING")(case.noise(4))
                          for flags in ("-O0", f"-O2 {AVX2}", "-O3 -march=native"))
        for result in others:
            np.testing.assert_array_equal(result, first)
        self.assertFalse(np.array_equal(native.build(case, f"-O2 {AVX2}")(case.noise(4)), first))

    def test_equal_rows_give_equal_bits(self):
        for flags, needs in (("-O2", []), (f"-O2 {AVX2}", ["avx2", "fma"])):
            tool.require_cpu(*needs)
            cases = [Case(size, transform, "float", batch=True, options="--simd")
                     for size, transform in ((8, "rdft"), (8, "cdft"), (16, "dct2"), (32, "rdft"))]
            for function in native.build_all(cases, flags):
                cells = function.case.cells
                for row in (np.arange(1, cells + 1), function.case.noise()[0]):
                    with self.subTest(f"{function.case} {flags}"):
                        self.assertEqual(len(np.unique(function(np.tile(row, (9, 1))), axis=0)), 1)


class Warnings(unittest.TestCase):
    def test_no_old_style_cast_and_no_unused_macro(self):
        tool.require("g++")
        flags = f"-x c++ -std=c++17 -fsyntax-only {native.WARNINGS} -Wold-style-cast -Wunused-macros"
        # One by one, since each file's guards would count as uses of the macros before it.
        for arguments in [*map(str, KINDS), "-N 64", "-N 64 --template cpp"]:
            with self.subTest(arguments):
                tool.execute(f"g++ {flags} -", input=tool.generate(arguments))


class Names(unittest.TestCase):
    def test_a_name_is_refused_where_it_would_not_compile(self):
        for arguments in ("--name isnan", "--name iswalpha", "--name va_start", "--name nextafterf",
                          "--name SIZE_MAX --type q15", "--name INT16_C --type q31",
                          "--name amqft_float4 --simd --type float"):
            with self.subTest(arguments):
                self.assertIn("reserved", tool.refusal(f"-N 8 {arguments}"))

    def test_and_only_there(self):
        for arguments in ("--name SIZE_MAX", "--name amqft_float4", "--name vec --simd",
                          "--name src --loop", "--name done --batch", "--name k1 --simd"):
            with self.subTest(arguments):
                native.compile_c(tool.generate(f"-N 32 {arguments}"), f"-c {native.WARNINGS}")


class Text(unittest.TestCase):
    def test_a_quoted_string_has_no_trigraph(self):
        value = 'a??/"???= ??( ??) ??! ??< ??> ??- ??/'
        quoted = helpers.printed(f'out:write(require("text").quote([[{value}]]))')
        program = f'#include <stdio.h>\nint main(void) {{ return fputs({quoted}, stdout) < 0; }}\n'
        self.assertEqual(helpers.run_program(program), value)
        self.assertEqual(eval(quoted), value)

    def test_tables_go_to_their_section(self):
        source = tool.generate("-N 256 --loop --simd -D table-section=.slow -D section=.fast")
        table = tool.execute(["objdump", "-t", native.compile_c(source, f"-c {native.WARNINGS}")])
        sections = re.findall(r"^\w+ .* O (\S+)\s+\w+ fft256", table.stdout, re.M)
        self.assertEqual(set(sections), {".slow"})
        self.assertIn("-D table-section takes", tool.refusal("-N 2 -D 'table-section=a\"b'"))
