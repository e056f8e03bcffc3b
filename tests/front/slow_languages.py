"""Generated code under tcc, in Octave and in JavaScript."""

import json
import re
import unittest

import numpy as np

from ends import harness
from ends.draw import draw_jobs
from ends.job import Job
from front import helpers
from support import native, reference, tool
from support.case import TRIGONOMETRIC, Case, grid


class TinyC(unittest.TestCase):
    def test_results(self):
        tool.require("tcc")
        cases = [Case(256), Case(64, "rdft", "float", options="--fma"), Case(8, "dct2", batch=True),
                 Case(256, options="--loop"), Case(64, options="--simd"),
                 Case(64, options="--constants table"), Case(64, options="--constants on-the-fly")]
        library = native.Library(native.paste(cases), compiler="tcc")
        for index, case in enumerate(cases):
            with self.subTest(str(case)):
                self.assertLess(native.Function(library, case, f"f{index}").error(), 20)


class JavaScript(unittest.TestCase):
    """The manual's template over `loops`."""

    def setUp(self):
        tool.require("node")
        page = (tool.ROOT / "docs/templates.md").read_text()
        self.template = helpers.template(re.search(r"-- javascript.lua\n.*?(?=```)", page, re.S)[0])

    def execute(self, trials):
        script, given = tool.scratch() / "all.mjs", []
        with script.open("w") as file:
            for i, (job, _, arrays) in enumerate(trials):
                file.write(tool.generate(f"{job} --template {self.template} --name f{i}"))
                given.append([array.tolist() for array in arrays])
            file.write(f"""
                const trials = {json.dumps(given)};
                [{", ".join(f"f{i}" for i in range(len(trials)))}].forEach((f, i) => f(...trials[i]));
                console.log(JSON.stringify(trials));""")
        return [[np.array(array, float) for array in arrays]
                for arrays in json.loads(tool.execute(["node", script]).stdout)]

    def test_it_is_short_and_prints_loops(self):
        self.assertLessEqual(len(self.template.read_text().splitlines()), 80)
        code = tool.generate(f"-N 64x64x64 --loop --template {self.template}")
        self.assertLess(len(code.splitlines()), 10000)

    def test_a_convolution(self):
        script = tool.scratch() / "convolve.mjs"
        script.write_text(tool.generate(f"-N 240 -t rconv --taps 3 --loop --name f --template {self.template}")
                          + "const x = [...Array(240).keys()], kernel = []; f_prepare([0, 2, 0], kernel);"
                          "f(x, kernel); console.log(JSON.stringify(x));")
        np.testing.assert_allclose(json.loads(tool.execute(["node", script]).stdout),
                                   2 * np.roll(np.arange(240), 1), atol=1e-10)

    def test_results(self):
        jobs = [job.but(type="double", input_type="", output_type="", out_of_place=job.apart,
                        batch=False, distance=None, out_distance=None,
                        options=re.sub(r"--simd\S*|--fma", "", job.options))
                for job in draw_jobs(seed=24, count=30, largest=600)]
        harness.check_with(self.execute, jobs + [Job((4096,), options="--loop"),
                                                 Job((257,), "rdft", options="-O size")])


class Octave(unittest.TestCase):
    def setUp(self):
        tool.require("octave")
        self.folder = tool.scratch()

    def define(self, name, arguments):
        tool.generate(f"{arguments} --template octave --name {name} -o {name}.m", cwd=self.folder)

    def evaluate(self, script):
        tool.execute(["octave", "--no-gui", "--norc", "--no-history", "--eval", script],
                     cwd=self.folder)

    def test_dfts_agree_with_octave(self):
        for name, arguments in {
            "f": "-N 64", "g": "-N 64 --inverse --norm backward --kernel 8", "r": "-N 64 -t rfft",
            "s": "-N 64 -t rfft --inverse --norm backward", "one": "-N 1", "two": "-N 2 -t rfft",
            "narrow": "-N 64 --type float", "band": "-N 64 --inputs 0..7 --bins 2..3",
        }.items():
            self.define(name, arguments)
        self.evaluate("""
            randn('seed', 1); a = randn(64, 5); x = a + 1i * randn(64, 5); t = 1e-12;
            assert(f(x), fft(x), t); assert(g(x), ifft(x), t); assert(f(a), fft(a), t);
            assert(r(a), fft(a)(1:33, :), t); assert(s(r(a)), a, t);
            assert(f(x(:, 1).'), fft(x(:, 1).'), t); assert(one(x(1, :)), x(1, :));
            assert(two([1; 2]), [3; -1]); assert(f(int16(1:64)), fft(1:64), t);
            cube = randn(64, 2, 3); assert(f(cube), fft(cube), t);
            assert(size(f(zeros(64, 0))), [64, 0]);
            assert(class(narrow(x)), 'single'); assert(narrow(x), single(fft(x)), 1e-4);
            wanted = zeros(64, 5); wanted(3:4, :) = fft(x(1:8, :), 64)(3:4, :);
            assert(band(x), wanted, t);
            fail('f(ones(63, 2))', '64 rows'); fail('r(x)', 'real');
            assert(any(strfind(get_help_text('f'), 'Definition:')));""")

    def test_cosine_and_sine_transforms(self):
        script = ""
        for index, case in enumerate(grid([16], TRIGONOMETRIC, inverse=[False, True], norm="ortho")):
            self.define(f"f{index}", case)
            cells = case.noise(3)
            np.savetxt(self.folder / f"in{index}", cells.T)
            np.savetxt(self.folder / f"out{index}", reference.expected(case, cells).T)
            script += f"assert(f{index}(load('in{index}')), load('out{index}'), 1e-13);"
        self.evaluate(script)

    def test_other_sizes_two_dimensions_and_the_mdct(self):
        for name, arguments in {
            "f": "-N 60 --out-of-place", "r": "-N 15 -t rfft", "p": "-N 37", "plane": "-N 4x6",
            "s": "-N 15 -t rfft --inverse --norm backward", "half": "-N 3x8 -t rfft",
            "back": "-N 3x8 -t rfft --inverse --norm backward", "m": "-N 6 -t mdct",
            "lapped": "-N 6 -t mdct --inverse", "w": "-N 12 --window hann",
        }.items():
            self.define(name, arguments)
        self.evaluate("""
            randn('seed', 1); a = randn(60, 8, 2); x = a + 1i * randn(60, 8, 2); t = 1e-12;
            assert(f(x), fft(x), t); assert(p(x(1:37, :)), fft(x(1:37, :)), t);
            b = a(1:15, :); assert(r(b), fft(b)(1:8, :), t); assert(s(r(b)), b, t);
            b = x(1:4, 1:6, :); assert(plane(b), fft2(b), t); fail('plane(ones(4))', '6 columns');
            b = a(1:3, :, :); assert(half(b), fft2(b)(:, 1:5, :), t); assert(back(half(b)), b, t);
            c = cos(pi / 6 * ((0:5)' + 0.5) * ((0:11) + 3.5)); b = a(1:12, :);
            assert(m(b), c * b, t); assert(lapped(b(1:6, :)), c' * b(1:6, :), t);
            assert(w(b), fft(b .* hanning(12, 'periodic')), t);""")

    def test_what_octave_cannot_have_is_refused(self):
        for option in ("--name end", "--name _f", "-t rfft --layout padded", "-N 8,16",
                       "--stride 2"):
            size = "" if "-N" in option else "-N 8"
            self.assertIn("octave", tool.refusal(f"{size} {option} --template octave"))
