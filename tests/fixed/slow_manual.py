"""The figures that the manual quotes are those that the generator gives."""

import json
import re
import unittest

from support import tool


class Manual(unittest.TestCase):
    def test_noise(self):
        page = (tool.ROOT / "docs/fixed-point.md").read_text()
        rows = re.findall(r"^\| `([^`]*--type[^`]*)` \|(.*)\|$", page, re.M)
        self.assertEqual(len(rows), 7)
        for options, figures in rows:
            measured = json.loads(tool.generate(f"-N 64,256,1024 {options} --accuracy=json"))
            for shown, row in zip(figures.split("|"), measured):
                self.assertAlmostEqual(float(shown), row["snr_db"], delta=0.3, msg=options)

    def test_pipelines(self):
        page = (tool.ROOT / "docs/hardware.md").read_text()
        rows = re.findall(r"^\| N = (\d+) \| (\d+) \| (\d+) \|$", page, re.M)
        self.assertEqual(len(rows), 4)
        for size, multipliers, latency in rows:
            module = tool.generate(f"-N {size} --type q15 --template verilog")
            self.assertEqual(module.count("$signed("), int(multipliers))
            self.assertEqual(re.search(r"Latency: +(\d+)", module)[1], latency)
