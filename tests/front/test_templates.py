"""The template API: declarations, options, extension, strict fields, and files as people save them."""

import re
import unittest

import numpy as np

from front import helpers
from front.helpers import failure, printed, template
from support import reference, tool
from support.case import Case

OPTIONS = """options = { wide = { default = false, help = "w" }, tabs = { default = 4, help = "t" },
    title = { default = "", help = "t" }, case = { default = "a", help = "c", values = { "a", "b" } } },
""".replace("\n", " ")


class Declarations(unittest.TestCase):
    def test_what_is_not_supported_is_refused_by_name(self):
        for option in ["--type float", "--type q15", "--layout split", "--simd", "--kernel", "--loop",
                       "--batch", "--fma", "--constants table", "--header"]:
            value = {"--kernel": " 4", "--header": " /dev/null"}.get(option, "")
            with self.subTest(option):
                self.assertIn(f"does not support {option};",
                              failure("", options=f"-N 16 {option}{value}", status=2))
        self.assertIn("several sizes", failure("", options="-N 4,8", status=2))
        self.assertEqual(printed("out:write(#job.functions)", 'supports = { "float", "sizes" },',
                                 "-N 4,8 --type float"), "2")

    def test_faulty_declarations(self):
        for source, cause in {
            "": "returns nothing",
            "return 1": "returns a table",
            "return {}": "api = 1",
            "return { api = 2 }": "API version 2",
            "return { api = 1 }": "no 'render'",
            "return { api = 1, render = 1 }": "'render' must be a function",
            "return { api = 1, suports = {} }": "'supports'",
            "return { api = 1, supports = { 'flaot' } }": "'float'",
            "return { api = 1, options = { a = 1 } }": "option 'a'",
            "return { api = 1, extends = 'c', baner = error }": "'banner'",
            "return { api = 1, extends = 'cobol' }": "cobol",
            "return { api = 1, render = error, supports = { 'header' } }": "no 'header'",
            "\nreturn {{": "style.lua:2:",
        }.items():
            with self.subTest(source):
                message = tool.refusal(["-N4", "--template", template(source)], 1)
                self.assertIn("style.lua", message)
                self.assertIn(cause, message)

    def test_options(self):
        show = "local o = job.options out:write(tostring(o.wide), o.tabs + 1, o.title, o.case)"
        self.assertEqual(printed(show, OPTIONS), "false5a")
        self.assertEqual(printed(show, OPTIONS, "-N4 -Dwide -D tabs=8 -D title=x=y --define case=B"),
                         "true9x=yb")
        for definition, cause in {"wdie": "'wide'", "wide=maybe": "yes|no", "tabs=1.5": "INTEGER",
                                  "title": "TEXT", "case=c": "a|b", "tabs=1 -D tabs=2": "two"}.items():
            with self.subTest(definition):
                self.assertIn(cause, failure("", OPTIONS, f"-N4 -D {definition}", 2))

    def test_a_template_can_refuse(self):
        self.assertEqual(failure('pcall(require("amqft").refuse, "not %d", fn.size)', status=2),
                         "amqft-gen: not 4\n")


class BuiltIn(unittest.TestCase):
    def test_a_printed_template_works_as_a_file(self):
        names = re.findall(r"^(\w+): ", tool.generate("--list-templates"), re.M)
        self.assertEqual(names, sorted(path.stem for path in tool.ROOT.glob("templates/*.lua")))
        for name in ("c", "cpp", "octave"):
            path = template(tool.generate(["--print-template", name]), "copy.lua")
            copy, original = (re.sub(r" --template \S+", "", tool.generate(["-N8", "--template", t]))
                              for t in (path, name))
            self.assertEqual(copy, original)

    def test_one_piece_is_replaced_through_two_levels(self):
        folder = tool.scratch()
        template("""local c = require "templates.c"
                    return { api = 1, extends = c, options = { by = { default = "", help = "" } },
                        banner = function(self, job, out)
                            c.banner(self, job, out) out:line("// ", job.options.by) end }""",
                 "lib/base.lua", folder)
        path = template('return { api = 1, extends = require "./lib/base.lua" }', folder=folder)
        code = tool.generate(["-N8", "--template", path, "-D", "by=us", "-D", "banner=top"])
        self.assertTrue(code.startswith("/* top */\n\n// us\n/* fft8"), code[:80])
        self.assertNotIn(str(folder), code)
        self.assertEqual(code.split("#ifdef", 1)[1], tool.generate("-N8").split("#ifdef", 1)[1])

    def test_a_flat_program_is_the_transform(self):
        body = """for i in require("flat").instructions(fn.program) do
            local cell = i.array and i.array.name .. "[" .. i.index .. "]"
            local value = cell or i.constant and i.constant .. " * t" .. i.a or i.op == "neg"
                and "-t" .. i.a or "t" .. i.a .. (i.op == "add" and " + t" or " - t") .. i.b
            out:line(i.op == "store" and cell .. " = t" .. i.a or "t" .. i.result .. " = " .. value)
        end"""
        for options in ("", "--constants table", "--kernel 4 --loop"):
            case = Case(64, "rdft", options=options)
            cells = case.noise()
            state = {"x": cells[0].copy(), "work": {}}
            exec(printed(body, 'supports = { "double", "table", "kernel", "loop" },', str(case)), state)
            np.testing.assert_allclose(state["x"], reference.expected(case, cells)[0], atol=1e-13)

    def test_the_lines_of_a_table_are_its_numbers(self):
        body = """for _, array in ipairs(fn.program.arrays) do
            if array.lines then
                for run in array.lines(40, "L") do out:line(run) end
                out:line("=")
                for _, number in ipairs(array.numbers) do out:line(number.text, "L") end
                out:line(";")
            end
        end"""
        tables = printed(body, 'supports = { "double", "loop" },', "-N 65536 --loop").split(";")[:-1]
        self.assertGreater(max(map(len, tables)), 1 << 18)
        for table in tables:
            lines, numbers = table.split("=")
            self.assertEqual(re.split(r",\s", lines.strip()), numbers.split())
            self.assertLessEqual(max(map(len, lines.splitlines())), 40)

    def test_a_program_with_stages_needs_a_word_for_them(self):
        """The planner keeps within the words, so the template drops its own once it is asked."""
        drops = "reserves = function(self) self.supports = { 'double' } end,"
        fields = f"supports = {{ 'double', 'loop', 'kernel', 'table' }}, {drops}"
        self.assertIn("a program with stages", failure("", fields, "-N 480 -O size", 2))

    def test_the_tree_shows_the_power_of_two(self):
        def signals(size):
            return tool.generate(f"-N {size} --template tree").split("edge [", 1)[1]

        self.assertEqual(signals(96), signals(32))
        self.assertIn("without the factor 3", tool.generate("-N 96 --template tree"))

    def test_the_flow_has_every_input_and_result(self):
        for arguments, counts in {"-N 6 --out-of-place --stride 2": (12, 12), "-N 2x3": (12, 12),
                                  "-N 6 -t mdct": (12, 6)}.items():
            drawing = tool.generate(f"{arguments} --template dag")
            self.assertEqual(tuple(len(set(re.findall(rf"\b{side}\d+:p1", drawing)))
                                   for side in ("inputs", "outputs")), counts)


class Strictness(unittest.TestCase):
    def test_slips_are_errors_with_file_and_line(self):
        for body, cause in {
            "out:line(fn.nmae)": "no field 'nmae'",
            "out:line(fn.program.stages[1].parts[1].instructions[1].reslt)": "no field 'reslt'",
            "out:line(job.options.absent)": "no option 'absent'",
            "out:line(ipars)": "'ipairs'",
            "out:line(fn.kernel)": "is false",
            "out:printf('%s', ({})[1])": "is nil",
            "out:line(('%s'):format(({})[1]))": "nil value",
            "out:line(tostring({}))": "table value",
            "out.line('x')": "colon",
            "out:dedent()": "indent",
            "require('text').fill({ 1, 2 }, 9)": "lua/text.lua",
            "error({})": "raised a table",
        }.items():
            with self.subTest(body):
                message = failure(body)
                self.assertIn("style.lua:3: ", message)
                self.assertIn(cause, message)

    def test_the_annotations_list_the_fields_of_each_record(self):
        types = (tool.ROOT / "lua/types.lua").read_text()
        stage = "fn.program.stages[1]"
        records = {"Job": "job", "Function": "fn", "Counts": "fn.counts", "Number": "fn.scale",
                   "Element": "fn.inputs[1]", "Version": "fn.versions[1]", "Program": "fn.program",
                   "Array": "fn.program.arrays[1]", "Stage": stage, "Cursor": f"{stage}.cursors[1]",
                   "Part": f"{stage}.parts[1]", "Instruction": f"{stage}.parts[1].instructions[1]"}
        for kind, record in records.items():
            with self.subTest(kind):
                fields = re.findall(r"@field (\w+)", types.split(f"@class {kind}\n")[1].split("\n\n")[0])
                reads = " ".join(f"local _ = {record}.{field}" for field in fields)
                keys = printed(f"{reads} for key in pairs({record}) do out:line(key) end").split()
                self.assertLessEqual(set(keys), set(fields))

    def test_keys_come_in_order(self):
        body = """local t = { b = 1, a = 1, [2] = 1, c = 1, [1] = 1 }
                  for key in pairs(t) do out:write(key) end
                  for key in next, t do out:write(key) end"""
        self.assertEqual(printed(body), "12abc12abc")


class Files(unittest.TestCase):
    SOURCE = "-- café\nreturn { api = 1, render = function(_, _, out) out:write([[\né\nb]]) end }\n"

    def test_harmless_differences_give_the_same_code(self):
        for name, source in {
            "mark.lua": self.SOURCE.encode("utf-8-sig"),
            "crlf.lua": self.SOURCE.replace("\n", "\r\n"),
            "cr.lua": self.SOURCE.replace("\n", "\r"),
            "script.lua": "#!/usr/bin/env lua\n" + self.SOURCE,
            "mes modèles/été 1.LUA": self.SOURCE,
        }.items():
            with self.subTest(name):
                self.assertEqual(tool.generate(["-N2", "--template", template(source, name)]), "é\nb")

    def test_other_encodings_are_named(self):
        for encoding, cause in {"utf-16": "UTF-16", "utf-16-be": "UTF-16", "utf-16-le": "UTF-16",
                                "utf-32": "UTF-32", "latin-1": "lua:1: byte 0xE9"}.items():
            with self.subTest(encoding):
                path = template(self.SOURCE.encode(encoding))
                self.assertIn(cause, tool.refusal(["-N2", "--template", path], 1))

    def test_files_that_are_no_templates(self):
        for path, cause in {tool.scratch() / "absent.lua": "No such file",
                            tool.scratch(): "Is a directory",
                            helpers.template(b" " * (5 << 20)): "too long"}.items():
            with self.subTest(cause):
                self.assertIn(cause, tool.refusal(["-N2", "--template", path], 1))
