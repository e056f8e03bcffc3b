"""What all interfaces have in common: their files, their refusals, and modules of a user's own."""

import re
import shlex
import unittest

from api import common
from support import tool

OWN = """return {
    api = 1,
    description = "A house interface",
    types = { "float", "q15" },
    kinds = function()
        return { { name = "cosine", transform = "dct2", options = "--norm ortho", within = true } }
    end,
    render = function(_, file)
        file:table()
        file:print [[
public int house_dct(int n, $T *x) {
    const @entry *entry = @find(@cosine, 0, n);
    if (entry)
        entry->within(x, x);
    return entry != NULL;
}]]
    end,
}"""


def own(text, options="-t dct2"):
    """The result of a run on a module with this text."""
    folder = tool.scratch()
    (folder / "my-own.lua").write_text(text)
    return tool.run(f"--api my-own.lua -N 4,8 {options}", cwd=folder), folder


class Files(unittest.TestCase):
    def test_all_compile_as_one_file_of_c_or_cpp_after_their_headers(self):
        folder, lines = tool.scratch(), []
        for name, types in (("fftw", "double float"), ("kiss", "float"), ("pffft", "float double"),
                            ("cmsis", "float double q15 q31")):
            for element in types.split():
                stem = f"{name}_{element}"
                tool.generate(f"--api {name} --type {element} -N 32 -O size --kernel 4 "
                              f"-o {stem}.c --header {stem}.h -D attribute=cold", cwd=folder)
                lines += [f'#include "{stem}.h"', f'#include "{stem}.c"']
        (folder / "all.c").write_text("\n".join(lines) + "\n")
        common.cc(folder, f"-std=c99 {common.STRICT} -Wmissing-prototypes -c all.c")
        common.cc(folder, f"{common.STRICT} -xc++ -c all.c -o cpp.o", "c++")
        symbols = [tool.execute(f"nm -gj --defined-only {name}", cwd=folder).stdout
                   for name in ("all.o", "cpp.o")]
        self.assertEqual(*symbols)
        self.assertEqual([name for name in symbols[0].split()
                          if not re.match("fftwf?_|kiss_fft|pffftd?_|arm_[cr]fft_", name)], [])

    def test_strict_cpp_has_nothing_to_say(self):
        for name in ("fftw", "kiss", "pffft", "cmsis"):
            common.cc(common.generate(f"--api {name} -N 32 -O size --kernel 4"),
                      f"{common.STRICT} -Wold-style-cast -Wunused-macros -xc++ -fsyntax-only api.c",
                      "c++")

    def test_definitions_match_the_prototypes_of_the_libraries(self):
        kiss = tool.execute("pkg-config --cflags kissfft-float").stdout
        for options, flags in (("fftw", "-include fftw3.h"),
                               ("fftw --type float", "-include complex.h -include fftw3.h"),
                               ("kiss", f"{kiss} -include kiss_fftr.h")):
            folder = common.generate(f"--api {options} -N 2")
            common.cc(folder, f"-Werror -Wmissing-prototypes -fsyntax-only {flags} api.c")

    def test_complex_h_changes_the_complex_type(self):
        folder = common.generate("--api fftw -N 2", "fftw3.h")
        (folder / "main.c").write_text("""#include <complex.h>
            #include "fftw3.h"
            int main(void) {
                fftw_complex x[2] = {1, I};
                fftw_execute(fftw_plan_dft_1d(2, x, x, FFTW_FORWARD, FFTW_MEASURE));
                return x[1] != 1 - I;
            }""")
        common.cc(folder, "main.c api.c -lm")
        tool.execute([folder / "a.out"])

    def test_the_second_header_lies_beside_the_first_and_in_the_depfile(self):
        folder = tool.scratch()
        (folder / "include").mkdir()
        tool.generate("--api kiss -N 4 -o a.c --header include/kiss_fft.h --depfile a.d",
                      cwd=folder)
        self.assertIn("kiss_fftr_alloc", (folder / "include/kiss_fftr.h").read_text())
        self.assertIn("include/kiss_fftr.h", (folder / "a.d").read_text())
        self.assertIn("kiss_fftr.h",
                      tool.refusal("--api kiss -N 4 --header kiss_fftr.h", cwd=folder))
        self.assertFalse((folder / "kiss_fftr.h").exists())

    def test_a_stream_gets_no_second_header(self):
        folder = tool.scratch()
        (folder / "null").symlink_to("/dev/null")
        for header in ("-", "./null"):
            tool.generate(f"--api kiss -N 4 -o a.c --header {header}", cwd=folder)
        self.assertEqual(sorted(path.name for path in folder.iterdir()), ["a.c", "null"])

    def test_the_command_in_the_file_makes_it_again(self):
        code = tool.generate("--api KISS -t rfft,cdft -N 8,4 --type f64 --fma --verify")
        command = re.search(r"amqft-gen (-N .*)", code)[1]
        self.assertEqual(tool.generate(shlex.split(command)), code)


class Refusals(unittest.TestCase):
    def test_each_names_what_is_wrong(self):
        for options, message in (
                ("--api fftw3 -N 8", "did you mean 'fftw'"), ("--api kiss", "no size"),
                ("--api fftw -N 8 --type q15", "--type q15"),
                ("--api kiss -N 8 -t dct2", "-t dct2"),
                ("--api kiss -N 8 -t cdft,", "-t"), ("--api kiss -N 8,4x4", "-N 4x4"),
                ("--api pffft -N 9 -t rdft", "-N 9"), ("--api cmsis -N 8,16", "-N 8"),
                ("--api fftw -N 8 --inverse", "--inverse"),
                ("--api fftw -N 8 --switch", "--switch"),
                ("--api fftw -N 8 --name f", "--name"), ("--api fftw -N 8 --count", "--api"),
                ("--api fftw -N 8 -D inline", "-D inline"),
                ("--api fftw -N 8 --template json", "--api")):
            self.assertIn(message, tool.refusal(options))


class OwnModule(unittest.TestCase):
    def test_it_works(self):
        result, folder = own(OWN, "-t dct2 -o api.c --depfile api.d")
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertIn("my-own.lua", (folder / "api.d").read_text())
        (folder / "main.c").write_text("""#include "api.c"
            int main(void) {
                float x[4] = {3, 3, 3, 3};
                return house_dct(2, x) || house_dct(16, x) || !house_dct(4, x) ||
                       (int)(x[0] + 0.5) != 6;
            }""")
        common.cc(folder, f"{common.STRICT} main.c")
        tool.execute([folder / "a.out"])

    def test_mistakes_are_named(self):
        for old, new, message in (
                ("render =", "rendr =", "'render'"), ("api = 1", "api = 2", "API version 2"),
                ('"q15"', '"int"', "'types'"), ("within =", "inside =", "'inside'"),
                ("within = true", "within = false", "'apart'"), ('"cosine"', '"a b"', "'name'"),
                ("$T", "$TYPE", "$TYPE"), ("--norm ortho", "--batch", "signature"),
                ("--norm ortho", "-o other.c", "-o"), ("--norm ortho", "--type double", "--type"),
                ("--norm ortho", "--window my-own.lua", "cannot have --window")):
            result, _ = own(OWN.replace(old, new))
            self.assertEqual((result.returncode != 0, result.stdout), (True, ""), new)
            self.assertIn(message, result.stderr)
        self.assertIn("-t", own(OWN, "")[0].stderr)
        self.assertIn("--header", own(OWN, "-t dct2 --header a.h")[0].stderr)

    def test_a_second_header_stays_beside_the_first(self):
        for name in ("../a.h", "Makefile"):
            fields = f'header = type, second_header = {{name = "{name}", print = type}}, api = 1'
            result, folder = own(OWN.replace("api = 1", fields), "-t dct2 --header a.h")
            self.assertIn("must end in .h, and have no folder", result.stderr)
            self.assertEqual([path.name for path in folder.iterdir()], ["my-own.lua"])
