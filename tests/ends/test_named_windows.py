"""The named windows, their symmetric forms and a window for each axis."""

import re
import unittest

from ends import harness
from ends.job import Job
from support import tool


class Named(unittest.TestCase):
    def test_each_axis_has_its_own(self):
        path = tool.scratch() / "taper.txt"
        path.write_text("0.25\n1\n0.5\n")
        harness.check([Job((4, 6), window=f"kaiser:8.6:symmetric,{path}", samples=(4, 3)),
                       Job((3, 4, 8), "rdft", inverse=True, window=f"{path},none,povey",
                           options="--loop --simd=128 --verify")])

    def test_a_file_goes_before_a_name_that_is_newer_than_files(self):
        folder = tool.scratch()
        for name in ("hann", "povey", "none", "hann:symmetric", "hann,hann"):
            (folder / name).write_text("1\n2\n3\n4\n")
            source = tool.generate(["-N", 4, "--window", name], cwd=folder)
            self.assertEqual("of the 4 in" in source, name != "hann", name)

    def test_the_comment_makes_the_file_again(self):
        for value in ("Kaiser:8.60:SYMMETRIC", "tukey", "none,sqrt-hann", "none"):
            source = tool.generate(f"-N 2x4 --window {value}")
            self.assertEqual(tool.generate(re.search(r"amqft-gen (-N .*)", source)[1]), source)

    def test_a_wrong_value_is_explained(self):
        for value, advice in {"kaiser": "kaiser:8.6", "kaiser:-1": "0 to 700", "kbd:nan": "beta",
                              "tukey:2": "0 to 1", "hann:periodic": "hann:symmetric",
                              "kbd:4": "even length", "hann,hann": "one for each axis",
                              "flatop": "flattop", "hann,": "''"}.items():
            self.assertIn(advice, tool.refusal(f"-N 7 --window {value}"), value)
