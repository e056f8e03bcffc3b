"""Operation counts: the compiled code's own, and what options save."""

import collections
import re
import unittest
from pathlib import Path

from support import native, tool
from support.case import ALGORITHMS, BOTH_WAYS, DFTS, TRANSFORMS, Case, grid

KEYS = ("additions", "multiplications", "halvings")


def count(arguments):
    (only,) = tool.counts(arguments)
    return only


def figures(row):
    return tuple(row[key] for key in KEYS)


class CompiledCode(unittest.TestCase):
    def executed(self, cases):
        tool.require("c++")
        calls = "".join(f"count(f{i}, {case.cells});\n" for i, case in enumerate(cases))
        source = Path(__file__).with_name("counted.hpp").read_text() + native.paste(cases)
        program = native.compile_c(f"{source}\nint main() {{\n{calls}}}\n", "-x c++", "c++")
        lines = tool.execute([program]).stdout.splitlines()
        return zip(cases, (tuple(map(int, line.split())) for line in lines), strict=True)

    @tool.slow
    def test_it_executes_what_count_says(self):
        variants = [f"-v {v} {simplify}" for v in range(1, 9) for simplify in ("", "--no-simplify")]
        cases = (grid([32], options=variants) + grid([256]) +
                 grid([16], TRANSFORMS, inverse=BOTH_WAYS, norm=["none", "ortho"]) +
                 grid([32], options=[f"-a {name}" for name in ALGORITHMS]) +
                 grid([64], DFTS, inputs=(0, 9), bins=(3, 20)) +
                 grid([64], DFTS, options=["--kernel 8", "--constants table"]))
        for case, executed in self.executed(cases):
            if "-a qft" in case.options:  # its products by 1/2 count as multiplications
                executed = executed[0], executed[1] + executed[2], 0
            self.assertEqual(executed, figures(count(str(case))), str(case))

    def test_loops_count_as_often_as_they_run(self):
        for case, executed in self.executed(grid([512], DFTS, options="--kernel 8 --loop")):
            row = count(str(case))
            self.assertEqual((executed[0], sum(executed)), (row["additions"], row["flops"]))


class Savings(unittest.TestCase):
    def test_an_inverse_complex_transform_costs_the_same(self):
        for options in ("-v 1..8", "-a all", "--kernel 16"):
            forward, inverse = (tool.counts(f"-N 1..512 {options} {way}")
                                for way in ("", "--inverse"))
            self.assertEqual(list(map(figures, forward)), list(map(figures, inverse)), options)

    def test_dct2_of_length_8(self):
        row = count("-t dct2 -N 8")
        self.assertEqual(row["additions"], 29)
        self.assertLessEqual(row["multiplications"] + row["halvings"], 13)

    def test_pruning(self):
        whole = count("-N 256")["flops"]
        self.assertLessEqual(count("-N 256 --bins 0..7")["flops"], 0.60 * whole)
        self.assertLessEqual(count("-N 256 --inputs 0..31")["flops"], 0.75 * whole)


class Fusing(unittest.TestCase):
    def test_every_multiplication_is_fused(self):
        for row in tool.counts("-N 256 -v 1..4 --fma"):
            self.assertEqual((row["additions"] + row["fmas"], *figures(row)[1:]), (5380, 0, 0), row)

    def test_a_dct_keeps_only_a_few(self):
        for transform in ("dct2", "dct3", "dct4", "dst2", "dst3", "dst4"):
            self.assertLessEqual(sum(figures(count(f"-N 256 -t {transform} --fma"))[1:]), 9)

    def test_the_machine_code_has_those_instructions(self):
        tool.require_cpu("fma")
        # The compiler may neither fuse nor pair operations of its own accord.
        assembly = native.compile_c(tool.generate("-N 256 --fma"),
                                    "-S -O1 -mfma -ffp-contract=off -fno-tree-vectorize")
        found = collections.Counter(re.findall(r"\tv(add|sub|mul|f)\w*sd\t", assembly.read_text()))
        self.assertEqual((found.total(), found["mul"], found["f"]),
                         (5380, 0, count("-N 256 --fma")["fmas"]))

    def test_no_library_call_where_the_target_cannot_fuse(self):
        for case in (Case(16, options="--fma"), Case(16, type="float", options="--fma")):
            for level in ("-O0", "-O2"):
                code = native.compile_c(tool.generate(str(case)), f"-c {level}")
                self.assertNotIn("fma", tool.execute(["nm", "-u", code]).stdout)
