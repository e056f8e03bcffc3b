"""Convolutions and filters against the definition's sum, and what their callers are promised."""

import json
import random
import re
import unittest

import numpy as np

from convolution import filters
from convolution.filters import Filter, Trial
from support import native, tool

MOST_UNITS = 8
PLAIN = "-O0"


class Results(unittest.TestCase):
    def assert_accurate(self, cases, **build):
        for name, error in filters.errors(cases, 1, **build).items():
            with self.subTest(name):
                self.assertLess(error, MOST_UNITS)

    def test_edge_sizes(self):
        self.assert_accurate([
            Filter("rconv", (1,)), Filter("cconv", (1,)), Filter("rconv", (67,)),
            Filter("cconv", (31,), (1,)), Filter("rfir", (1,), (1,)), Filter("cfir", (1,), (40,)),
            Filter("rfir", (37,), (300,), "float"), Filter("rconv", (3, 1, 4), correlate=True),
        ], flags=PLAIN)

    def test_each_method(self):
        plans = [(Filter("rconv", (64,), type="float"), "loop128:fused8x8:sum"),
                 (Filter("cconv", (24,), correlate=True), "flat128:fused4x6"),
                 (Filter("rconv", (8,), from_file=True), "loop:spectra:direct:direct"),
                 (Filter("cconv", (7,), (2,), correlate=True), "loop:padded8:fused2x4"),
                 (Filter("rconv", (40,), (36,), "float"), "loop128:sum"),
                 (Filter("rfir", (6,), (9,)), "loop:save8:fused4x2"),
                 (Filter("rfir", (4,), (90,)), "loop128:partitions4:stockham2x2:stockham2x2")]
        self.assert_accurate([case.but(options=f"--factors {plan}" + " --simd=128" * ("128" in plan))
                              for case, plan in plans], flags=PLAIN)

    def test_seeded_options_under_the_sanitizers(self):
        draw = random.Random(21)
        self.assert_accurate([filters.drawn(draw, ["-O size"], 40) for _ in range(6)])

    def test_a_filter_in_place_and_after_a_nan(self):
        for case in (Filter("rfir", (16,), (70,), options="--factors loop:partitions16:direct:direct"),
                     Filter("cfir", (4,), (3,), "float", "--simd=128")):
            apart, in_place, spoilt = (Trial(case.but(overwrites=i == 1), np.random.default_rng(2), 12)
                                       for i in range(3))
            spoilt.input[1, 0] = np.nan
            trials = [apart, in_place, spoilt]
            clean, overwritten, healed = (trial.results(arrays) for trial, arrays
                                          in zip(trials, filters.execute(trials, PLAIN)))
            np.testing.assert_allclose(clean, apart.expected(), atol=1e-5)
            np.testing.assert_array_equal(overwritten, clean)
            self.assertTrue(np.isnan(healed[1]).any())
            np.testing.assert_array_equal(healed[8:], clean[8:])


class Interface(unittest.TestCase):
    def header(self, options):
        return tool.generate(f"{options} -o /dev/null --header -")

    def test_signatures(self):
        for options, *signatures in [
            ("-N 8 -t conv", "rconv8(double *x, const double *kernel)",
             "rconv8_prepare(const double *taps, double *kernel)"),
            ("-N 4x4 -t cconv --out-of-place --work",
             "cconv4x4(const double *in, const double *kernel, double *out, double *work)",
             "cconv4x4_prepare(const double *taps, double *kernel, double *work)"),
            ("-N 8 -t fir --input-type int16 --batch",
             "rfir8(const int16_t *in, const double *kernel, double *state, double *out, "
             "size_t count)"),
        ]:
            for signature in signatures:
                self.assertIn(f"void {signature};", self.header(options))

    def test_only_equal_layouts_may_share_an_array(self):
        stereo = "--batch --stride 2 --distance 1"
        for options, shares in [("", True), ("--stride 2", True), ("--input-type int16", False),
                                (stereo, False), (f"{stereo} --out-stride 2 --out-distance 1", True)]:
            self.assertEqual("in may be out" in self.header(f"-N 8 -t rfir {options}"), shares,
                             options)

    def test_a_switch_has_one_for_prepare(self):
        source = tool.generate("-N 2,3 -t rconv --taps 2 --switch --name f -D inline")
        program = native.compile_c(source + """int main(void) {
            double kernel[F_KERNEL_LENGTH], taps[] = {1, 10}, x[] = {1, 2, 3};
            return f_prepare(3, taps, kernel) || f(3, x, kernel) || f_prepare(4, taps, kernel) != -1
                || x[0] != 31 || x[1] != 12 || x[2] != 23;
        }""", native.WARNINGS)
        tool.execute([program])

    def test_the_cpp_template_filters_at_compile_time(self):
        tool.require("c++")
        source = tool.generate("-N 2 -t rfir --taps 3 --name f --template cpp") + """
            constexpr double fourth() {
                double taps[] = {1, 10, 100}, x[] = {1, 2, 3, 4};
                double kernel[f_kernel_length] = {}, state[f_state_length] = {};
                f_prepare(taps, kernel);
                f(x, kernel, state, x);
                f(x + 2, kernel, state, x + 2);
                return x[3];
            }
            static_assert(fourth() == 234);"""
        native.compile_c(source, f"-x c++ -std=c++17 {native.WARNINGS} -c", "c++")

    def test_files_of_taps_in_the_forms_of_a_window(self):
        folder, codes = tool.scratch(), set()
        for text in ("0.5\n-2\n0.25\n", "n,h\n0,0.5\n1,-2\n2,0.25\n", '{"h": [0.5, -2, 0.25]}',
                     "const float h[3] = {0.5f, -2.0f, 0.25f};", "1;0,5\r\n2;-2\r\n3;0,25\r\n",
                     "array([ 0.5 , -2.  ,  0.25])"):
            (folder / "512").write_text(text)
            codes.add(tool.generate("-N 4 -t rfir --taps ./512", cwd=folder))
        self.assertEqual(len(codes), 1)
        code = codes.pop()
        self.assertIn("--taps ./512", code)
        self.assertIn("filter of 3 taps", code)
        self.assertNotIn("_prepare", code)
        tool.generate("-N 4 -t rfir --taps ./512 -o f.c --depfile f.d", cwd=folder)
        self.assertIn("512", (folder / "f.d").read_text())

    def test_refusals(self):
        folder = tool.scratch()
        (folder / "empty.txt").write_text("")
        (folder / "three.txt").write_text("1\n5\n2\n")
        for options, message in [
            ("-N 8 -t rfir --taps empty.txt", "empty.txt"),
            ("-N 2 -t rconv --taps three.txt", "with 3 taps, is longer than -N 2"),
            ("-N 8 -t cconv --taps 9", "--taps 9 is longer than -N 8"),
            ("-N 8x8 -t rconv --taps 3", "a count for each dimension"),
            ("-N 8 -t rfir --taps 0", "too small"), ("-N 8 -t rfir --taps 9999999", "4194304"),
            ("-N 8 --taps 3", "--taps cannot go with --transform cdft"),
            ("-N 8 -t rfir --correlate", "--correlate"), ("-N 8x8 -t rfir", "one dimension"),
            ("-N any -t rconv", "rconv"), ("-N 8 -t rconv --template verilog", "verilog"),
            *((f"-N 8 -t cconv {option}", f"{option.split()[0]} ") for option in (
                "--type q15", "--norm ortho", "--inverse", "--shift", "--layout split", "--power",
                "--window hann", "--constants on-the-fly")),
        ]:
            with self.subTest(options):
                self.assertIn(message, tool.refusal(options, cwd=folder))


class Audit(unittest.TestCase):
    def test_the_direct_sum_has_the_counts_of_the_definition(self):
        counts, = tool.counts("-N 10 -t rfir --taps 3 --factors flat:sum")
        self.assertEqual((counts["multiplications"], counts["additions"]), (30, 20))

    def test_the_measured_error(self):
        for options in "-N 64 -t cconv", "-N 16 -t rfir --taps 100 --type float":
            report, = json.loads(tool.generate(f"{options} --accuracy=json"))
            self.assertTrue(0.5 < report["units"] < MOST_UNITS, report)
            self.assertNotEqual(report["wave_units"], report["units"])

    def test_json_has_both_functions(self):
        main, preparation = json.loads(tool.generate("-N 4 -t rfir --template json"))["functions"]
        self.assertEqual((main["taps"], preparation["prepares"]), ([4], "rfir4"))
        roles = [array["role"] for array in main["versions"][0]["programs"][0]["arrays"]]
        self.assertLessEqual({"input", "kernel", "state", "output"}, set(roles))

    def test_primes_share_the_convolution(self):
        for options, plan in [("-N 257 --simd=256 --loop", r"loop256\w*:rader256:fused"),
                              ("-N 37 --loop --inputs 4..15 --factors loop:rader36:fused6x6", "fused"),
                              ("-N 139 --simd=256 --loop", r"loop256\w*:bluestein\d+:fused")]:
            self.assertRegex(tool.generate(f"{options} --verify"), re.compile(plan))
