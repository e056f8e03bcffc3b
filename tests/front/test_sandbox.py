"""A template that goes wrong ends with a message and no output, and reaches nothing outside."""

import os
import unittest

from front.helpers import failure, printed, template
from support import tool


class Reach(unittest.TestCase):
    def test_the_system_is_not_there(self):
        mark = tool.scratch() / "mark"
        for body in [f"os.execute('touch {mark}')", f"io.open('{mark}', 'w')", "os.getenv('PATH')",
                     "load('return 1')", "loadfile()", "dofile()", "debug.sethook()", "print(1)",
                     "package.loadlib()", "coroutine.wrap(error)", "collectgarbage('stop')",
                     "string.dump(self.render)", "math.random()",
                     "setmetatable({}, { __gc = error })"]:
            with self.subTest(body):
                self.assertRegex(failure(body), r"style.lua:3: .* is not available to templates")
        self.assertIn("no built-in module 'os'", failure("require 'os'"))
        self.assertFalse(mark.exists())

    def test_require_opens_only_lua_source(self):
        folder = tool.scratch()
        template("private words", "notes.txt", folder)
        template(b"\x1bLuaT\0", "binary.lua", folder)
        template("return require './loop.lua'", "loop.lua", folder)
        os.mkfifo(folder / "pipe.lua")
        for name, cause in {"notes.txt": "ends in .lua", "binary.lua": "binary", "loop.lua": "loading",
                            "pipe.lua": "not a plain file", "absent.lua": "No such file"}.items():
            with self.subTest(name):
                message = failure(f"require '{folder / name}'")
                self.assertIn(cause, message)
                self.assertNotIn("private", message)


class Limits(unittest.TestCase):
    def test_an_endless_loop_that_catches_errors(self):
        self.assertRegex(failure("while true do pcall(function() while true do end end) end"),
                         "style.lua:3: .* time limit of 3 s")

    def test_an_endless_pattern_match(self):
        self.assertRegex(failure("string.find(('a'):rep(99), ('a*'):rep(30) .. 'b')"),
                         "style.lua: .* time limit")

    def test_memory(self):
        for body in ["local t = {} while true do pcall(function() t[#t + 1] = ('x'):rep(1e6) end) end",
                     "pcall(string.rep, 'x', 1 << 30)",
                     "local s = ('x'):rep(1e6) while true do pcall(out.write, out, s) end"]:
            with self.subTest(body):
                self.assertRegex(failure(body), "style.lua:3: .* memory limit of 128 MiB")

    def test_garbage_does_not_count(self):
        self.assertEqual(printed("local s = ('x'):rep(1e3):rep(3e4) for i = 1, 6 do "
                                 "local _ = s .. i end out:write('done')"), "done")

    def test_endless_recursion(self):
        for body in ["local function f() return 1 + f() end f()",
                     "local function f() return ('x'):gsub('x', f) end f()"]:
            with self.subTest(body):
                self.assertRegex(failure(body), "style.lua:3: .*stack overflow")

    def test_endless_warnings(self):
        message = failure("while true do require('amqft').warn('again') end")
        self.assertEqual(message.count("\n"), 21)
        self.assertIn("20 warnings", message)
