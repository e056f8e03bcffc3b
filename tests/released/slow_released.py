"""What was written against a release, where the check takes long or needs a large tool."""

import unittest

from api import common
from released.fixtures import copies, interfaces, pinned
from released.test_released import FIXED, FLOATING, check_cases, through
from support import tool


class Plans(unittest.TestCase):
    def test_each_gives_the_transform(self):
        for arguments, plans in pinned("1.1.0")["plans"].items():
            for plan in plans:
                with self.subTest(f"{arguments} --factors {plan}"):
                    result = tool.run(f"{arguments} --factors {plan} --verify -o /dev/null")
                    self.assertIn(" verified", result.stderr)
                    self.assertEqual(result.returncode, 0, result.stderr)


class Interfaces(unittest.TestCase):
    def test_fftw_agrees_with_the_library(self):
        for module in interfaces("fftw"):
            self.assertGreater(common.agree(
                "fftw_caller.c", [300, *"16 3 5 6 7 12 4x6 2x3x4".split()], "double",
                f"--api {module} -N 6,32,4x6 -t cdft,rdft,dct2", "-DWITHOUT_COUNTS",
                "-lfftw3_threads -lfftw3", INPUT_KEPT="1"), 500)

    def test_kiss_agrees_with_the_library(self):
        library = tool.execute("pkg-config --cflags --libs kissfft-float").stdout
        for module in interfaces("kiss"):
            self.assertGreater(common.agree("kiss_caller.c", [3, 4, 6, 16], "float",
                                            f"--api {module} -N 16", "", library, SHARE_REAL="1"), 100)


class Templates(unittest.TestCase):
    def test_c_of_1_1_with_what_came_before(self):
        for template in copies("c", "1.1.0"):
            check_cases(self, [through(template, case) for case in FLOATING + FIXED])

    def test_octave(self):
        tool.require("octave")
        folder, script = tool.scratch(), "x = rand(64, 3);"
        for index, template in enumerate(copies("octave")):
            for name, options, expected in (("f", "--kernel 8", "fft(x)"),
                                            ("r", "-t rfft", "fft(x)(1:33, :)")):
                tool.generate(f"-N 64 {options} --template {template} --name {name}{index} "
                              f"-o {name}{index}.m", cwd=folder)
                script += f"assert({name}{index}(x), {expected}, 1e-12);"
        tool.execute(["octave", "--no-gui", "--norc", "--no-history", "--eval", script], cwd=folder)

    def test_verilog(self):
        tool.require("iverilog")
        for template in copies("verilog"):
            for options in ("--type q15", "--type q31 -t rdft --kernel 4 --loop"):
                folder, command = tool.scratch(), f"-N 16 {options} --template {template}"
                tool.generate(f"{command} -o module.v", cwd=folder)
                tool.generate(f"{command} -D bench -o bench.v", cwd=folder)
                tool.execute("iverilog -g2005 -o bench bench.v module.v", cwd=folder)
                self.assertIn("PASS", tool.execute("vvp bench", cwd=folder).stdout)
