"""What the rust template prints and refuses. slow_rust.py compiles it."""

import unittest

from support import tool


class Text(unittest.TestCase):
    def test_signatures_and_constants(self):
        for arguments, lines in {
            "-N 256 --loop": ["pub fn fft256(x: &mut [f64; 512]) {",
                              "pub const FFT256_LENGTH: usize = 512;"],
            "-N 16 -t rfft --type float --samples 10 --input-type int16 --power --scale 1/4 --name f":
                ["pub fn f(input: &[i16; 10], output: &mut [f32; 9]) {", "pub const F_SCALE: f32 = 0.25;"],
            "-N 8 --batch --layout split": ["pub fn fft8(re: &mut [f64], im: &mut [f64], count: usize) {"],
        }.items():
            printed = tool.generate(f"{arguments} --template rust").splitlines()
            self.assertLessEqual(set(lines), set(printed), arguments)

    def test_a_filter_has_its_input_and_output_apart(self):
        code = tool.generate("-N 4 -t rfir --taps 3 --name f --template rust")
        self.assertRegex(code, r"pub fn f\(input: &\[f64; 4\], kernel: &\[f64; \d+\], "
                               r"state: &mut \[f64; \d+\], output: &mut \[f64; 4\]\)")
        self.assertNotIn("may be out", code)

    def test_the_rest_is_refused_by_name(self):
        for option in ("--type q15", "--fma", "--constants on-the-fly", "--simd=dispatch", "--switch",
                       "--api kiss", "--header /dev/null", "--name match"):
            message = tool.refusal(f"-N 32 {option} --template rust").split(";")[0]
            self.assertIn(option.split()[0], message)
            self.assertIn("rust", message)
        self.assertIn("rust does not support -N any;", tool.refusal("-N any --template rust"))
