"""The C and C++ templates: their options, the header, and users' text staying text."""

import math
import re
import unittest

import numpy as np

from front import helpers
from support import native, reference, tool
from support.case import TRIGONOMETRIC, Case, grid

HOSTILE = ["*/ #error out", "/* in", "a\n#error out", "a\r#error out", "a\\", "a??/", "*\\\n/ out",
           "*??/\n/ out", "**//", "a\u202eb", "a\udcffb", "a\f\x1b", "*\\ \n/ out"]

IMPULSE = """#include <stdio.h>
int main(void) {
    double x[FFT64_LENGTH] = {0, 0, 1};
    fft64(x);
    printf("%d %g %g", FFT64_LENGTH, FFT64_SCALE, x[33]);
    return 0;
}
"""


class C(unittest.TestCase):
    def test_a_header_serves_c_and_cpp(self):
        folder = tool.scratch()
        tool.generate("-N 32,64 --norm ortho -o fft.c --header fft.h", cwd=folder)
        tool.execute(f"{native.CC} -c -Wmissing-prototypes -Werror -include fft.h fft.c", cwd=folder)
        source = f'#include "{folder}/fft.h"\n' * 2 + IMPULSE
        for compiler, language in ((native.CC, "c"), ("c++", "c++")):
            self.assertEqual(helpers.run_program(source, f"{folder}/fft.o -x {language}", compiler),
                             "128 0.125 -0.125")

    def test_a_header_includes_what_its_types_need(self):
        header = tool.generate("-N 4 --type q15 --batch -o /dev/null --header -")
        self.assertIn("void fft4_q15(int16_t *x, size_t count);", header)
        native.compile_c(header, f"-c {native.WARNINGS}")

    def test_a_header_gives_the_arguments_and_their_lengths(self):
        for arguments, (parameters, *lengths) in {
            "-N 8 -t rdft --layout padded --out-of-place": ("const double *in, double *out", 8, 10, 0),
            "-N 8 --stride 3": ("double *x", 44, 44, 0),
            "-N 6 -t mdct --out-of-place --batch --type float":
                ("const float *in, float *out, size_t count", 12, 6, 0),
            "-N 2 --layout split --out-of-place --batch --work":
                ("const double *in_re, const double *in_im, double *out_re, double *out_im, "
                 "size_t count, double *work", 2, 2, 1),
        }.items():
            with self.subTest(arguments):
                header = tool.generate(f"{arguments} --name f -o /dev/null --header -")
                self.assertIn(f"void f({parameters});", header)
                for macro, length in zip(("IN", "OUT", "WORK"), lengths):
                    self.assertIn(f"#define F_{macro}_LENGTH {length}\n", header)

    def test_fast_code_is_short_and_explains_itself(self):
        for size in (256, 1024):
            code = tool.generate(f"-N {size} --type float -O speed")
            self.assertLessEqual(code.count("\n"), 4000)
            self.assertEqual(code.count("#define AMQFT_LOAD("), 1)
            tables = re.findall(r"(.*)\n(?:#define.*\n)*.*static const \w+ \w+\[\d+\] = ", code)
            self.assertEqual({line[-2:] for line in tables}, {"*/"})
        self.assertNotRegex(tool.generate("-N 256"), r"\((\w+), \1\);")

    def test_stages_that_share_a_loop(self):
        case = Case(65536, type="float", options="--simd=128 --loop")
        source = tool.generate(str(case))
        self.assertIn("These stages share a loop", source)
        self.assertLess(native.Function(native.Library(source), case, case.name).error(), 4)

    def test_the_scale_is_relative_to_no_norm(self):
        for arguments, scale in {"-t dct2": "1.0", "-t rfft --inverse --norm backward": "0.125",
                                 "--type float --norm forward": "0.125f", "--type q15": "0.125",
                                 "-t dct2 --inverse --norm backward": "0.0625"}.items():
            header = tool.generate(f"-N 8 {arguments} --name f -o /dev/null --header -")
            self.assertIn(f"#define F_SCALE {scale}\n", header)

    def test_inline_output_is_a_header(self):
        source = tool.generate("-N 32 -D inline") + tool.generate("-N 32,64 -D inline") * 2
        self.assertEqual(helpers.run_program(source + IMPULSE), "128 1 -1")
        symbols = tool.execute(["nm", "-g", native.compile_c(source, "-c")]).stdout
        self.assertNotIn("fft", symbols)
        self.assertIn("-D inline", tool.refusal("-N 8 -D inline --header /dev/null"))

    def test_every_function_gets_the_section_and_attribute(self):
        source = tool.generate("-N 64 -D section=.fast -D 'attribute=hot, aligned(64)'")
        table = tool.execute(["objdump", "-t", native.compile_c(source, f"-c {native.WARNINGS}")])
        functions = re.findall(r"^(\w+) .* F (\S+)", table.stdout, re.M)
        self.assertGreater(len(functions), 1)
        self.assertEqual({(int(at, 16) % 64, section) for at, section in functions}, {(0, ".fast")})

    def test_comments_name_the_elaborations_and_change_no_code(self):
        plain, commented = (tool.generate(f"-N 16 {option}").split("#endif", 1)[1]
                            for option in ("", "-D comments"))
        self.assertIn("/* M_2 of dc_oo[16], ", commented)
        self.assertEqual(*(re.sub(r"(?m)^ */\*.*\*/\n", "", code) for code in (plain, commented)))

    def test_files_can_be_pasted_together_and_compile_as_cpp(self):
        cases = [Case(32, options="--fma"), Case(32, type="float", options="--fma"), Case(1),
                 Case(64, "rdft", options="--loop"), Case(32, options="--constants table"),
                 Case(8, layout="split", batch=True), Case(16, type="q15"), Case(16, options="--simd")]
        native.compile_c(native.paste(cases), f"-x c++ -std=c++17 -c {native.WARNINGS}", "c++")


class Comment(unittest.TestCase):
    def test_the_stated_definition_is_the_transform(self):
        """Reads the formula as a user would, and compares its matrix with the reference."""
        for case in grid([2, 8], TRIGONOMETRIC, inverse=[False, True],
                         norm=["", "ortho", "forward"]):
            with self.subTest(str(case)):
                text = tool.generate(str(case)).split("Scaling:")[0]
                factor, wave, sample, harmonic, period = re.search(
                    r"= (?:(\S+) \* )?sum of x\(n\) (\w+)\(pi (\S+) (\S+) / (\d+)\)", text).groups()
                n, k = np.meshgrid(range(case.cells), range(case.cells), indexing="ij")

                def value(formula, n=n, k=k):
                    return eval(re.sub(r"2([nk])", r"2*\1", formula),
                                {"sqrt": math.sqrt, "n": n, "k": k})

                matrix = value(factor or "1") * getattr(np, wave)(
                    np.pi * value(sample) * value(harmonic) / int(period))
                for side, at, weight in re.findall(r"([xy])\((\d+)\) multiplied by ([^\s,]+)", text):
                    (matrix if side == "x" else matrix.T)[int(at)] *= value(weight)
                np.testing.assert_allclose(matrix, reference.expected(case, np.eye(case.cells)),
                                           atol=1e-14)

    def test_it_states_the_facts(self):
        arguments = "-N 32 -t rfft --inverse --norm backward --layout padded --inputs 0..3"
        text = tool.generate(arguments).split("*/")[0]
        counts = tool.counts(arguments)[0]
        for fact in ["x(n) = 1/32 * sum of X(k) exp(+2 pi i n k / 32)", "34 doubles", "k = 0..3;",
                     f"{counts['additions']} additions", f"{counts['multiplications']} mult"]:
            self.assertIn(fact, text)


class UsersText(unittest.TestCase):
    def test_it_stays_in_its_comment(self):
        for template, language in (("c", "-x c -std=c99"), ("cpp", "-x c++ -std=c++14")):
            def tokens(*banner, template=template, language=language):
                source = tool.generate(["-N2", "--template", template, *banner])
                flags = f"{language} -E -P -Wall -Werror"
                return native.compile_c(source, flags).read_text().split()

            expected = tokens()
            for text in HOSTILE:
                with self.subTest(template=template, text=ascii(text)):
                    self.assertEqual(tokens("-D", f"banner={text}"), expected)

    def test_it_stays_in_an_octave_comment(self):
        def code(*banner):
            lines = tool.generate(["-N2", "--template", "octave", *banner]).splitlines()
            return [line for line in lines if not re.match("%( |$)", line)]

        for text in [*HOSTILE, "{", "a\n%{"]:
            self.assertEqual(code("-D", f"banner={text}"), code())

    def test_a_file_name_stays_in_the_comment(self):
        path = helpers.template('return { api = 1, extends = "c" }', "a*\n#error out\\.lua")
        native.compile_c(tool.generate(["-N2", "--template", path]), f"-c {native.WARNINGS}")

    def test_text_that_becomes_code_is_checked(self):
        for option in ["-D 'attribute=hot)) int x; __attribute__((hot'", "-D 'attribute=a)(b'",
                       "-D 'attribute=/*'", "-D 'attribute=section(\"a\\\")'", "-D 'section=a\"b'",
                       "--template cpp -D 'namespace=a {'", "--template cpp -D namespace=a::int"]:
            with self.subTest(option):
                self.assertRegex(tool.refusal(f"-N 2 {option}"), r"-D \w+ takes")


class Cpp(unittest.TestCase):
    def test_it_runs_while_compiling(self):
        for options in ("", "--loop --kernel 4", "--constants table"):
            source = tool.generate(f"-N 32 --template cpp -D namespace=dsp::fft {options}") * 2 + """
                template <typename T> constexpr T bin8() {
                    T x[dsp::fft::fft32_length] = {0, 0, 1};
                    dsp::fft::fft32(x);
                    return x[17];
                }
                static_assert(bin8<double>() < -0.999999 && bin8<double>() > -1.000001);
                static_assert(bin8<float>() < -0.999f && bin8<long double>() < -0.999L);"""
            native.compile_c(source, f"-x c++ -std=c++17 -c {native.WARNINGS}", "c++")

    def test_out_of_place_with_a_work_area(self):
        case = Case(60, "rdft", batch=True, out_of_place=True, distance=20, work=True, options="--loop")
        source = tool.generate(f"{case} --template cpp") + """
            extern "C" void f(const double *in, double *out, size_t count, double *work) {
                rfft60(in, out, count, work);
            }"""
        library = native.Library(source, "-x c++ -std=c++17 -Wno-error", "c++")
        self.assertLess(native.Function(library, case, "f").error(), 4)

    def test_a_class_as_the_number_type(self):
        case = Case(32, "rdft", batch=True)
        source = tool.generate(f"{case} --template cpp") + """
            struct Boxed { double value; };
            static Boxed operator+(Boxed a, Boxed b) { return {a.value + b.value}; }
            static Boxed operator-(Boxed a, Boxed b) { return {a.value - b.value}; }
            [[maybe_unused]] static Boxed operator-(Boxed a) { return {-a.value}; }
            static Boxed operator*(double a, Boxed b) { return {a * b.value}; }
            extern "C" void boxed(Boxed *x, size_t count) { rfft32<Boxed, double>(x, count); }"""
        library = native.Library(source, "-x c++ -std=c++17 -Wno-error", "c++")
        self.assertLess(native.Function(library, case, "boxed").error(), 3)
