"""The generator's folders depend on each other in one direction only, and none has a circle."""

import graphlib
import re
import unittest

from support import tool

SOURCE = tool.ROOT / "generator"
LAYERS = ["base", "number", "graph", "problem", "kernel", "method", "plan", "sweep", "lower",
          "fixed", "lanes", "any", "audit", "dump", "pipeline", "render", "cli", "main", "tune"]


def level(module):
    return LAYERS.index(module.split("/")[0])


def modules():
    """What each module includes. A source file and its header are one module."""
    found = {}
    for path in SOURCE.rglob("*.[ch]"):
        name = str(path.relative_to(SOURCE).with_suffix(""))
        headers = set(re.findall(r'^#include "(.+)\.h"', path.read_text(), re.M))
        found.setdefault(name, set()).update(headers - {name})
    return found


class Layers(unittest.TestCase):
    def test_no_file_includes_a_later_layer(self):
        includes = [(name, header) for name, headers in modules().items() for header in headers]
        self.assertGreater(len(includes), len(LAYERS))
        self.assertEqual([pair for pair in includes if level(pair[1]) > level(pair[0])], [])

    def test_no_modules_include_each_other_in_a_circle(self):
        graph = modules()
        graphlib.TopologicalSorter(graph).prepare()
        graph["base/pool"].add("plan/search")
        self.assertRaises(graphlib.CycleError, graphlib.TopologicalSorter(graph).prepare)
