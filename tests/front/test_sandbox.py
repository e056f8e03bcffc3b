"""A template that goes wrong ends with a message and no output, and reaches nothing outside."""

import os
import random
import resource
import struct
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


class Repeatable(unittest.TestCase):
    def test_pairs_honours_its_metamethod(self):
        self.assertEqual(printed("""
            local hidden = { b = 2, a = 1 }
            for _, meta in ipairs { { __pairs = function() return next, hidden end },
                                    { __pairs = function() return ipairs { 7 } end, __metatable = 0 } } do
                for key, value in pairs(setmetatable({}, meta)) do out:write(key, value) end
            end"""), "a1b217")

    def test_a_long_loop_over_next_keeps_to_the_time_limit(self):
        self.assertEqual(printed("""
            local map, last = {}, 0
            for i = 1, 20000 do map[i * 3] = i end
            for key, value in next, map do
                assert(value == last + 1 and (next(map, key) == nil) == (value == 20000))
                map[key], last = nil, value
            end
            out:write(last)"""), "20000")

    def test_next_sees_what_changed_since_the_last_loop(self):
        self.assertEqual(printed("""
            local map = { a = 1, c = 1, e = 1, g = 1, [false] = 1, [2] = 1 }
            for key in next, map do if key == "c" then break end end
            map.d = 1
            for key in next, map do
                out:write(tostring(key))
                if key == "a" then map.a, map.e = nil, nil next(map) end
            end"""), "false2acdg")

    def test_sorting_keeps_ties_in_order(self):
        draw = random.Random(1)
        lists = [[draw.randrange(9) for _ in range(count)] for count in [*range(12), 127, 1000]]
        body = "".join(f"show {{ {', '.join(map(str, keys))} }} " for keys in lists)
        output = printed("""
            local function show(keys)
                local order = {}
                for i = 1, #keys do order[i] = i end
                table.sort(order, function(a, b) return keys[a] < keys[b] end)
                table.sort(keys)
                out:line(table.concat(order, " "), " ", table.concat(keys, " "))
            end """ + body)
        self.assertEqual([list(map(int, line.split())) for line in output.splitlines()],
                         [sorted(range(1, len(keys) + 1), key=[0, *keys].__getitem__) + sorted(keys)
                          for keys in lists])

    def test_no_address_is_printed(self):
        for body in ["out:printf('%p', 'text')", "out:write(('%%%-20p'):format('text'))"]:
            self.assertIn("style.lua:3: %p is not available", failure(body))
        self.assertEqual(printed("out:printf('100%%p')"), "100%p\n")

    def test_a_printed_float_reads_back(self):
        draw = random.Random(2)
        values = [0.1 + 0.2, 2.0 ** 53, 5e-324, *(draw.random() for _ in range(50)),
                  *(struct.unpack("d", struct.pack("Q", draw.getrandbits(62)))[0] for _ in range(50))]
        output = printed(f"for _, x in ipairs {{ {', '.join(value.hex() for value in values)} }} do "
                         "out:write(x, ' ', tostring(x), ' ', table.concat({ x, x }, ' '), ' ') "
                         "out:printf('%s %.0f%% %30s', x, 0.25, x) end")
        self.assertEqual([list(map(float, line.replace(" 0% ", " ").split()))
                          for line in output.splitlines()], [[value] * 6 for value in values])

    def test_short_floats_stay_short(self):
        self.assertEqual(printed("out:printf('%s %s %s %s %s %s %s %f %f', "
                                 "0.1, 3.0, 1e15, -0.0, 7, 1 / 0, 0 / 0, 0 / 0, -(0 / 0))"),
                         "0.1 3.0 1e+15 -0.0 7 inf nan nan nan\n")


class Limits(unittest.TestCase):
    @tool.slow
    def test_the_systems_time_counts(self):
        """Fresh pages cost the system more than the copy costs Lua."""
        def spent():
            return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

        before = spent()
        self.assertIn("time limit of 3 s", failure(
            "local s = ('x'):rep(1e3):rep(34e3) while true do local _ = s .. 1 end"))
        self.assertLess(spent() - before, 4.5)

    def test_an_endless_loop_that_catches_errors(self):
        self.assertRegex(failure("while true do pcall(function() while true do end end) end"),
                         "style.lua:3: .* time limit of 3 s")

    @tool.slow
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
