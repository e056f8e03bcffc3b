"""The rust template: its results on each kind of target, its interface, and the Cargo example."""

import random
import re
import shutil
import unittest

import numpy as np

from ends.draw import draw_jobs
from ends.job import Job
from rust import crates
from support import tool

FLOAT = Job((256,), type="float", options="-O speed")


def drawn(seed, count, largest):
    """Rust has no --fma. Some jobs leave the width to the target, and some take --work."""
    draw = random.Random(seed)

    def adapted(options):
        options = re.sub("--fma|--verify", "", options)
        options = re.sub(r"--simd=\d+", "--simd", options) if draw.random() < 0.2 else options
        return options + " --work" * ("--loop" in options and draw.random() < 0.3)

    return [job.but(options=adapted(job.options)) for job in draw_jobs(seed, count, largest)]


class Results(unittest.TestCase):
    def setUp(self):
        crates.require()

    def test_a_debug_build_for_any_x86_64(self):
        crates.check(drawn(1, 24, 100) + [Job((64,)), Job((257,), "rdft", options="-O size")], "")

    def test_an_optimised_build_for_this_processor(self):
        crates.check(drawn(2, 10, 60) + [FLOAT, FLOAT.but(size=(480,), transform="rdft")],
                     "-O -Ctarget-cpu=native")

    def test_aarch64(self):
        tool.require("aarch64-linux-gnu-gcc", "qemu-aarch64")
        crates.check(drawn(3, 10, 60) + [FLOAT, FLOAT.but(size=(30,), transform="rdft")],
                     crates.aarch64_flags(), compiler="aarch64-linux-gnu-gcc",
                     emulator="qemu-aarch64 -L /usr/aarch64-linux-gnu")

    def test_a_target_without_vectors(self):
        """The host passes for one, once the code's conditions name another architecture."""
        def execute(trials):
            source = crates.source_of(job for job, _, _ in trials).replace('"x86_64"', '"mips"')
            crates.lint(source)
            calls = [crates.call(trial, i) for i, trial in enumerate(trials)]
            return crates.run(source, calls, trials, "")

        crates.harness.check_with(execute, drawn(4, 8, 60) + [FLOAT])

    def test_integers_round_and_saturate(self):
        values = [np.nan, np.inf, -np.inf, 1e30, 0.49999997, -0.51, 127.6, -128.6, 32767.6, -32768.6,
                  8388609, 2.0 ** 31, -2.0 ** 31, -5e9, 0, 1]
        trials = [(Job((1,), "rdft", "float", output_type=cell, accumulate=adds, batch=True,
                       options=options), len(values),
                   [np.float32(values), np.resize([-100, 7, np.iinfo(cell).max], 16).astype(cell)])
                  for cell in ("int8", "int16", "int32") for adds in (False, True)
                  for options in ("", "--simd=128 --factors flat128:direct")]
        for (job, _, (given, old)), (_, got) in zip(trials, crates.execute(trials, "")):
            exact = np.rint(np.nan_to_num(given.astype(float), posinf=1e99, neginf=-1e99))
            limits = np.iinfo(old.dtype)
            np.testing.assert_array_equal(
                got, np.clip(exact + old * job.accumulate, limits.min, limits.max), str(job))


class Interface(unittest.TestCase):
    def setUp(self):
        crates.require()

    def test_a_batch_panics_before_it_writes(self):
        source = crates.source_of(["-N 4 --batch --out-of-place --distance 3 --simd --loop --work"])
        tool.execute([crates.compile_crate(source, """mod code;
            fn fails(input: usize, output: usize, count: usize, work: usize) -> bool {
                let (x, mut y, mut w) = (vec![1.0; input], vec![7.0; output], vec![0.0; work]);
                let call = std::panic::AssertUnwindSafe(|| code::f0(&x, &mut y, count, &mut w));
                std::panic::catch_unwind(call).is_err() && y.iter().all(|&cell| cell == 7.0)
            }
            fn main() {
                let work = code::F0_WORK_LENGTH;
                assert!(!fails(20, 24, 3, work) && !fails(99, 99, 3, 999) && !fails(0, 0, 0, 0));
                assert!(fails(19, 24, 3, work) && fails(20, 23, 3, work) && fails(20, 24, 3, work - 1));
                assert!(fails(20, 24, usize::MAX / 2 + 2, work));
            }""", "-O")])

    def test_scalar_code_is_safe_and_documented(self):
        source = tool.generate("-N 60,64 -t rfft,irfft -O size --template rust -D 'banner=a\nb'")
        root = "//! A crate.\n#![no_std]\n#![forbid(unsafe_code, missing_docs)]\n/// FFTs.\npub mod code;"
        crates.compile_crate(source, root, "--crate-type lib --emit metadata")

    def test_the_cargo_example(self):
        folder = shutil.copytree(tool.ROOT / "docs/examples/cargo", tool.scratch() / "my tone")
        environment = {**crates.ENVIRONMENT, "AMQFT_GEN": str(tool.GENERATOR)}
        tool.execute("cargo clippy --offline -- -Dwarnings", cwd=folder, env=environment)
        self.assertEqual(tool.execute("cargo run --offline", cwd=folder, env=environment).stdout,
                         "bin 5 has magnitude 32.0\n")
