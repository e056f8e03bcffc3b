"""The Verilog pipeline against the C code, a linter and a synthesizer."""

import re
import unittest

import numpy as np

from fixed import signals
from support import native, tool
from support.case import Case

OTHERS = [
    Case(1, type="q15"),
    Case(32, "rdft", "q15", inverse=True, norm="none", options="--kernel 4 --loop"),
    Case(16, type="q15", layout="split", norm="ortho", options="--kernel 4 --loop"),
    Case(32, "rdft", "q31", layout="padded", options="--kernel 4 --loop"),
    Case(9, "dct1", "q31", options="--constants table"),
    Case(16, type="q15", inputs=(0, 3)),
    Case(15, type="q15", window="hann"),
    Case(45, "rdft", "q15", norm="none", options="-O size", out_of_place=True),
    Case(6, "mdct", "q31", inverse=True, out_of_place=True),
    Case(4, "dct2", "q15", rows=4),
    Case(16, type="q15", norm="block", options="--kernel 4 --loop"),
    Case(8, "dct4", "q31", norm="block"),
]


def write_module(case):
    folder = tool.scratch()
    tool.generate(f"{case} --template verilog -o {case.name}.v", cwd=folder)
    return folder


def bus(cells):
    return cells[::-1].astype(cells.dtype.newbyteorder(">")).tobytes().hex()


def simulate(case, cells, results):
    tool.require("iverilog")
    folder = write_module(case)
    tool.generate(f"{case} --template verilog -D bench=true -o bench.v", cwd=folder)
    (folder / "vectors").write_text("".join(f"{bus(a)} {bus(b)}\n" for a, b in zip(cells, results)))
    tool.execute(f"iverilog -g2005 -o bench bench.v {case.name}.v", cwd=folder)
    return tool.execute("vvp bench +vectors=vectors", check=False, cwd=folder)


class Verilog(unittest.TestCase):
    def compare(self, cases):
        for function in native.build_all(cases):
            cells = signals.mixture(function.case, 8)
            results = function(cells)
            if function.case.norm == "block":
                exponents = np.array(function.library.exponents, results.dtype)
                results = np.column_stack([results, exponents])
            run = simulate(function.case, cells, results)
            self.assertIn(f"PASS: {7 + len(cells)} transforms", run.stdout, function.case)

    def test_q15(self):
        self.compare([Case(size, type="q15") for size in (8, 16, 32, 64)])

    def test_q31(self):
        self.compare([Case(size, type="q31") for size in (8, 16, 32, 64)])

    def test_other_options(self):
        self.compare(OTHERS)

    def test_bench_sees_one_wrong_bit(self):
        case = Case(8, type="q15")
        cells = case.noise(3)
        results = native.build(case)(cells)
        results[2, 5] ^= 1
        run = simulate(case, cells, results)
        self.assertNotEqual(run.returncode, 0)
        self.assertIn("FAIL after 9 transforms", run.stdout)

    def test_refusals(self):
        for options, word in [("--name wreal", "wreal"), ("--name bool", "bool"),
                              ("--name wone", "wone"), ("--stride 2", "--stride"),
                              ("--work", "--work"), ("--batch", "--batch"), ("--simd", "--simd")]:
            self.assertIn(word, tool.refusal(f"-N 8 --type q15 --template verilog {options}"))

    def test_lint(self):
        tool.require("verilator")
        for case in [Case(8, type="q31"), Case(64, type="q15"), *OTHERS]:
            run = tool.execute(f"verilator --lint-only -Wall {case.name}.v", cwd=write_module(case))
            self.assertEqual(run.stderr, "", case)

    def test_multipliers(self):
        tool.require("yosys")
        for case in [Case(size, type="q15") for size in (8, 16, 32, 64)] + OTHERS[1:8]:
            script = f"read_verilog {case.name}.v; proc; opt_clean; check -assert; stat"
            report = tool.execute(["yosys", "-p", script], cwd=write_module(case)).stdout
            found = int(re.search(r"\$mul\s+(\d+)", report)[1])
            self.assertLessEqual(found, tool.counts(str(case))[0]["multiplications"], case)

    def test_synthesis(self):
        tool.require("yosys")
        case = Case(8, "rdft", "q15")
        script = f"read_verilog {case.name}.v; synth -noabc; check -assert; stat"
        report = tool.execute(["yosys", "-p", script], cwd=write_module(case)).stdout
        self.assertIn("$_DFF_P_", report)
        self.assertNotIn("$_DLATCH", report[report.rindex("Number of cells"):])
