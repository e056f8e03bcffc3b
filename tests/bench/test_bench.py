"""The benchmark runs, checks what it times, and draws its chart. No test looks at a speed."""

import contextlib
import csv
import io
import os
import sys
import unittest
from xml.etree import ElementTree

from bench import races, suites
from support import tool

BENCH = tool.ROOT / "tests/bench"
PLUG_IN = """#include "contender.h"
DEFINE_RUN(butterfly, for (int j = 0; j < 4; j++) out[j] = in[j % 2] + (1 - j / 2 * 2) * in[2 + j % 2])
bool open_peer(Contender *contender, const Problem *problem) {
    contender->run = butterfly;
    return problem->points == 2 && contender->out != problem->in;
}
"""


class Benchmark(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        tool.require("gcc", "time")
        cls.folder = tool.scratch()

    def bench(self, arguments, check=True):
        return tool.execute([sys.executable, BENCH / "bench.py", "--seconds=0", "--type=float",
                             *tool.words(arguments)], check=check, cwd=self.folder,
                            env={**os.environ, "AMQFT_BENCH_CACHE": self.folder / "cache"})

    def test_every_peer_reaches_the_chart(self):
        self.bench("powers -N 16 --mkl= --csv figures.csv")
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

    def test_out_of_place_races_only_out_of_place(self):
        self.bench("sizes -N 12 --also='+ --work' --csv apart.csv")
        with open(self.folder / "apart.csv", newline="") as file:
            details = {row["detail"] for row in csv.DictReader(file)}
        self.assertEqual(details, {"-O speed", "-O speed --work", "out of place"})

    def test_the_other_kinds_of_case(self):
        for arguments, line in (("blocks -N 4x6 -t dct2", r"dct2 float forward +4x6 "),
                                ("mdct -N 24", r"mdct float inverse +24 "),
                                ("window -N 12", r"no window"),
                                (f"baseline -N 4 -t cdft --baseline {tool.GENERATOR}", r"most \d")):
            self.assertRegex(self.bench(arguments).stdout, line)

    def test_it_says_when_planning_was_cut_short(self):
        arguments = "halfcomplex -N 128 --patience"
        self.assertIn("ran out of time", self.bench(f"{arguments} 0").stdout)
        self.assertNotIn("ran out of time", self.bench(f"{arguments} 100").stdout)

    def test_a_plug_in_races_where_it_can(self):
        (self.folder / "peer.c").write_text(PLUG_IN)
        tool.execute(f"cc -shared -fPIC -DSINGLE -I{BENCH} peer.c -o peer-float.so", cwd=self.folder)
        self.bench("quick -N 2,4 -t cdft --mkl= --peer 'pair=peer-{type}.so' --csv peer.csv")
        with open(self.folder / "peer.csv", newline="") as file:
            entered = [(row["size"], row["detail"]) for row in csv.DictReader(file)
                       if row["contender"] == "pair"]
        self.assertEqual(entered, [("2", "out of place")])
        self.assertIn(">pair<", tool.execute([sys.executable, BENCH / "chart.py", "--suites=quick",
                                              self.folder / "peer.csv"]).stdout)

    def test_a_wrong_candidate_stops_it(self):
        (self.folder / "wrong.c").write_text(tool.generate("-N 16 --type float --inverse"))
        result = self.bench("quick -N 16 -t cdft --only --also wrong.c", check=False)
        self.assertEqual(result.returncode, 1)
        self.assertIn("wrong.c is wrong", result.stderr)

    def test_the_one_block_form_is_the_same_transform(self):
        self.assertIn("one block in", self.bench("compiler -N 32").stdout)


class Goals(unittest.TestCase):
    def verdicts(self, name, ratio_of):
        suite = suites.SUITES[name]
        ratios = {case: ratio_of(case) for case in suites.cases_of(suite, {})}
        with contextlib.redirect_stdout(io.StringIO()) as output:
            races.print_summary(suite, ratios)
        return [line.split()[-1] for line in output.getvalue().splitlines() if line[:5] == "goal:"]

    def test_a_mean_and_a_least_ratio_are_judged_apart(self):
        self.assertEqual(self.verdicts("sizes", lambda case: 1.4), ["MISSED", "met", "met"])
        self.assertEqual(self.verdicts("sizes", lambda case: 0.9 if case.size == 400 else 2),
                         ["met", "met", "MISSED"])

    def test_a_slowdown_has_an_upper_bound(self):
        self.assertEqual(self.verdicts("clang", lambda case: 1.1), ["met"])
        self.assertEqual(self.verdicts("clang", lambda case: 1.2 if case.size == 139 else 1),
                         ["MISSED"])

    def test_every_goal_covers_a_case(self):
        for name, suite in suites.SUITES.items():
            for goal in suite.goals:
                self.assertTrue(any(map(goal.covers, suites.cases_of(suite, {}))), name)

    def test_options_pick_cases_and_add_new_ones(self):
        def picked(**choices):
            return [(case.transform, case.size) for case in suites.cases_of(
                suites.SUITES["sizes"], {"types": ["float"], **choices})]

        self.assertEqual(picked(sizes=[400, 960]), [("cdft", 960), ("rdft", 400), ("rdft", 960)])
        self.assertEqual(picked(transforms=["rdft"], sizes=[480]), [("rdft", 480)])
