"""What was written against a release keeps working. slow_released.py has the longer runs."""

import functools
import json
import re
import unittest

import numpy as np

from api import common
from front import helpers
from released import pins
from released.fixtures import HERE, RELEASES, copies, interfaces, pinned
from support import native, reference, tool
from support.case import Case


def cases(*lines):
    return [Case(size).with_options(options) for size, options in lines]


SCALAR = cases((128, ""), (64, "-t rdft --layout padded --inverse"), (16, "--layout split --batch"),
               (256, "--loop"), (64, "--kernel 8 --constants table"), (16, "-t dct4 --type float"),
               (64, "--inputs 0..7 --bins 2..9"))
FLOATING = SCALAR + cases(
    (32, "--fma"), (64, "--loop --constants on-the-fly"), (64, "--simd --type float"),
    (512, "--simd=dispatch --loop -t rdft"), (8, "--simd=128 --batch -t dct2"),
    (64, "--simd=256 -t rdft --layout halfcomplex"), (1024, "--simd=512 --loop --type float"))
FIXED = cases((64, "--type q15"), (256, "--type q15 --loop"), (64, "--type q31 -t rdft --loop"),
              (16, "--type q15 -t dct2 --norm none"), (16, "--type q31 --layout split --batch"))

SINCE_1_1 = cases(
    (60, "--out-of-place --work --loop"), (30, "-t rdft --stride 2 --batch --window hann"),
    (24, "-t mdct --type float --simd=128 --loop"), (37, "-O size"),
    (15, "--simd=128 --out-of-place --batch --distance 4"))
SINCE_1_1 += [Case(24, rows=20).with_options("--simd=128 --loop"), Case(6, "rdft", rows=5)]
FIXED_SINCE_1_1 = cases((64, "--type q15 --simd"), (60, "--type q31 --loop --out-of-place --work"))

NEW_ABILITIES = {
    "-N 8 --out-of-place": "--out-of-place", "-N 8 --work": "--work", "-N 8 --stride 2": "--stride",
    "-N 8 --batch --distance 9": "--distance", "-N 4x4": "two dimensions", "-N 8 -t mdct": "-t mdct",
    "-N 8 --type q15 --norm block": "--norm block", "-N 4,8 --switch": "--switch",
}


def through(template, case):
    return case.but(options=f"{case.options} --template {template}")


def check_cases(test, chosen):
    """Compiles them, and compares each with the reference."""
    for function in native.build_all(chosen, "-O0 -Wno-psabi"):
        if function.case.fixed:
            cells = function.case.noise(3) // 32
            error = function(cells) - reference.expected(function.case, cells)
            test.assertLess(np.abs(error).max(), 8, function.case)
        else:
            test.assertLess(function.error(), 8, function.case)


class Templates(unittest.TestCase):
    def test_c_in_floating_point(self):
        for template in copies("c", "1.0.0"):
            check_cases(self, [through(template, case) for case in FLOATING])

    def test_c_in_fixed_point(self):
        for template in copies("c", "1.0.0"):
            check_cases(self, [through(template, case) for case in FIXED])

    def test_c_with_what_came_in_1_1(self):
        for template in copies("c", "1.1.0"):
            check_cases(self, [through(template, case) for case in SINCE_1_1 + FIXED_SINCE_1_1])

    def test_c_without_nests_gets_plain_loops_and_no_volume(self):
        for template in copies("c", "1.1.0"):
            check_cases(self, [through(template, case) for case in cases(
                (8, "--simd=128 --loop --batch --stride 6 --distance 1"))])
            arguments = f"--simd=128 --loop --work --template {template}"
            self.assertNotIn("each", tool.generate(f"-N 64x48 {arguments} --dump plan"))
            self.assertIn("dimensions", tool.refusal(f"-N 2x3x4 {arguments}"))

    def test_c_with_its_options(self):
        for template in copies("c"):
            for options in ("-D inline -D comments", "-D section=.fast --loop", "--header -"):
                code = tool.generate(f"-N 32,64 --template {template} {options} "
                                     + "-o /dev/null" * ("header" in options))
                native.compile_c(code, f"-c {native.WARNINGS}")

    def test_cpp(self):
        for template in copies("cpp"):
            source = native.paste([through(template, case) for case in SCALAR])
            for index, case in enumerate(SCALAR):
                names = ["re", "im"][:case.arrays]
                parameters = [f"{case.c_type} *{name}" for name in names] + ["size_t n"] * case.batch
                source += (f'extern "C" void g{index}({", ".join(parameters)}) '
                           f'{{ f{index}({", ".join(names + ["n"] * case.batch)}); }}\n')
            library = native.Library(source, "-x c++ -std=c++17 -Wno-error", "c++")
            for index, case in enumerate(SCALAR):
                self.assertLess(native.Function(library, case, f"g{index}").error(), 8, case)

    def test_json_is_a_part_of_todays(self):
        for arguments in ("-N 16 -t rdft", "-N 64 --loop --fma", "-N 32 --simd=128"):
            today = json.loads(tool.generate(f"{arguments} --template json"))
            for template in copies("json"):
                self.assert_part_of(json.loads(tool.generate(f"{arguments} --template {template}"))
                                    ["functions"], today["functions"])
            self.assertEqual(today["format"], 1)

    def assert_part_of(self, old, new):
        if isinstance(old, dict):
            for key, value in old.items():
                self.assert_part_of(value, new[key])
        elif isinstance(old, list):
            for pair in zip(old, new, strict=True):
                self.assert_part_of(*pair)
        else:
            self.assertEqual(old, new)

    def test_the_drawings_are_todays(self):
        for name in ("tree", "diagrams", "dag"):
            today, *others = (tool.generate(f"-N 16 -t rdft --template {template}").split("\n", 1)[1]
                              for template in (name, *copies(name)))
            self.assertEqual(set(others), {today})

    def test_they_print_other_sizes_too(self):
        for template in copies("c", "1.0.0"):
            check_cases(self, [through(template, case) for case in cases(
                (15, "-t rdft"), (120, "--simd --loop --type float"), (12, "--window hann"))])

    def test_what_they_cannot_print_is_refused_by_name(self):
        replacing = [helpers.template(f'local c = require "templates.c"\n'
                                      f"return {{ api = 1, extends = c, {piece} = c.{piece} }}")
                     for piece in ("render", "dialect", "header")]
        for template in [*copies("c", "1.0.0"), *replacing]:
            for arguments, name in NEW_ABILITIES.items():
                with self.subTest(f"{arguments} --template {template}"):
                    self.assertRegex(tool.refusal(f"{arguments} --template {template}"),
                                     f"does not support [^;]*{name}")

    def test_one_that_only_restyles_inherits_the_rest(self):
        template = helpers.template('return { api = 1, extends = "c", banner = function() end }')
        for arguments in NEW_ABILITIES:
            native.compile_c(tool.generate(f"{arguments} --template {template}"), "-c")


class Interfaces(unittest.TestCase):
    def test_each_module_compiles_with_its_header(self):
        for name in ("fftw", "kiss", "pffft", "cmsis"):
            for module in interfaces(name):
                folder = common.generate(f"--api {module} -N 32 -O size", "api.h")
                common.cc(folder, f"{common.STRICT} -fsyntax-only -include api.h api.c")


class Pins(unittest.TestCase):
    def assert_kept(self, kind, today):
        for release in RELEASES:
            self.assertEqual(set(pinned(release)[kind]) - set(today), set(), release)

    def test_flags(self):
        self.assert_kept("flags", pins.flags())

    def test_headers(self):
        header = functools.cache(pins.header)
        for release in RELEASES:
            for arguments, lines in pinned(release)["headers"].items():
                with self.subTest(f"{release}: {arguments}"):
                    self.assertEqual([line for line in header(arguments) if line in lines], lines)

    def test_json_keys(self):
        self.assert_kept("keys", pins.keys())

    def test_plans_are_read_as_they_were_written(self):
        for arguments, plans in pinned("1.1.0")["plans"].items():
            for plan in plans:
                with self.subTest(f"{arguments} --factors {plan}"):
                    used = tool.generate(f"{arguments} --factors {plan} --dump plan").split()
                    self.assertLessEqual(set(re.sub(r"\w+=", "", plan).split(",")), set(used))

    def test_the_fields_of_each_record(self):
        """tests/front/test_templates.py reads every field that today's annotations declare."""
        def fields(root):
            text = "".join(path.read_text() for path in (root / "lua").rglob("*types.lua"))
            return {(kind, field) for kind, body in re.findall(r"@class (\w+).*\n((?:---.*\n)*)", text)
                    for field in re.findall(r"@field (\w+)", body)}

        for release in RELEASES:
            self.assertGreater(len(fields(HERE / release)), 100)
            self.assertEqual(fields(HERE / release) - fields(tool.ROOT), set())
