"""Window files, as people and programs save them."""

import re
import unittest

import numpy as np
from numpy.testing import assert_allclose

from support import native, tool
from support.case import FLOATING, Case

WORDS = ["0", "0.146447", "-0.5", "1", "8.53553e-1", "0.25"]
COLUMN = "".join(f"{word}\n" for word in WORDS)


def saved(contents, name="w.txt"):
    path = tool.scratch() / name
    path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
    return path


def code(contents):
    return tool.generate(["-N", 6, "-t", "rdft", "--window", saved(contents)])


class Files(unittest.TestCase):
    def test_the_numbers_weight_the_samples(self):
        case = Case(6, "rdft", layout="padded", out_of_place=True, window=str(saved(COLUMN)))
        x = case.noise()[0]
        assert_allclose(native.build(case)(x).view(complex),
                        np.fft.rfft(x * np.array(WORDS, float)), atol=1e-15)

    def test_tails_that_the_type_cannot_hold_go_with_fused_code(self):
        path = saved("\n".join(map(str, np.exp(-(np.arange(60) - 30) ** 2 / 1.25))))
        cases = [Case(60, type=name, window=str(path), options="--fma") for name in FLOATING]
        for function in native.build_all(cases):
            self.assertLess(function.error(), 4)

    def test_every_usual_form_reads_the_same(self):
        commas = [word.replace(".", ",") for word in WORDS]
        forms = [
            COLUMN.rstrip(), COLUMN.replace("\n", "\r\n"), COLUMN.replace("\n", "\r"),
            "\ufeff" + COLUMN, COLUMN.encode("utf-16"), ("\ufeff" + COLUMN).encode("utf-16-be"),
            "Fenêtre\n".encode("latin-1") + COLUMN.encode(), "6-point window, N = 6\nweight\n" + COLUMN,
            "# made by 1 script\n\n" + COLUMN.replace("\n", "  # 7\n\n"), "% Octave\n// C\n" + COLUMN,
            COLUMN.replace("-0", "\u22120"), COLUMN.replace("\n", ",\n"), COLUMN + "\x1a",
            *(separator.join(WORDS) for separator in (",", ", ", ";", " ", "\t", "\u00a0")),
            "a,b,c\n" + ",".join(WORDS[:3]) + "\n" + ",".join(WORDS[3:]) + "\n,,\n",
            f"[{', '.join(WORDS)}]", "float w[6] = {\n" + "f, ".join(WORDS) + "f\n};\n",
            ",".join(f'"{word}"' for word in WORDS),
            ";".join(commas), "\n".join(commas), ",".join(f'"{word}"' for word in commas),
        ]
        for form in forms:
            with self.subTest(form):
                self.assertEqual(code(form), code(COLUMN))

    def test_a_fault_is_named_with_its_line(self):
        for contents, causes in {
            "1\n2\n3\n\n": ["line 3", "3 numbers", "needs 6"],
            COLUMN + "\n7\n8\n": ["line 8", "8 numbers", "needs 6"],
            "w\nn/a\n1\n2\n3\n4\n5\n": ["line 2", "title"],
            "1\n2\nnan\n4\n5\n6": ["line 3", "not finite"],
            "1\r\n-inf\r\n3\r\n4\r\n5\r\n6": ["line 2", "not finite"],
            "1 2 3\n4 5 1e999": ["line 2", "not finite"],
            "1 2 3\n4 5 1e200": ["line 2", "too large"],
            "1\n2\n3\n0.5x\n5\n6": ["line 4", "'0.5x' is not a number"],
            "0.5x\n2\n3\n4\n5\n6": ["line 1", "'0.5x' is not a number"],
            "0.5,note\n": ["line 1", "'note' is not a number"],
            "1\n2\n3\x004\n5\n6": ["line 3", "not a number"],
            "\n0,5\n0,25\n1,5\n": ["line 2", "'0,5' is ambiguous"],
            "0.5\n0,25\n1\n1\n1\n": ["line 2", "ambiguous"],
            '"1,024"\n"2,048"\n3\n4\n5\n6': ["line 1", "ambiguous"],
            "0,5,0,05,0,5": ["line 1", "ambiguous"],
            "": ["no numbers"],
            "weight\n": ["only numbers"],
        }.items():
            with self.subTest(contents):
                message = tool.refusal(["-N", 6, "--window", saved(contents)])
                for cause in ["w.txt", *causes]:
                    self.assertIn(cause, message)

    def test_the_mdct_takes_twice_as_many_and_a_plane_one_for_each_axis(self):
        self.assertIn("needs 12", tool.refusal(f"-N 6 -t mdct --window {saved(COLUMN)}"))
        self.assertIn("needs 4", tool.refusal(f"-N 4x6 --window {saved(COLUMN)}"))

    def test_a_file_that_cannot_be_read(self):
        self.assertIn("'hann'", tool.refusal("-N 6 --window han", cwd=tool.scratch()))
        self.assertIn("No such file", tool.refusal("-N 6 --window w.txt", 1, cwd=tool.scratch()))
        self.assertIn("directory", tool.refusal(f"-N 6 --window {tool.scratch()}", 1))

    def test_it_is_in_the_depfile_and_without_folders_in_the_command(self):
        path, folder = saved(COLUMN), tool.scratch()
        tool.generate(f"-N 6 --window {path} -o f.c --depfile f.d", cwd=folder)
        self.assertIn(str(path), (folder / "f.d").read_text())
        self.assertIn(" --window w.txt ", (folder / "f.c").read_text())
        self.assertNotIn(str(path.parent), (folder / "f.c").read_text())

    def test_its_name_stays_text(self):
        self.assertIn("--window ./hann ", tool.generate(f"-N 6 --window {saved(COLUMN, 'hann')}"))
        source = tool.generate(["-N", 6, "--window", saved(COLUMN, "a\n#error *\\\n??")])
        self.assertFalse(re.search("^#error", source, re.M))
        native.Library(source)
