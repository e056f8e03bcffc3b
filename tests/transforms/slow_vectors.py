"""Vector code at large sizes, and on emulated processors: NEON, and x86 without AVX."""

import signal
import unittest

import numpy as np

from support import native, reference, tool
from support.case import BOTH_WAYS, DFTS, FLOATING, Case, grid
from transforms.common import WIDTHS, check, width_flags

LIMIT = 3


class LargeSizes(unittest.TestCase):
    def check_unrolled(self, width):
        flags = f"-O0 {width_flags(width)}"
        check(grid([512, 2048], DFTS, type=FLOATING, options=f"--simd={width}") +
              grid([4096], DFTS, type="float", options=f"--simd={width}") +
              grid([1024], DFTS, type=FLOATING, inverse=True, options=f"--simd={width}"),
              LIMIT, flags)

    def test_unrolled_128(self):
        self.check_unrolled(128)

    def test_unrolled_256(self):
        self.check_unrolled(256)

    def test_unrolled_512(self):
        self.check_unrolled(512)

    def test_loops_up_to_65536(self):
        for width in WIDTHS:
            options = f"--simd={width} --loop"
            check(grid([8192, 65536], DFTS, type=FLOATING, options=options) +
                  grid([8192], DFTS, every_layout=True, inverse=True, options=options),
                  4, f"-O1 {width_flags(width)}")


def driver(cases, rows):
    """A main() that transforms `rows` of each case from standard input to standard output."""
    text = "#include <stdio.h>\nint main(void) {\n"
    for i, case in enumerate(cases):
        # The array starts one element past an aligned address.
        cells, length = rows * case.cells, case.cells // case.arrays
        arrays = [f"x + {1 + array * rows * length} + row * {length}" for array in range(case.arrays)]
        text += f"""{{
            static {case.c_type} x[{cells + 1}] __attribute__((aligned(64)));
            if (fread(x + 1, sizeof *x, {cells}, stdin) != {cells})
                return 1;
            for (int row = 0; row < {1 if case.batch else rows}; row++)
                f{i}({", ".join(arrays + [str(rows)] * case.batch)});
            fwrite(x + 1, sizeof *x, {cells}, stdout);
        }}\n"""
    return text + "return 0;\n}\n"


class Emulated(unittest.TestCase):
    ROWS = 19

    def cases(self, simd):
        return (grid([2, 16, 128], DFTS, type=FLOATING, inverse=BOTH_WAYS, options=simd) +
                grid([32], DFTS, every_layout=True, type="float", options=simd) +
                grid([2048], DFTS, type="float", options=f"{simd} --loop") +
                grid([8], ["cdft", "dct2"], type=FLOATING, batch=True, options=simd))

    def build(self, cases, compiler):
        return native.compile_c(native.paste(cases) + driver(cases, self.ROWS),
                                f"-std=c99 -O1 -static {native.WARNINGS}", compiler)

    def check_run(self, cases, command):
        inputs = [case.noise(self.ROWS) for case in cases]
        stream = b"".join(np.stack(np.hsplit(cells, case.arrays)).tobytes()
                          for case, cells in zip(cases, inputs))
        output, at = tool.execute(command, input=stream, text=False).stdout, 0
        for case, cells in zip(cases, inputs):
            result = np.frombuffer(output, case.dtype, cells.size, at)
            result = np.hstack(result.reshape(case.arrays, self.ROWS, -1))
            self.assertLess(reference.error(case, cells, result), LIMIT, f"{case} in {command}")
            at += cells.nbytes

    def test_neon(self):
        compiler = "aarch64-linux-gnu-gcc"
        tool.require(compiler, "qemu-aarch64")
        cases = self.cases("--simd") + [Case(64, options=f"--simd={choice}")
                                        for choice in ("dispatch", 128, 512)]
        self.check_run(cases, ["qemu-aarch64", self.build(cases, compiler)])
        assembly = native.compile_c(tool.generate("-N 64 --type float --simd"), "-S -O1", compiler)
        self.assertRegex(assembly.read_text(), r"fadd\tv\d+\.4s")

    def test_dispatch_on_older_processors(self):
        tool.require_cpu("sse2")
        tool.require("qemu-x86_64")
        cases = self.cases("-O speed") + [Case(64, options="--simd=dispatch")]
        program = self.build(cases, "gcc")
        for processor in ("qemu64", "Nehalem", "SandyBridge", "Haswell", "Haswell,-fma",
                          "Haswell,-xsave"):
            self.check_run(cases, ["qemu-x86_64", "-cpu", processor, program])

    def test_the_emulator_refuses_instructions_that_its_processor_lacks(self):
        tool.require_cpu("sse2")
        tool.require("qemu-x86_64")
        cases = [Case(64, options="--simd")]
        program = self.build(cases, "gcc -mavx2 -mfma")
        result = tool.execute(["qemu-x86_64", "-cpu", "Nehalem", program], check=False, text=False,
                              input=cases[0].noise(self.ROWS).tobytes(), cwd=tool.scratch())
        self.assertEqual(result.returncode, -signal.SIGILL)
