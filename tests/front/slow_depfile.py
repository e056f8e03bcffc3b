"""Whatever path --depfile accepts, both Make and Ninja read."""

import os
import string
import unittest

from front import helpers
from support import tool

MARKS = [*string.punctuation.replace("/", ""), " ", "é", "\\ ", "\\#", "\\:", "\\$", "\\%", "(c)", "[c]"]
NAMES = [form.format(mark) for mark in MARKS for form in ("a{}b", "{}b", "a{}")]
ENVIRONMENT = helpers.user_environment()


def make_is_content(folder, output):
    (folder / "Makefile").write_text("include rule.d\nMakefile rule.d: ;\n%.c:\n\t:\n")
    result = tool.execute(["make", "-rq", "--", output], check=False, cwd=folder, env=ENVIRONMENT)
    return {0: True, 1: False}.get(result.returncode, result.stderr)


def ninja_is_content(folder, output):
    target = output.replace("$", "$$").replace(" ", "$ ").replace(":", "$:")
    (folder / "build.ninja").write_text(
        f"rule r\n command = :\n generator = 1\n depfile = rule.d\nbuild {target}: r\n")
    result = tool.execute("ninja -n", check=False, cwd=folder)
    return result.stderr or "no work to do" in result.stdout


class Paths(unittest.TestCase):
    def is_accepted(self, source, output):
        folder = tool.scratch()
        path = helpers.template('return { api = 1, extends = "c" }', source, folder)
        result = tool.run(["-N2", f"--template=./{source}", f"--output={output}",
                           "--depfile=rule.d"], cwd=folder)
        if result.returncode:
            self.assertIn("--depfile cannot list", result.stderr)
            return False
        made = (folder / output).stat().st_mtime
        for age, content in (10, True), (-10, False):
            os.utime(path, (made - age,) * 2)
            self.assertEqual(make_is_content(folder, output), content, "Make")
            self.assertEqual(ninja_is_content(folder, output), content, "Ninja")
        return True

    def check_names(self, paths):
        tool.require("ninja")
        accepted = set()
        for name in NAMES:
            with self.subTest(name):
                accepted |= {name} if self.is_accepted(*paths(name)) else set()
        self.assertLessEqual({f"a{mark}b" for mark in " #$:é+,-.@~!(){}[]\\"}, accepted)

    def test_inputs(self):
        self.check_names(lambda name: (name, "out.c"))

    def test_outputs(self):
        self.check_names(lambda name: ("in.lua", name + ".c"))
