"""The version for AArch64, whose loads, stores and factors are spelt as no other's are."""

import os
import re
import shlex
import unittest

from bench import aarch64
from ends import harness
from ends.draw import draw_jobs
from support import tool
from support.case import Case
from toolchains.table import Toolchain

GCC = "aarch64-linux-gnu-gcc"
CLANG = "clang-19 --target=aarch64-linux-gnu"

# Between them: pairs that are near and far, zipped and reversed, and factors in lanes.
CASES = [Case(size).with_options(f"{options} -O speed --simd=aarch64") for size, options in [
    (64, "--type float"), (512, "--type float --inverse"), (1024, "--type float -t rdft --out-of-place"),
    (256, "--type float -t rdft --inverse"), (256, "-t rdft"), (128, "--out-of-place --work"),
    (120, "--type float --layout split"), (17, "--type float"), (96, "--type float -t dct4"),
    (24, "--type float --batch --stride 5 --distance 1"), (64, "--type float --loop --constants table"),
]] + [Case(12, rows=20).with_options("--type float -O speed --simd=aarch64")]


def emulated(compiler):
    toolchain = Toolchain(compiler, runner="qemu-aarch64", linker=f"{GCC} -static")
    toolchain.require()
    return toolchain


class Results(unittest.TestCase):
    def test_gcc(self):
        for flags in ("-O0", "-O2", "-O3 -ffast-math"):
            self.assertIsNone(emulated(f"{GCC} -std=c99 {flags}").first_failure(CASES, ""), flags)

    def test_clang(self):
        self.assertIsNone(emulated(f"{CLANG} -std=c99 -O2").first_failure(CASES, ""))

    def test_seeded_jobs(self):
        emulated(GCC)
        jobs = [job.but(options="-O speed --simd=aarch64 --verify")
                for job in draw_jobs(seed=7, count=30, largest=300) if job.type in ("float", "double")]
        harness.check_with(lambda trials: harness.execute(trials, "-O1 -static", GCC, ["qemu-aarch64"]),
                           jobs)


class Instructions(unittest.TestCase):
    def test_they_are_fewer_than_in_the_portable_version(self):
        emulated(GCC)
        case = Case(1024, type="float", out_of_place=True)
        own, portable = (aarch64.executed(case.but(options=f"-O speed {simd}"), f"{GCC} -O2")
                         for simd in ("", "--simd=128"))
        self.assertLess(len(own), 0.95 * len(portable))
        for pattern in (r"ld2\t", r"st2\t", r"fml[as]\t.*\.s\[\d\]", r"v31\."):
            self.assertRegex("\n".join(own), pattern)
        tool.require(aarch64.MCA)
        for core in aarch64.CORES:
            self.assertGreater(aarch64.cycles(own, core), len(own) / 4)


class Tuner(unittest.TestCase):
    def test_it_tunes_this_version(self):
        """The compiler here leaves a script that runs the program under QEMU."""
        emulated(GCC)
        compiler = tool.scratch() / "cc"
        compiler.write_text(f"""#!/bin/sh -e
{GCC} -static "$@"
while [ "$1" != -o ]; do shift; done
mv "$2" "$2.arm"
printf '#!/bin/sh\\nexec qemu-aarch64 "$0.arm" "$@"\\n' > "$2"
chmod +x "$2"
""")
        compiler.chmod(0o755)
        line = tool.execute([tool.GENERATOR.with_name("amqft-tune"), *"-N 64 -O speed --plans 2".split()],
                            env={**os.environ, "CC": str(compiler), "CFLAGS": "-O1"}).stdout
        plan = re.search(r" (aarch64=\S+)", line)[1]
        self.assertIn(plan, tool.generate(shlex.split(line)).split("Plan:")[1])
