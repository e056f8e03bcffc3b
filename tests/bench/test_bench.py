"""The benchmark runs, checks what it times, and draws its chart. No test looks at a speed."""

import csv
import os
import shutil
import sys
import unittest
from xml.etree import ElementTree

from support import tool

BENCH = tool.ROOT / "tests/bench"


class Benchmark(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        tool.require("gcc", "time")
        # The benchmark's cache lies beside the generator.
        cls.folder = tool.scratch()
        cls.generator = shutil.copy(tool.GENERATOR, cls.folder)

    def bench(self, arguments, check=True):
        return tool.execute([sys.executable, BENCH / "bench.py", "--seconds=0", "--type=float",
                             *tool.words(arguments)], check=check, cwd=self.folder,
                            env={**os.environ, "AMQFT_GEN": self.generator})

    def test_every_peer_reaches_the_chart(self):
        self.bench("gcc -N 16 --csv figures.csv")
        with open(self.folder / "figures.csv", newline="") as file:
            rows = list(csv.DictReader(file))
        self.assertEqual({row["contender"] for row in rows},
                         {"amqft-gen", "FFTW", "av_tx", "KISS FFT"})
        self.assertTrue(all(float(row["value"]) > 0 and float(row["error"]) < 5 for row in rows))
        svg = tool.execute([sys.executable, BENCH / "chart.py", self.folder / "figures.csv"]).stdout
        self.assertEqual(len(ElementTree.fromstring(svg).findall(".//{*}g/{*}circle")), 2 * 4)

    def test_batches_and_other_layouts(self):
        self.assertIn("dct2 float inverse", self.bench("batch -N 8 -t dct2 -d inverse").stdout)
        output = self.bench("batch -N 8 -t cdft --only --also='--layout split --norm ortho'").stdout
        self.assertIn("--layout split", output)

    def test_a_wrong_candidate_stops_it(self):
        (self.folder / "wrong.c").write_text(tool.generate("-N 16 --type float --inverse"))
        result = self.bench("quick -N 16 -t cdft --only --also wrong.c", check=False)
        self.assertEqual(result.returncode, 1)
        self.assertIn("wrong.c is wrong", result.stderr)

    def test_the_one_block_form_is_the_same_transform(self):
        self.assertIn("one block in", self.bench("compiler -N 32").stdout)
