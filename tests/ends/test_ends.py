"""The options of the two ends, alone and together, against NumPy and under the sanitizers."""

import json
import re
import unittest

import numpy as np

from ends import harness
from ends.draw import draw_jobs
from ends.job import CELLS, Job
from support import native, tool

VECTORS = "--simd=256 --loop --verify"


class Results(unittest.TestCase):
    def test_each_option_alone(self):
        changes = [{"samples": (41,)}, {"input_type": "int16"}, {"output_type": "int8"},
                   {"scale": "-2e-3"}, {"power": True}, {"accumulate": True}, {"out_stride": 3},
                   {"batch": True, "out_distance": 131}, {"inputs": (5, 40)}, {"bins": (3, 17)}]
        real = Job((128,), "rdft", "float", options=f"{VECTORS} --kernel 8")
        harness.check([real.but(**change) for change in changes]
                      + [real.but(transform="cdft", size=(60,), shift=True)])

    def test_seeded_combinations(self):
        harness.check(draw_jobs(seed=1, count=24, largest=24))

    def test_results_that_overlap_or_lie_far_apart_are_not_taken_together(self):
        for options, together in {"--out-distance 8": True, "--out-distance 134217728": False,
                                  "--out-stride 16777216": False,
                                  "--accumulate --out-distance 7": False}.items():
            for inputs in ("", "--stride 64 --distance 1 --loop"):
                plan = tool.generate(f"-N 8 --type float --batch --simd=256 {options} {inputs} "
                                     "--dump plan")
                self.assertEqual(bool(re.search(r"\b(?!1 )\d+ at a time", plan)), together, options)

    def test_the_last_row_is_not_read_beyond_when_a_loops_first_round_reads_nothing(self):
        tool.generate("-N 6x25 -t dst4 --type float --simd=128 --samples 6x2 --input-type int16 "
                      "--factors loop128:rows:quarter:stockham5x5:direct --verify")

    def test_a_shift_of_an_even_length_needs_no_work_area(self):
        for options in ("-N 32768 --loop", "-N 24000 --loop", "-N 32768 --loop --simd=256",
                        "-N 32768 --loop --simd=256 --out-of-place", "-N 64x64 --loop"):
            for way in ("", "--inverse"):
                self.assertNotIn("Work area", tool.generate(f"{options} {way} --shift --stack 0"))
        harness.check([Job((size,), inverse=inverse, shift=True, window="hann",
                           options=f"--loop --kernel 4 --stack 0 --verify {simd}")
                       for size, simd in ((24, ""), (64, "--simd=128")) for inverse in (False, True)])

    def test_interleaved_transforms_give_the_bits_of_a_single_one(self):
        ofdm = Job((64,), type="float", input_type="int16", shift=True, batch=True,
                   options="-O speed --simd=512 --factors flat512:stockham8x8 --verify")
        self.assertIn("2 at a time", tool.generate(str(ofdm)))
        symbol = np.random.default_rng(1).integers(-9999, 9999, 128, np.int16)
        trial = ofdm, 3, [np.tile(symbol, 3), np.zeros(3 * 128, np.float32)]
        (arrays,) = harness.execute([trial], "-O2 -march=native")
        self.assertIsNone(harness.fault(trial, arrays))
        self.assertEqual(len(np.unique(arrays[1].reshape(3, -1), axis=0)), 1)

    def test_integers_round_and_saturate(self):
        """The transform of one point is that point, and a batch of them fills vectors."""
        def expected(value, old, cell):
            limits = np.iinfo(cell)
            return np.clip(old + np.rint(np.nan_to_num(value, posinf=1e99, neginf=-1e99)),
                           limits.min, limits.max)

        values = [np.nan, np.inf, -np.inf, 1e30, -1e30, 0.49999997, -0.51, 126.6, 127.6, -128.6,
                  200, 32767.4, 32767.6, -32768.6, 40000, 8388609, -2e7, 2.0 ** 31 - 128, 2.0 ** 31,
                  -2.0 ** 31, 3e9, -5e9, 0, 1, -np.nan, -12582912, -12582913, 4194305, -4194305, 1e-40,
                  -7e15, 5e15]
        trials = []
        for cell in ("int8", "int16", "int32"):
            olds = np.resize([-100, np.iinfo(cell).min, np.iinfo(cell).max, 7, 0], len(values))
            for real in ("float", "double"):
                for options in ["", *(f"--simd={bits} --factors flat{bits}:direct"
                                      for bits in (128, 256, 512))]:
                    for adds in (False, True):
                        job = Job((1,), "rdft", real, output_type=cell, accumulate=adds, batch=True,
                                  options=options)
                        arrays = [np.array(values, CELLS[real]), olds.astype(cell)]
                        trials.append((job, len(values), arrays))
        for (job, _, (given, old)), (_, got) in zip(trials, harness.execute(trials)):
            np.testing.assert_array_equal(
                got, expected(given.astype(float), old * job.accumulate, old.dtype), str(job))


class Interface(unittest.TestCase):
    def test_the_header_and_the_comment_give_each_array(self):
        header = tool.generate("-N 512 -t rfft --samples 400 --input-type int16 --scale 1/32768 "
                               "--power --output-type double --type float --batch --distance 160 "
                               "--loop --name f -o /dev/null --header -")
        self.assertIn("void f(const int16_t *in, double *out, size_t count);", header)
        self.assertIn("in holds 400 int16_t values", header)
        self.assertIn("out holds 257 doubles", header)
        macros = dict(re.findall(r"#define F_(\w+) (\S+?)f?$", header, re.M))
        self.assertEqual((macros["IN_LENGTH"], macros["OUT_LENGTH"]), ("400", "257"))
        self.assertEqual(np.float32(macros["SCALE"]), 2 ** -15)
        native.compile_c(header, f"-std=c99 {native.WARNINGS} -c")

    def test_the_switch_passes_the_types_on(self):
        source = tool.generate("-N 4,6 -t rfft --input-type int8 --power --switch --name f")
        samples, powers = np.arange(6, dtype=np.int8), np.zeros(4)
        native.Library(source).library.f(6, samples.ctypes, powers.ctypes)
        np.testing.assert_allclose(powers, abs(np.fft.rfft(samples)) ** 2)

    def test_counts_and_json_show_squares_and_sums(self):
        plain, power, both = (tool.counts(f"-N 8 --out-of-place {more}")[0]
                              for more in ("", "--power", "--power --accumulate"))
        self.assertEqual(power["multiplications"] - plain["multiplications"], 16)
        self.assertEqual(power["additions"] - plain["additions"], 8)
        self.assertEqual(both["additions"] - power["additions"], 8)
        text = tool.generate("-N 8 --power --accumulate --input-type int16 --template json")
        program = json.loads(text)["functions"][0]["versions"][0]["programs"][0]
        self.assertEqual([(array["role"], array["type"], "accumulates" in array)
                          for array in program["arrays"][:2]],
                         [("input", "int16", False), ("output", "double", True)])
        self.assertEqual(text.count('"op": "product"'), 16)
        self.assertEqual(tool.generate("-N 8 --power --template dag").count(">×<"), 16)

    def test_what_means_nothing_is_refused_by_name(self):
        for arguments, names in {
                "-t dct2 --power": "--power dct2", "--power --inverse": "--power --inverse",
                "-t rfft --shift": "--shift rdft", "--samples 17": "--samples 16",
                "--samples 4x4": "--samples dimension", "--samples 0": "--samples",
                "--samples 8 --inputs 0..8": "--inputs 0..7",
                "--input-type int16 --type q15": "--input-type q15",
                "--output-type int64": "--output-type int32",
                "--type q15 --norm block --accumulate": "--accumulate block",
                "--scale 0": "--scale", "--scale 1/0": "--scale", "--scale 0/0": "--scale",
                "--scale 1e": "--scale", "--scale nan": "--scale", "--scale 2*/": "--scale",
                "--scale 1e-30 --type float": "--scale 1e-24",
                "--out-distance 4": "--out-distance --batch",
                "--batch --out-distance 15": "--out-distance --accumulate",
                "--out-stride 0": "--out-stride", "--api kiss --shift": "--shift --api"}.items():
            message = tool.refusal(f"-N 16 {arguments}")
            for name in names.split():
                self.assertIn(name, message, arguments)

    def test_an_old_template_refuses_each_option_by_name(self):
        template = tool.scratch() / "old.lua"
        template.write_text('return { api = 1, supports = { "double", "batch", "out-of-place" }, '
                            "render = function() end }")
        for option in ("--samples 4", "--input-type int8", "--output-type int8", "--scale 2",
                       "--shift", "--power", "--accumulate", "--out-stride 2", "--out-distance 9"):
            self.assertRegex(tool.refusal(f"-N 8 --batch {option} --template {template}"),
                             f"does not support [^;]*{option.split()[0]}")
