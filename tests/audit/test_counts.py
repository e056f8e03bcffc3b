"""--count against the paper.

paper-counts.csv and the formulas below are the tables of Lorenzo Pasquini, "A class of AM-QFT
algorithms for power-of-two FFT", with one misprint mended (12290 for 12292 additions)."""

import csv
import io
import re
import unittest
from pathlib import Path

from support import tool

ARITHMETIC = ["additions", "multiplications", "halvings"]


def formulas(transform, n):
    log = n.bit_length() - 1
    share = {"cdft": 1, "rdft": 1 / 2}.get(transform, 1 / 4)
    additions = {
        "cdft": 3 * n * log - 3 * n + 4,
        "rdft": 3 * n * log / 2 - 5 * n / 2 + 4,
        "dct0": 3 * n * log / 4 - 7 * n / 4 + log + 3,
        "dst0": 3 * n * log / 4 - 7 * n / 4 - log + 3,
    }[transform]
    return [additions, share * (n * log - 3 * n + 4), share * (n - 4 * log + 4)]


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


class Paper(unittest.TestCase):
    def test_the_comparison_table(self):
        ours = {(row["algorithm"], row["size"]): row
                for row in rows_of(tool.generate("-a all -N 4..2048 --count=csv"))}
        table = rows_of(Path(__file__).with_name("paper-counts.csv").read_text())
        self.assertEqual(len(table), 50)
        for row in table:
            size = int(row["size"])
            if row["algorithm"] == "qft" and size >= 8:
                row["additions"] = str(int(row["additions"]) - (size // 2 - 4))
            self.assertEqual({key: ours[row["algorithm"], row["size"]][key] for key in row}, row)

    def test_the_formulas_without_the_simplifier(self):
        for transform in ["cdft", "rdft", "dct0", "dst0"]:
            rows = tool.counts(f"-t {transform} -v 1..8 -N 4..4096 --no-simplify")
            self.assertEqual(len(rows), 88)
            for row in rows:
                expected = formulas(transform, row["size"])
                expected[2] *= row["variant"] % 2
                self.assertEqual([row[key] for key in ARITHMETIC], expected, row)
                self.assertEqual(row["constants"], row["size"] // 4 - 1, row)

    def test_the_simplifier_leaves_no_halving_and_adds_nothing(self):
        for transform in ["cdft", "rdft", "dct0", "dst0"]:
            rows = tool.counts(f"-t {transform} -v 1..8 -N 4..4096")
            self.assertEqual(len(rows), 88)
            for row in rows:
                additions, multiplications, _ = formulas(transform, row["size"])
                self.assertEqual(row["halvings"], 0, row)
                self.assertLessEqual(row["additions"], additions, row)
                self.assertLessEqual(row["multiplications"], multiplications, row)


class Textbook(unittest.TestCase):
    def test_radix_2_and_radix_4(self):
        for row in tool.counts("-a radix2 -N 8..1024"):
            n, log = row["size"], row["size"].bit_length() - 1
            self.assertEqual(row["flops"], 5 * n * log - 10 * n + 16, row)
        for row in tool.counts("-a radix4 -N 16,64,256,1024"):
            n, log = row["size"], row["size"].bit_length() - 1
            self.assertEqual(12 * row["flops"], 51 * n * log - 86 * n + 128, row)

    def test_the_real_split_radix_follows_from_the_complex_one(self):
        for row in tool.counts("-a split-radix,split-radix-33 -t rdft -N 4..1024"):
            n, log = row["size"], row["size"].bit_length() - 1
            self.assertEqual(row["flops"], 2 * n * log - 4 * n + 6, row)


class Meaning(unittest.TestCase):
    def test_a_butterfly(self):
        (row,) = tool.counts("-N 2")
        expected = {"additions": 4, "flops": 4, "loads": 4, "stores": 4, "depth": 1, "constants": 0}
        self.assertEqual({key: row[key] for key in expected}, expected)

    def test_depth_runs_through_memory(self):
        (row,) = tool.counts("-N 256 -a radix2 --bins 0..0")
        self.assertEqual(row["depth"], 8)

    def test_a_loop_counts_as_often_as_it_runs(self):
        (row,) = tool.counts("-N 256 --kernel 16 --loop")
        self.assertGreaterEqual(row["flops"], 32 * 168 + 15 * 15 * 4)
        self.assertLessEqual(row["flops"], 32 * 168 + 16 * 15 * 6)

    def test_a_batch_counts_one_transform_of_the_widest_version(self):
        (scalar,) = tool.counts("-N 8 -t dct2 --type float --fma")
        (vector,) = tool.counts("-N 8 -t dct2 --type float --batch --simd")
        self.assertEqual([vector["vector_bits"], vector["group"]], [512, 16])
        self.assertEqual(vector["flops"], scalar["flops"])
        self.assertEqual(vector["instructions"], scalar["instructions"])
        text = tool.generate("-N 8 -t dct2 --type float --batch --simd --count")
        for note in ["the widest", "one transform", "once for each lane"]:
            self.assertIn(note, text)


class Formats(unittest.TestCase):
    def test_all_three_give_the_same_figures(self):
        options = "-a amqft,qft -N 8,64"
        objects = [{key: "" if value is None else str(value) for key, value in row.items()}
                   for row in tool.counts(options)]
        self.assertEqual(rows_of(tool.generate(f"{options} --count=csv")), objects)
        heading, *lines = tool.generate(f"{options} --count").splitlines()
        self.assertEqual([line.split() for line in lines],
                         [[row[key] or "-" for key in heading.split()] for row in objects])
        self.assertEqual({len(line) for line in lines}, {len(heading)})

    def test_the_breakdown_adds_up_and_shows_the_saving(self):
        heading, *lines = tool.generate("-N 256 -v 1 --count").split("\n\n")[1].splitlines()
        self.assertEqual(heading.split()[:4], ["step", *ARITHMETIC])
        rows = {cells[0]: [int(cell) for cell in cells[1:4]]
                for cells in (re.split(r"  +", line) for line in lines)}
        self.assertEqual(rows.pop("saved by the simplifier"), [0, 0, 228])
        self.assertEqual(rows.pop("with --no-simplify"), [5380, 1284, 228])
        self.assertEqual(rows.pop("total"), [sum(column) for column in zip(*rows.values())])
        self.assertEqual(rows["D_c"], [4 * 127, 0, 0])
        self.assertEqual(rows["D_r"], [4 * 127, 0, 0])
