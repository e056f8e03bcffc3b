"""Every kind of output on every toolchain of table.py, and what particular compilers must do."""

import os
import re
import unittest

from support import native, tool
from toolchains.table import KINDS, TOOLCHAINS, WINDOWS

VECTORS = "-N 64 --type float --simd"


def check(test, toolchain, wine_prefix=""):
    toolchain.require()
    test.assertIsNone(toolchain.first_failure(KINDS, wine_prefix))
    if toolchain.vectors:
        # A compiler may find a few vectors in scalar code by itself.
        flags = f"{toolchain.compiler} -fno-tree-vectorize -fno-tree-slp-vectorize"
        assembly = type(toolchain)(flags).assembly(VECTORS)
        test.assertGreater(len(re.findall(toolchain.vectors, assembly)), 10)


class Table(unittest.TestCase):
    pass


for name, each in TOOLCHAINS.items():
    setattr(Table, f"test_{name}", lambda self, toolchain=each: check(self, toolchain))


class Particulars(unittest.TestCase):
    def test_windows(self):
        """In one test, as Wine takes long to set up its folder."""
        tool.require("wine", "wineserver")
        prefix = tool.scratch()
        self.addCleanup(tool.execute, "wineserver -k", check=False,
                        env={**os.environ, "WINEPREFIX": str(prefix)})
        for label, toolchain in WINDOWS.items():
            with self.subTest(label):
                check(self, toolchain, prefix)

    def test_mingw_keeps_wide_vectors_off_its_stack(self):
        WINDOWS["mingw"].require()
        for simd in ("--simd", "--simd=dispatch", "--simd=256"):
            self.assertNotIn("ymm", WINDOWS["mingw"].assembly(f"-N 64 --type float {simd}"))

    def test_bare_metal_clang_fuses_without_a_call(self):
        toolchain = TOOLCHAINS["clang_cortex_m4"]
        toolchain.require()
        hosted = type(toolchain)(toolchain.compiler.replace("-ffreestanding", ""))
        assembly = hosted.assembly("-N 16 --type float --fma")
        self.assertIn("vfma.f32", assembly)
        self.assertNotIn("fmaf", assembly)

    def test_clang_spills_to_an_aligned_stack(self):
        TOOLCHAINS["clang_avx2"].require()
        assembly = TOOLCHAINS["clang_avx2"].assembly("-N 128 --type float --simd")
        spills = re.findall(r"vmov([au])p[sd]\s+%ymm.*Spill", assembly)
        self.assertEqual(set(spills), {"a"})

    def test_clang_keeps_to_the_order_of_a_long_part(self):
        tool.require("clang", "clang-19")
        source = tool.generate("-N 128 --simd=512")
        flags = f"-S -O2 -march=skylake-avx512 {native.WARNINGS}"
        fenced, free = (native.compile_c(text, flags, "clang-19").read_text().count("Spill")
                        for text in (source, source.replace(" AMQFT_FENCE;", "")))
        self.assertLess(fenced, free)
        for compiler in ("clang -std=c99", "clang -x c++", "clang-19 -std=c99", "clang-19 -x c++"):
            native.compile_c(source, flags, compiler)

    def test_a_wrong_result_is_noticed(self):
        tool.require("gcc")
        rounding = type(TOOLCHAINS["clang_avx2"])("gcc -Ddouble=float -w")
        self.assertEqual(rounding.first_failure(KINDS[:1], ""), KINDS[0])
