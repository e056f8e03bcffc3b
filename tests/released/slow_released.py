"""The templates of release 1.0.0 whose output takes a large tool to run."""

import unittest

from released.fixtures import copies
from support import tool


class Templates(unittest.TestCase):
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
