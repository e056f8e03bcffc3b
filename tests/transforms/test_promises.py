"""What generated code promises, whatever the options: clean builds, a small stack, no state."""

import re
import unittest

from support import native, tool
from support.case import Case, grid
from transforms.common import check

# Between them these use every kind of statement and declaration in floating point.
SCALAR = [
    Case(1), Case(64), Case(32, "rdft", "float", True, "ortho", "padded"),
    Case(16, layout="split", batch=True), Case(8, "dct4", options="--fma"),
    Case(16, "rdft", inputs=(2, 2), bins=(0, 0)), Case(32, options="--constants table -v 3"),
    Case(32, type="float", options="--constants on-the-fly -v 1"),
    Case(512, "rdft", options="--kernel 8 --loop"), Case(32, type="float", options="--kernel 4"),
    Case(6, "mdct", window="hann", out_of_place=True, stride=2, work=True),
    Case(37, "rdft", batch=True, distance=40, options="--loop"),
]
VECTOR = [
    Case(2, options="--simd"), Case(64, type="float", options="--simd"),
    Case(64, "rdft", options="--simd=128"), Case(32, layout="split", options="--simd=256"),
    Case(64, "rdft", "float", True, layout="halfcomplex", options="--simd=512"),
    Case(64, inverse=True, options="--simd=dispatch"), Case(1024, options="--simd --loop"),
    Case(8, "dct2", "float", batch=True, options="--simd=dispatch"),
    Case(30, "rdft", "float", out_of_place=True, window="sine", options="-O speed"),
    Case(6, "dct2", rows=5, work=True, options="--simd=256 --loop"),
]
LIMIT = 8


class Compilers(unittest.TestCase):
    def check_c(self, compiler):
        for flags in ("-O0", "-O2", "-O3 -ffast-math -march=native"):
            check(SCALAR + VECTOR, LIMIT, flags, compiler)

    def test_gcc(self):
        self.check_c("gcc")

    def test_clang(self):
        self.check_c("clang")

    def check_cpp(self, compiler):
        tool.require(compiler)
        source = native.paste(SCALAR + VECTOR)
        for flags in ("-std=c++11", "-std=c++17 -march=native"):
            native.compile_c(source, f"-x c++ {flags} {native.WARNINGS} -c", compiler)

    def test_gcc_as_cpp(self):
        self.check_cpp("g++")

    def test_clang_as_cpp(self):
        self.check_cpp("clang++")

    def test_hints_sit_behind_guards(self):
        for case in SCALAR + [Case(64, options="--simd")]:
            source = re.sub(r"#\s*include.*", "", tool.generate(str(case)))
            bare = native.compile_c(source, "-E -P -undef -std=c99").read_text()
            self.assertNotRegex(bare, r"__\w+|#pragma|_Pragma", str(case))


class Isolation(unittest.TestCase):
    def test_no_library_no_state_and_no_other_public_name(self):
        for case in SCALAR + VECTOR:
            code = native.compile_c(tool.generate(str(case)), "-c -O1 -fno-stack-protector")
            symbols = {tuple(line.split()[-2:])
                       for line in tool.execute(["nm", code]).stdout.splitlines()}
            # Code that asks the processor for its vector width keeps the answer.
            found = {(kind, name) for kind, name in symbols if kind not in "tr" and
                     not re.match(r"AMQFT_width$|_GLOBAL_OFFSET_TABLE_", name)}
            self.assertEqual(found, {("T", case.name)}, str(case))

    def test_fences_catch_a_stray_read_and_guards_a_stray_write(self):
        library = native.Library("void good(double *x) { x[0] = x[3]; }\n"
                                 "void reads(double *x) { x[0] = x[4]; }\n"
                                 "void writes(double *x) { x[-1] = 0; }\n")
        functions = [native.Function(library, Case(2), name) for name in ("good", "reads", "writes")]
        self.assertEqual(native.strays(functions), functions[1:])
        self.assertRaisesRegex(AssertionError, "outside", functions[2], [1, 2, 3, 4])

    def test_names_that_are_prefixes_of_each_other_share_a_file(self):
        for options in ("-N 64", "-N 64 --simd=dispatch", "-N 256 --kernel 16 --loop"):
            names = ["f", "f_1", "f_0", "f1", "f_128", "f_512"]
            native.Library("".join(tool.generate(f"{options} --name {name}") for name in names))


class Stack(unittest.TestCase):
    def check_stack(self, cases, flags, most):
        for case in cases:
            self.assertLessEqual(native.stack_bytes(tool.generate(str(case)), flags), most,
                                 f"{case}, {flags}")

    def test_the_measure_sees_a_chain_of_frames(self):
        source = "".join(f"void f{i}(void) {{ volatile char a[1000]; a[0] = 0; {call} }}\n"
                         for i, call in enumerate(["", "f0();", "f0(); f1();"]))
        self.assertAlmostEqual(native.stack_bytes(source, "-O0"), 3075, delta=75)

    def test_plain_output_optimised(self):
        self.check_stack(grid([16, 32, 64, 256]) + grid([128], ["rdft", "dct2", "dst4"]) +
                         [Case(256, "rdft", "float", True, layout="halfcomplex")], "-O2", 1024)

    def test_plain_output_not_optimised(self):
        self.check_stack(grid([16, 32, 64, 512]) + grid([256], ["rdft", "dct2"]), "-O0", 4096)

    def test_the_comment_of_vector_code_names_the_level(self):
        source = tool.generate("-N 256 --type float --simd")
        self.assertRegex(re.sub(r"\n \* +", " ", source), "few KiB .* -O1 or higher; tens of KiB with -O0")
        self.assertLess(native.stack_bytes(source, "-O1 -march=native"), 8 * 1024)
        self.assertLess(native.stack_bytes(source, "-O0 -march=native"), 100 * 1024)

    @tool.slow
    def test_loops(self):
        cases = [Case(65536, options="--loop"), Case(65536, options="--loop --simd"),
                 Case(65536, "rdft", "float", True, options="--loop --simd"),
                 Case(16384, "rdft", layout="halfcomplex", options="--loop --simd")]
        self.check_stack(cases, "-O2 -march=native", 32768)
