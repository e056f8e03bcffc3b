"""Loads and stores of a few lanes. A template swaps the program for a seeded one that only moves
lanes, so that every shape is reached, whatever the planner makes of today's sizes."""

import ctypes
import re
import unittest

import numpy as np

from front import helpers
from support import native, tool
from support.case import TYPES
from transforms.common import WIDTHS, width_flags

TEMPLATE = """local c = require "templates.c"
return { api = 1, extends = c, render = function(self, job, out)
    local program = job.functions[1].program
    local x = { index = 1, array = program.arrays[1], start = 0, moves = false, offsets = false }
    local stage = { index = 1, lanes = %d, loops = {}, cursors = { x } }
    stage.parts = { { stage = stage, cursors = { x }, instructions = { %s } } }
    program.stages = { stage }
    c.render(self, job, out)
end }"""
ROOM = 128  # cells for each move


def load(result, offset, mask, stride=1):
    return dict(op="load", result=result, offset=offset, mask=mask, stride=stride)


def store(a, offset, mask, stride=1):
    return dict(op="store", a=a, offset=offset, mask=mask, stride=stride)


def run_mask(first, count):
    return (1 << count) - 1 << first


def source(instructions, width, kind):
    def spelt(value):
        return repr(value).replace("[", "{").replace("]", "}")

    records = ", ".join("{ cursor = x, %s }" % ", ".join(
        f"{key} = {spelt(value)}" for key, value in each.items()) for each in instructions)
    path = helpers.template(TEMPLATE % (lanes_of(width, kind), records))
    return tool.generate(f"-N 4 --simd={width} --type {kind} --name f --template {path}")


def lanes_of(width, kind):
    return width // 8 // TYPES[kind][0]().itemsize


def moves(lanes, random):
    """Every run of lanes, and some other masks and strides: loaded, stored, and joined."""
    full = run_mask(0, lanes)
    shapes = [(run_mask(first, count), 1)
              for first in range(lanes) for count in range(1, lanes - first + 1)]
    shapes += [(int(random.integers(1, full + 1)), stride) for stride in (1, 1, 1, 2, -1)]
    shapes += [(full, -1), (full, 2)]
    for index, (mask, stride) in enumerate(shapes):
        at, t = index * ROOM + 16, 6 * index
        yield from [load(t, at, mask, stride), store(t, at + 32, full)]
        yield from [load(t + 1, at + 48, full), store(t + 1, at, mask, stride)]
        pattern = [lane + lanes * (~mask >> lane & 1) for lane in range(lanes)]
        yield from [load(t + 2, at + 64, mask), load(t + 3, at + 80, full ^ mask or 1)]
        if index % 3 == 0:  # so that the loads cannot wait
            yield store(t + 1, at + 64, full)
        yield dict(op="shuffle", result=t + 4, a=t + 2, b=t + 3, pattern=pattern) if index % 2 \
            else dict(op="add", result=t + 4, a=t + 2, b=t + 3)
        yield store(t + 4, at + 96, full)


def interpret(instructions, cells, lanes):
    values = {}
    for each in instructions:
        if "mask" in each:
            touched = np.flatnonzero(each["mask"] >> np.arange(lanes) & 1)
            places = each["offset"] + touched * each["stride"]
        if each["op"] == "load":
            values[each["result"]] = np.zeros(lanes, cells.dtype)
            values[each["result"]][touched] = cells[places]
        elif each["op"] == "store":
            cells[places] = values[each["a"]][touched]
        elif each["op"] == "add":
            values[each["result"]] = values[each["a"]] + values[each["b"]]
        else:
            values[each["result"]] = np.hstack([values[each["a"]], values[each["b"]]])[each["pattern"]]
    return cells


class Pieces(unittest.TestCase):
    def check_moves(self, compiler, flags_of):
        tool.require(compiler)
        for width in WIDTHS:
            for kind in ("float", "double"):
                lanes, random = lanes_of(width, kind), np.random.default_rng(width)
                instructions = list(moves(lanes, random))
                library = native.Library(source(instructions, width, kind), flags_of(width), compiler)
                cells = random.uniform(1, 2, instructions[-1]["offset"] + ROOM).astype(TYPES[kind][0])
                expected = interpret(instructions, cells.copy(), lanes)
                library.library.f(ctypes.c_void_p(cells.ctypes.data))
                np.testing.assert_array_equal(cells, expected, f"{width} bits, {kind}")

    def test_gcc(self):
        self.check_moves("gcc", width_flags)

    def test_gcc_without_the_wide_units(self):
        self.check_moves("gcc", lambda _: "")

    def test_clang(self):
        self.check_moves("clang", width_flags)

    def check_instructions(self, compiler):
        """Two pieces go into a vector, whose double goes back in the same two."""
        tool.require(compiler)
        tool.require_cpu("sse2")
        for width, flags in ((128, "-mavx2"), (256, "-mavx2"), (512, "-march=skylake-avx512")):
            half = width // 64
            low, high = run_mask(0, half), run_mask(half, half)
            text = source([load(0, 0, low), load(1, 40, high), dict(op="add", result=2, a=0, b=1),
                           dict(op="add", result=3, a=2, b=2), store(3, 80, low),
                           store(3, 120, high)], width, "float")
            assembly = native.compile_c(text, f"-S -O2 {flags}", compiler).read_text()
            steps = re.findall(r"^\tv(?!zeroupper).*", assembly, re.M)
            self.assertEqual(len(steps), 5, "\n".join(steps))

    def test_gcc_inserts_from_memory_and_extracts_to_it(self):
        self.check_instructions("gcc")

    def test_clang_does_too(self):
        self.check_instructions("clang")
