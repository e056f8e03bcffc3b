"""Hints, notes and warnings: each comes when it should, once, and names a way out."""

import subprocess
import unittest

from support import tool


def messages(arguments, kind):
    result = tool.execute([tool.GENERATOR, *tool.words(arguments), "-o", "/dev/null"])
    return [line for line in result.stderr.splitlines() if line.startswith(f"amqft-gen: {kind}: ")]


class Notes(unittest.TestCase):
    def assert_one(self, arguments, kind, pattern):
        found = messages(arguments, kind)
        self.assertEqual(len(found), 1, found)
        self.assertRegex(found[0], pattern)

    def test_the_hint_at_loops_comes_before_the_work(self):
        """The run is ended at its first line, so that line cannot have come with the output."""
        for arguments in ("-N 16384", "--api fftw -N 16..4096",
                          "-N 1024 --type q15 --template verilog"):
            output = tool.scratch() / "output"
            with subprocess.Popen([tool.GENERATOR, *arguments.split(), "-o", output], text=True,
                                  stderr=subprocess.PIPE) as process:
                line = process.stderr.readline()
                process.kill()
            self.assertRegex(line, "^amqft-gen: hint: .* unrolled.* --loop ")
            self.assertFalse(output.exists())

    def test_it_comes_once_and_only_for_long_output(self):
        self.assert_one("-N 1000", "hint", "fft1000 .* --loop ")
        for arguments in ("-N 256", "-N 2048 --loop", "-N 1024 --simd=256", "-N 1024 -O speed"):
            self.assertEqual(messages(arguments, "hint"), [], arguments)

    def test_fixed_point_for_speed_is_pointed_to_vectors(self):
        self.assert_one("-N 8,16 --type q15 -O speed", "hint", "--simd .* Helium")
        for options in "-O size", "-O speed --simd", "-O speed --template verilog":
            self.assertEqual(messages(f"-N 8 --type q15 {options}", "hint"), [], options)

    def test_a_warning_for_many_sizes_is_given_once(self):
        self.assert_one("-N 256,512 -t rfft -v 6", "warning", "N = 512 .*-v 2.* 1 other function")

    def test_a_large_work_area(self):
        self.assert_one("-N 4800,9600 --type float --simd=128 --loop", "note",
                        "N = 9600 .* 75 KiB.*--stack.*--work.* 1 other")
        for options in ("-N 9600 --work", "-N 9600 --stack 80k", "-N 960"):
            self.assertEqual(messages(f"{options} --type float --simd=128 --loop", "note"), [])

    def test_a_stack_that_leaves_no_room_for_vectors(self):
        self.assert_one("-N 480 --simd=128 --loop --stack 1k", "note", "only scalar.*--work")

    def test_a_window_that_is_cut_off(self):
        self.assert_one("-N 32 -t rfft --inputs 0..19 --window hann", "note", "--samples 20 ")
        self.assert_one("-N 32 -t irfft --bins 0..19 --window hann", "note", "--samples 20 ")
        for options in ("--inputs 0..31", "--bins 0..3"):
            self.assertEqual(messages(f"-N 32 -t rfft --window hann {options}", "note"), [])
