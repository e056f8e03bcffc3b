"""--template json: a few lines that follow the manual run the program, and get the transform."""

import itertools
import json
import unittest

import numpy as np

from support import reference, tool
from support.case import Case


def run_instruction(step, variables, cursors, lanes):
    """`cursors` holds the array and the position of each."""
    lane = np.arange(lanes)
    a, b = variables.get(step.get("a")), variables.get(step.get("b"))
    if "mask" in step:
        array, position = cursors[step["cursor"]]
        touched = step["mask"] >> lane & 1 == 1
        places = (position + step["offset"] + lane * step["stride"])[touched]
        if step["op"] == "store":
            array[places] = a[touched]
            return
        a = np.zeros(lanes)
        a[touched] = array[places]
    if factor := step.get("factor"):
        table, position = cursors[factor["cursor"]] if "cursor" in factor else (factor["numbers"], 0)
        numbers = np.array(table)[position + factor.get("offset", 0) + lane % factor["period"]]
        a = a * (-numbers if factor.get("negated") else numbers)
    variables[step["result"]] = {
        "load": lambda: a, "mul": lambda: a, "zero": lambda: np.zeros(lanes), "neg": lambda: -a,
        "add": lambda: a + b, "fma": lambda: a + b, "sub": lambda: a - b, "fms": lambda: a - b,
        "shuffle": lambda: np.concatenate([a, b])[step["pattern"]],
    }[step["op"]]()


def position_of(cursor, counters):
    if "offsets" in cursor:
        return cursor["offsets"][counters[0]]
    return cursor["start"] + sum(c * stride for c, stride in zip(counters, cursor["strides"]))


def run_program(program, data):
    arrays = data + [np.array(array.get("numbers", [np.nan] * array["length"]))
                     for array in program["arrays"][len(data):]]
    for stage in program["stages"]:
        for counters in itertools.product(*map(range, stage["loops"])):
            cursors = [(arrays[c["array"]], position_of(c, counters)) for c in stage["cursors"]]
            for part in stage["parts"]:
                variables = {}
                for step in part["instructions"]:
                    run_instruction(step, variables, cursors, stage["lanes"])


def load(options):
    return json.loads(tool.generate(f"{options} --template json"))


class Json(unittest.TestCase):
    def test_every_program_computes_the_transform(self):
        for case in [
            Case(1),
            Case(32, options="-v 3 --fma"),
            Case(32, "rdft", layout="padded", inverse=True, options="--constants table"),
            Case(64, layout="split", options="--kernel 8 --loop"),
            Case(128, "rdft", options="--simd"),
            Case(8, "dct2", norm="ortho", batch=True, options="--simd=256"),
            Case(32, inputs=(0, 7), bins=(2, 5), options="-a qft"),
        ]:
            (function,) = load(case)["functions"]
            self.assertEqual([e.get("used", False) for e in function["inputs"]], list(case.read))
            for program in [p for version in function["versions"] for p in version["programs"]]:
                cells = case.noise(program["transforms"])
                data = [part.flatten() for part in np.hsplit(cells, case.arrays)]
                run_program(program, data)
                result = np.hstack([part.reshape(len(cells), -1) for part in data])
                self.assertLess(reference.error(case, cells, result), 5, case)

    def test_the_bands_of_pruning(self):
        (function,) = load("-N 16 --inputs 1..5 --bins 2..3")["functions"]
        self.assertEqual([function["input_band"], function["output_band"]],
                         [{"first": 1, "last": 5}, {"first": 2, "last": 3}])

    def test_several_sizes_and_their_counts(self):
        document = load("-N 4..16")
        self.assertEqual(document["format"], 1)
        self.assertEqual([f["name"] for f in document["functions"]], ["fft4", "fft8", "fft16"])
        for function, row in zip(document["functions"], tool.counts("-N 4..16")):
            self.assertLessEqual(function["counts"].items(), row.items())
