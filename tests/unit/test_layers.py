"""The generator's folders depend on each other in one direction only."""

import re
import unittest

from support import tool

SOURCE = tool.ROOT / "generator"
LAYERS = ["base", "number", "graph", "problem", "kernel", "method", "plan", "sweep", "algorithm", "lower", "fixed", "pipeline", "audit", "render", "cli", "main"]


def level(path):
    return LAYERS.index(re.split(r"[/.]", str(path))[0])


class Layers(unittest.TestCase):
    def test_no_file_includes_a_later_layer(self):
        includes = [(path.relative_to(SOURCE), header) for path in SOURCE.rglob("*.[ch]")
                    for header in re.findall(r'^#include "(.+)"', path.read_text(), re.M)]
        self.assertGreater(len(includes), len(LAYERS))
        self.assertEqual([(str(path), header) for path, header in includes
                          if level(header) > level(path)], [])
